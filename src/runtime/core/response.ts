import { isJson, isText } from './media.ts'
import type { Operation } from './operation.ts'
import type { WireOptions } from './request.ts'

const utf8 = /* @__PURE__ */ new TextDecoder()

function decodeText(bytes: ArrayBuffer, mediaType: string): string {
  try {
    return new TextDecoder(/charset="?([\w-]+)/i.exec(mediaType)?.[1]).decode(bytes)
  }
  catch {
    // An unknown charset: browsers read those as UTF-8 too.
    return utf8.decode(bytes)
  }
}

/** Reads a response by its real content type, else by the one that was asked for. */
export async function decodeResponse(operation: Operation, response: Response, accept: string, options: WireOptions): Promise<unknown> {
  const type = response.headers.get('content-type') ?? accept
  const { responseType, parseResponse }: WireOptions = response.ok ? options : {}
  if (responseType === 'stream') return response.body
  const items = response.ok && !responseType && !parseResponse && operation.stream?.(response, type)
  if (items) return items

  const bytes = await response.arrayBuffer()
  if (!bytes.byteLength) return null
  if (parseResponse) return parseResponse(decodeText(bytes, type))

  // A failure's data travels in the page's payload, which cannot hold a Blob.
  const as = responseType ?? (isJson(type) ? 'json' : isText(type) || !response.ok ? 'text' : 'blob')
  if (as === 'arrayBuffer') return bytes
  if (as === 'blob') return new Blob([bytes], { type: type.includes('*') ? '' : type })
  if (as === 'text') return decodeText(bytes, type)

  const text = utf8.decode(bytes)
  try {
    return JSON.parse(text)
  }
  catch (cause) {
    // A failure's status matters more than its broken body.
    if (!response.ok) return text
    throw new SyntaxError('The response is not valid JSON.', { cause })
  }
}
