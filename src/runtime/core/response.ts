import { isJson, isText } from './media.ts'
import { isBlobOnly, type Operation } from './operation.ts'
import type { WireOptions } from './request.ts'

/** Gives nothing for an unknown charset, and with `fatal` for bytes that are not valid in it. */
function tryDecode(bytes: ArrayBuffer, charset?: string, fatal?: boolean): string | undefined {
  try {
    return new TextDecoder(charset, { fatal }).decode(bytes)
  } catch {
    return undefined
  }
}

/** The charset that a body names itself, by a byte-order mark or in an XML prolog. */
function ownCharset(bytes: ArrayBuffer): string | undefined {
  const start = String.fromCharCode(...new Uint8Array(bytes.slice(0, 100)))
  if (start.startsWith('\xFF\xFE')) return 'utf-16le'
  if (start.startsWith('\xFE\xFF')) return 'utf-16be'
  return /^<\?xml[^>]+encoding\s*=\s*["']([\w-]+)/.exec(start)?.[1]
}

export function decodeText(bytes: ArrayBuffer, mediaType: string): string {
  const label = /charset="?([\w-]+)/i.exec(mediaType)?.[1]
  // Servers often put their default charset on JSON that is really UTF-8.
  const mayBeUtf8 = !label || isJson(mediaType)
  const utf8 = mayBeUtf8 && tryDecode(bytes, 'utf-8', true)
  // UTF-16 can pass for UTF-8, with a zero beside each letter.
  if (utf8 && !utf8.includes('\0')) return utf8
  return tryDecode(bytes, label ?? ownCharset(bytes)) ?? tryDecode(bytes)!
}

/** fetch reports a broken connection as a TypeError. Anything else is the reason of an abort. */
export function rethrowReadError({ id }: Operation, cause: unknown): never {
  if (!(cause instanceof TypeError)) throw cause
  throw new TypeError(`The response of ${id} was cut off.`, { cause })
}

type Parse = (text: string) => unknown

function explainLines({ id, method, path }: Operation): string {
  return (
    `The response of ${id} has a JSON object on each line. To read it as a stream, add this action to an overlay: ` +
    `{ target: "$.paths['${path}'].${method.toLowerCase()}", update: { x-ndjson: true } }`
  )
}

function parseJson(operation: Operation, text: string, { ok }: Response, parse: Parse): unknown {
  try {
    return text ? parse(text) : null
  } catch (cause) {
    // A failure's status matters more than its broken body.
    if (!ok) return text
    const message = /^{.*}\r?\n\s*{/.test(text)
      ? explainLines(operation)
      : `The response of ${operation.id} is not valid JSON.`
    throw new SyntaxError(message, { cause })
  }
}

function formatOf(mediaType: string, { ok }: Response): 'json' | 'text' | 'blob' {
  if (isJson(mediaType)) return 'json'
  // A failure's data travels in the page's payload, which cannot hold a Blob.
  return isText(mediaType) || !ok ? 'text' : 'blob'
}

async function readBody(
  operation: Operation,
  response: Response,
  type: string,
  accept: string,
  options: WireOptions,
  parse: Parse,
): Promise<unknown> {
  const { ok } = response
  const { responseType, parseResponse }: WireOptions = ok ? options : {}
  if (responseType === 'stream') return response.body

  const forced = responseType ?? (ok && isBlobOnly(operation, accept) ? 'blob' : undefined)
  const items = ok && !forced && !parseResponse && operation.stream?.(response, type, operation)
  if (items) return items

  const bytes = await response.arrayBuffer().catch((cause) => rethrowReadError(operation, cause))
  if (!bytes.byteLength) return null
  if (parseResponse) return parseResponse(decodeText(bytes, type))

  const format = forced ?? formatOf(type, response)
  if (format === 'arrayBuffer') return bytes
  if (format === 'blob') return new Blob([bytes], { type: type.includes('*') ? '' : type })
  const text = decodeText(bytes, type)
  return format === 'json' ? parseJson(operation, text, response, parse) : text
}

/** Reads a response by its real content type, else by the one that was asked for. */
export async function decodeResponse(
  operation: Operation,
  response: Response,
  accept: string,
  options: WireOptions,
  parse: Parse = JSON.parse,
): Promise<unknown> {
  const type = response.headers.get('content-type') ?? accept
  const parseReply = operation.parser?.(operation, response, type, parse) ?? parse
  const data = await readBody(operation, response, type, accept, options, parseReply)
  return operation.revive?.(operation, data, response, type, options.responseType) ?? data
}
