import type { Operation, RequestParts, WireBody } from './operation.ts'
import { toList, type Values } from './values.ts'
import { fillPath, joinUrl, writeParameter, writeParameters } from './url.ts'
import { overlayHeaders } from './headers.ts'

/** Overrides for how one call is written and read. */
export interface WireOptions {
  /** Writes the whole query string, in place of the document's styles. */
  querySerializer?: (query: Values) => string
  /** Writes the body, in place of its media type's encoder. */
  bodySerializer?(body: unknown): WireBody
  /** Reads a successful response this way, whatever its `Content-Type`. */
  responseType?: 'json' | 'text' | 'blob' | 'arrayBuffer' | 'stream'
  /** Turns a successful response's text into its data. */
  parseResponse?: (text: string) => unknown
}

export interface BuiltRequest {
  url: string
  init: { method: string; headers: Headers; body?: WireBody; duplex?: 'half' }
}

function buildHeaders(operation: Operation, parts: RequestParts): Headers {
  const headers = new Headers({ accept: operation.accept ?? '*/*' })
  const setHeader = (name: string, text: string): void => {
    // The platform's own error would show the value, which may be a credential.
    if (/[^\t -~\x80-\xFF]/.test(text))
      throw new TypeError(
        `The header "${name}" holds a line break or another character that HTTP forbids.`,
      )
    headers.set(name, text)
  }
  for (const [name, value] of Object.entries(parts.headers)) {
    if (value != null) setHeader(name, writeParameter(operation, 'header', name, value))
  }
  const cookies = writeParameters(operation, 'cookie', parts.cookies)
  if (cookies.length) setHeader('cookie', [...toList(headers.get('cookie')), ...cookies].join('; '))
  return headers
}

function buildBody(
  operation: Operation,
  body: unknown,
  headers: Headers,
  options: WireOptions,
): WireBody {
  const { encode, method } = operation
  if (!encode) throw new TypeError(`A ${method} request cannot have a body.`)
  if (!options.bodySerializer) return encode(operation, body, headers)
  const written = options.bodySerializer(body)
  // Passed as bytes, text gets its content type and is not encoded a second time.
  const bytes = typeof written === 'string' ? new TextEncoder().encode(written) : written
  return encode(operation, bytes, headers, true)
}

export function buildRequest(
  operation: Operation,
  baseURL: string,
  parts: RequestParts,
  options: WireOptions,
): BuiltRequest {
  for (const prepare of operation.prepare ?? []) parts = prepare(operation, parts)
  const query =
    options.querySerializer?.(parts.query).replace(/^\?/, '') ??
    writeParameters(operation, 'query', parts.query).join('&')
  const url = joinUrl(baseURL, fillPath(operation, parts.path), query)
  const headers = buildHeaders(operation, parts)

  const init: BuiltRequest['init'] = { method: operation.method, headers }
  if (parts.body !== undefined) init.body = buildBody(operation, parts.body, headers, options)
  else if (operation.bodyRequired)
    throw new TypeError(`${operation.id} needs a body. Pass { body }.`)
  if (init.body instanceof ReadableStream) init.duplex = 'half'
  return { url, init }
}

/**
 * Sorts params, grouped or flat, by where they go. Later layers override earlier ones value by
 * value.
 */
export function splitParams(operation: Operation, ...layers: unknown[]): RequestParts {
  const parts: RequestParts = { path: {}, query: {}, headers: {}, cookies: {} }
  for (const layer of layers) {
    if (!layer) continue
    const { path, query, headers, cookies, body, ...flat } = layer as Partial<RequestParts> & Values
    for (const [name, value] of Object.entries(flat)) {
      const group = operation.path.includes(`{${name}}`) ? 'path' : 'query'
      parts[group] = { ...parts[group], [name]: value }
    }
    if (path) parts.path = { ...parts.path, ...path }
    if (query) parts.query = { ...parts.query, ...query }
    if (cookies) parts.cookies = { ...parts.cookies, ...cookies }
    if (headers) parts.headers = overlayHeaders(parts.headers, headers)
    if (body !== undefined) parts.body = body
  }
  return parts
}
