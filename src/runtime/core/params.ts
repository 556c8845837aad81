import { overlayHeaders } from './headers.ts'
import type { Operation, RequestParts, Values } from './operation.ts'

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
