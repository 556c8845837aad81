import { decodeText } from './charset.ts'
import { isJson, isText } from './media.ts'
import { isBlobOnly, type Operation } from './operation.ts'
import type { WireOptions } from './request.ts'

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
