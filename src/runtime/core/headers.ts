import type { Values } from './values.ts'

/** An object, a `Headers` or a list of pairs. */
function entriesOf(layer: unknown): Iterable<[string, unknown]> {
  if (!layer) return []
  return Symbol.iterator in (layer as object) ? (layer as Headers) : Object.entries(layer)
}

/**
 * Merges layers by case-insensitive name. The last one wins, spelling included, and `undefined`
 * removes a header.
 */
export function mergeHeaders(...layers: unknown[]): Values {
  const entries = Object.entries(overlayHeaders(...layers))
  return Object.fromEntries(entries.filter(([, value]) => value != null))
}

/** Like `mergeHeaders`, but keeps removals, for a result that is laid over other layers later. */
export function overlayHeaders(...layers: unknown[]): Values {
  const merged = new Map<string, [string, unknown]>()
  for (const layer of layers) {
    for (const [name, value] of entriesOf(layer)) merged.set(name.toLowerCase(), [name, value])
  }
  return Object.fromEntries(merged.values())
}

export function findHeader(headers: Values, lowerCaseName: string): unknown {
  return Object.entries(headers).find(([name]) => name.toLowerCase() === lowerCaseName)?.[1]
}

/** Whether a header of this name differs in every request. */
export function isRequestId(name: string): boolean {
  return /(?:request|correlation|trace)[-_]?(?:id|parent)|sentry-trace|nonce/i.test(name)
}

/**
 * The `Cache-Control` that a request needs on a server, if any. Without one, fetch adds `no-cache`
 * to a conditional request, and servers such as Express then never answer 304.
 */
export function cacheControlFor(hasHeader: (name: string) => boolean): string | undefined {
  const isConditional = hasHeader('if-none-match') || hasHeader('if-modified-since')
  return isConditional && !hasHeader('cache-control') ? 'max-age=0' : undefined
}
