import { isJson, isText } from './media.ts'
import type { Operation } from './operation.ts'
import type { WireOptions } from './request.ts'

function decodeText(bytes: ArrayBuffer, mediaType: string): string {
  try {
    return new TextDecoder(/charset="?([\w-]+)/i.exec(mediaType)?.[1]).decode(bytes)
  } catch {
    // An unknown charset: browsers read those as UTF-8 too.
    return new TextDecoder().decode(bytes)
  }
}

function parseJson(text: string, { ok }: Response): unknown {
  try {
    return text ? JSON.parse(text) : null
  } catch (cause) {
    // A failure's status matters more than its broken body.
    if (!ok) return text
    throw new SyntaxError('The response is not valid JSON.', { cause })
  }
}

/** Reads a response by its real content type, else by the one that was asked for. */
export async function decodeResponse(
  operation: Operation,
  response: Response,
  accept: string,
  options: WireOptions,
): Promise<unknown> {
  const type = response.headers.get('content-type') ?? accept
  const { responseType, parseResponse }: WireOptions = response.ok ? options : {}
  if (responseType === 'stream') return response.body
  const items = response.ok && !responseType && !parseResponse && operation.stream?.(response, type)
  if (items) return items

  // A failure's data travels in the page's payload, which cannot hold a Blob.
  const as =
    responseType ?? (isJson(type) ? 'json' : isText(type) || !response.ok ? 'text' : 'blob')
  if (as === 'json' && !parseResponse) return parseJson(await response.text(), response)

  const bytes = await response.arrayBuffer()
  if (!bytes.byteLength) return null
  if (parseResponse) return parseResponse(decodeText(bytes, type))
  if (as === 'arrayBuffer') return bytes
  return as === 'blob'
    ? new Blob([bytes], { type: type.includes('*') ? '' : type })
    : decodeText(bytes, type)
}
