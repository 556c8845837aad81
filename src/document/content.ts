import { essence, isJson, streamFormat } from '../runtime/core/media.ts'
import type { Style } from '../runtime/core/operation.ts'
import type { Context } from './context.ts'
import { itemOf, readEvents } from './events.ts'
import { readExamples } from './examples.ts'
import type { ApiResponse, Body, Media, ResponseHeader } from './model.ts'
import type { Node } from './node.ts'
import { readStyle, readValue } from './parameters.ts'

const URLENCODED = 'application/x-www-form-urlencoded'
const MEDIA_TYPE = /^[\w*.+-]+\/[ -~]+$/
const RESPONSE_KEY = /^(?:[1-5](?:\d\d|xx)|default)$/i

export function isUrlencoded(mediaType: string): boolean {
  return essence(mediaType) === URLENCODED
}

export function isMultipart(mediaType: string): boolean {
  return essence(mediaType).startsWith('multipart/')
}

function rankOf({ type }: Media): number {
  if (type.includes('*')) return 4
  if (!isJson(type)) return 3
  if (essence(type) === 'application/json-patch+json') return 2
  return essence(type) === 'application/json' ? 0 : 1
}

/** Each media type once. JSON is first and wildcards are last; otherwise the order stands. */
export function byPreference(content: Media[]): Media[] {
  const firstOfType = new Map(content.toReversed().map((media) => [media.type, media]))
  return [...firstOfType.values()].reverse().sort((a, b) => rankOf(a) - rankOf(b))
}

function readFields(context: Context, media: Node): Media['fields'] {
  const fields = media
    .get('encoding')
    .entries()
    .map(([name, node]): [string, Style] => {
      const styled = ['style', 'explode', 'allowReserved'].some((key) => node.get(key).exists)
      return [
        name,
        styled ? readStyle(context, node, 'query') : { contentType: node.text('contentType') },
      ]
    })
  return fields.length ? Object.fromEntries(fields) : undefined
}

async function readMedia(context: Context, type: string, media: Node): Promise<Media> {
  const { schemas } = context
  const stream = streamFormat(type)
  if (stream === 'events') return readEvents(context, type, media)
  if (stream) return { type, schema: schemas.read(await itemOf(context, media)) }
  return { type, schema: schemas.read(media.get('schema')), fields: readFields(context, media) }
}

async function readContent(context: Context, owner: Node): Promise<Media[]> {
  const content: Media[] = []
  for (const [written, listed] of owner.get('content').entries()) {
    const media = await context.resolver.deref(listed)
    const type = written.trim()
    if (MEDIA_TYPE.test(type)) {
      content.push(await readMedia(context, type, media))
      continue
    }
    const schema = media.get('schema')
    const outcome = schema.exists ? 'read as application/json' : 'ignored'
    context.warn(
      `"${type}" at ${owner.place} is not a media type, and is ${outcome}. ` +
        'Correct it in the document.',
    )
    if (schema.exists)
      content.push({ type: 'application/json', schema: context.schemas.read(schema) })
  }
  return content
}

function swaggerTypes({ root }: Context, operation: Node, key: 'consumes' | 'produces'): string[] {
  const owner = operation.get(key).exists ? operation : root
  return owner.texts(key).filter((type) => MEDIA_TYPE.test(type))
}

function readSwaggerContent(
  context: Context,
  operation: Node,
  key: 'consumes' | 'produces',
  holder: Node,
): Media[] {
  if (!holder.get('schema').exists) return []
  const types = swaggerTypes(context, operation, key)
  return (types.length ? types : ['application/json']).map((type) => ({
    type,
    schema: context.schemas.read(holder.get('schema')),
  }))
}

function readSwaggerForm(context: Context, operation: Node, nodes: Node[]): Body {
  const properties = nodes.map((node) => ({
    name: node.text('name')!,
    required: !!node.flag('required'),
    schema: context.schemas.read(node),
  }))
  const lists = nodes
    .filter((node) => node.text('type') === 'array')
    .map((node) => [node.text('name')!, readStyle(context, node, 'query')] as const)
  const hasFile = properties.some(({ schema }) => (schema.items ?? schema).type === 'binary')
  const types = swaggerTypes(context, operation, 'consumes').filter(
    (type) => isMultipart(type) || (isUrlencoded(type) && !hasFile),
  )
  if (!types.length) types.push(hasFile ? 'multipart/form-data' : URLENCODED)
  return {
    required: properties.some(({ required }) => required),
    content: types.map((type) => ({
      type,
      schema: { type: 'object', properties },
      fields: lists.length ? Object.fromEntries(lists) : undefined,
    })),
  }
}

export async function readBody(
  context: Context,
  operation: Node,
  parameters: Node[],
): Promise<Body | undefined> {
  const form = parameters.filter((node) => node.text('in') === 'formData')
  if (form.length) return readSwaggerForm(context, operation, form)
  const parameter = parameters.findLast((node) => node.text('in') === 'body')
  const node = parameter ?? (await context.resolver.deref(operation.get('requestBody')))
  const content = parameter
    ? readSwaggerContent(context, operation, 'consumes', parameter)
    : await readContent(context, node)
  return content.length ? { required: !!node.flag('required'), content } : undefined
}

async function readHeaders(context: Context, response: Node): Promise<Map<string, ResponseHeader>> {
  const headers = new Map<string, ResponseHeader>()
  for (const [name, listed] of response.get('headers').entries()) {
    const node = await context.resolver.deref(listed)
    const schema = await readValue(context, node)
    headers.set(name.toLowerCase(), { required: !!node.flag('required'), schema })
  }
  return headers
}

/** With `x-ndjson`, an operation's JSON is one item of a stream, in any version of OpenAPI. */
function asLines(media: Media): Media {
  return isJson(media.type) ? { ...media, type: 'application/x-ndjson' } : media
}

export async function readResponses(context: Context, operation: Node): Promise<ApiResponse[]> {
  const responses = new Map<string, ApiResponse>()
  for (const [key, listed] of operation.get('responses').entries()) {
    if (key.startsWith('x-')) continue
    if (!RESPONSE_KEY.test(key)) {
      context.warn(
        `the response "${key}" is ignored. Name it by a status, a range such as 4XX, or default.`,
      )
      continue
    }
    const node = await context.resolver.deref(listed)
    const status = key.length === 3 ? key.toUpperCase() : 'default'
    const content = node.get('content').exists
      ? await readContent(context, node)
      : readSwaggerContent(context, operation, 'produces', node)
    if (context.readsExamples)
      for (const media of content) media.examples = await readExamples(context, node, media.type)
    responses.set(status, {
      status,
      content:
        operation.flag('x-ndjson') && status.startsWith('2') ? content.map(asLines) : content,
      headers: node
        .get('headers')
        .entries()
        .map(([name]) => name.toLowerCase()),
      headerSchemas: context.readsHeaderSchemas ? await readHeaders(context, node) : undefined,
    })
  }
  return [...responses.values()]
}
