import type { Incoming, Outgoing } from '../types.ts'

/** Splits a URL as it was sent. Parsing it would resolve what the guards have to see. */
export function splitTarget(url: string, depth: number): Pick<Incoming, 'path' | 'search'> {
  const [fullPath = '', ...search] = url.replace(/^https?:\/\/[^/]*/i, '').split('?')
  const segments = fullPath.split('/').slice(depth + 1)
  return { path: segments.map((segment) => `/${segment}`).join(''), search: search.join('?') }
}

export function mayHaveBody(method: string): boolean {
  return method !== 'GET' && method !== 'HEAD'
}

/** As bytes, since a Response would label text as text/plain. */
export function toBodyInit(body: Outgoing['body']): BodyInit | null {
  return (typeof body === 'string' ? new TextEncoder().encode(body) : body) as BodyInit | null
}

/** An event or a request, on a platform that would end its work with the response. */
export interface Extendable {
  waitUntil?: (work: Promise<unknown>) => void
}

export function onAborted(signal: AbortSignal, leave: () => void): void {
  if (signal.aborted) leave()
  else signal.addEventListener('abort', leave)
}
