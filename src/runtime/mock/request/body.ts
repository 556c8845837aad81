import { essence, isJson, isText } from '../../core/media.ts'
import { membersOf } from '../../core/schemas/index.ts'
import { isContainer } from '../../core/values.ts'
import { withAllDigits } from '../app-values.ts'
import type { MockMedia, MockOperation } from '../plan.ts'
import { MockRefusal } from '../refusal.ts'
import type { Maker } from '../values/maker.ts'
import { coerce, delimiterOf, nest } from './coerce.ts'

const MAX_SIZE = 10 * 1024 * 1024
const MAX_DEPTH = 100

export interface Body {
  value: unknown
  /** The declared media type that it came in, if there is one. */
  media?: MockMedia
  /** Whether it was read into data that a schema can judge, as XML and files are not. */
  isData: boolean
}

/** Whether a media type is within a range such as `image/*`. */
export function isWithin(type: string, range: string): boolean {
  const [wanted, own] = [essence(range), essence(type)]
  return wanted === own || wanted === '*/*' || wanted === own.replace(/\/.*/, '/*')
}

/** Counts as it reads, since `Content-Length` may be absent. */
async function readBytes({ body, headers }: Request): Promise<Blob | undefined> {
  const tooLarge = (): MockRefusal =>
    new MockRefusal(413, 'The body is larger than the 10 MB that the mock takes. Send less.')
  if (Number(headers.get('content-length')) > MAX_SIZE) throw tooLarge()
  const reader = body?.getReader()
  const chunks: BlobPart[] = []
  let size = 0
  for (let read = await reader?.read(); read && !read.done; read = await reader!.read()) {
    size += read.value.length
    if (size > MAX_SIZE) throw await reader!.cancel().then(tooLarge)
    chunks.push(read.value)
  }
  return size ? new Blob(chunks) : undefined
}

/** Refuses deep nesting, since the checks of a body are recursive and would overflow the stack. */
function refuseDeep(value: unknown): void {
  let level = [value].filter(isContainer)
  for (let depth = 0; level.length; depth++) {
    if (depth > MAX_DEPTH)
      throw new MockRefusal(400, `The body nests more than ${MAX_DEPTH} levels.`)
    level = level.flatMap((each) => Object.values(each).filter(isContainer))
  }
}

async function readForm(
  maker: Maker,
  bytes: Blob,
  type: string,
  media?: MockMedia,
): Promise<unknown> {
  const form = await new Response(bytes, { headers: { 'content-type': type } }).formData()
  const schemas = media ? [media.schema] : []
  const members = membersOf(maker.shapeOf(schemas))
  const pairs: [string, unknown][] = []
  for (const [name, part] of form) {
    const kind = maker.shapeOf(members.get(name)?.schemas ?? []).type
    const style = media?.fields?.[name]
    const isJsonPart = typeof part !== 'string' && isJson(part.type) && part.name === 'blob'
    const isJoined = typeof part === 'string' && kind === 'array' && style?.explode === false
    if (isJsonPart && kind !== 'binary') pairs.push([name, JSON.parse(await part.text())])
    else pairs.push([name, isJoined ? part.split(delimiterOf(style)) : part])
  }
  return coerce(maker, schemas, nest(pairs))
}

async function parse(maker: Maker, bytes: Blob, type: string, media?: MockMedia): Promise<Body> {
  const isForm = /^multipart\/form-data$|urlencoded$/.test(essence(type))
  if (!isForm && !isJson(type))
    return {
      value: isText(type) ? await bytes.text() : bytes.slice(0, bytes.size, type),
      media,
      isData: false,
    }
  try {
    const json = isForm ? undefined : await bytes.text()
    const value = json === undefined ? await readForm(maker, bytes, type, media) : JSON.parse(json)
    refuseDeep(value)
    return {
      value: json ? withAllDigits(maker, media?.schema, value, json) : value,
      media,
      isData: true,
    }
  } catch (error) {
    if (!(error instanceof SyntaxError || error instanceof TypeError)) throw error
    throw new MockRefusal(400, `The body is not well-formed ${essence(type)}: ${error.message}`)
  }
}

export async function readBody(
  maker: Maker,
  { body }: MockOperation,
  request: Request,
): Promise<Body | undefined> {
  const bytes = await readBytes(request)
  if (!bytes) return undefined
  const declared = body?.content ?? []
  const type = request.headers.get('content-type') ?? declared[0]?.type ?? ''
  const media =
    declared.find((each) => essence(each.type) === essence(type)) ??
    declared.find((each) => isWithin(type, each.type))
  return parse(maker, bytes, type, media)
}
