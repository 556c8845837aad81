import { overlayHeaders } from './headers.ts'
import type { Operation, RequestParts, Values } from './operation.ts'

/** Sorts params, grouped or flat, by where they go. Later layers override earlier ones value by value. */
export function splitParams(operation: Operation, ...layers: unknown[]): RequestParts {
  const parts: RequestParts = { path: {}, query: {}, headers: {}, cookies: {} }
  for (const layer of layers) {
    const { path, query, headers, cookies, body, ...flat } = (layer ?? {}) as Partial<RequestParts> & Values
    for (const [name, value] of Object.entries(flat)) {
      const group = operation.path.includes(`{${name}}`) ? 'path' : 'query'
      parts[group] = { ...parts[group], [name]: value }
    }
    parts.path = { ...parts.path, ...path }
    parts.query = { ...parts.query, ...query }
    parts.cookies = { ...parts.cookies, ...cookies }
    parts.headers = overlayHeaders(parts.headers, headers)
    if (body !== undefined) parts.body = body
  }
  return parts
}
