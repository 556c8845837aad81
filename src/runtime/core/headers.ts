import type { Values } from './operation.ts'

/** Merges layers by case-insensitive name. The last one wins, spelling included, and `undefined` removes a header. */
export function mergeHeaders(...layers: unknown[]): Values {
  return Object.fromEntries(
    Object.entries(overlayHeaders(...layers)).filter(([, value]) => value != null),
  )
}

/** Like `mergeHeaders`, but keeps removals, for a result that is laid over other layers later. */
export function overlayHeaders(...layers: unknown[]): Values {
  const merged = new Map<string, [string, unknown]>()
  for (const layer of layers as (Values | Iterable<[string, unknown]> | undefined)[]) {
    for (const [name, value] of layer && Symbol.iterator in layer
      ? (layer as Iterable<[string, unknown]>)
      : Object.entries(layer ?? {})) {
      merged.set(name.toLowerCase(), [name, value])
    }
  }
  return Object.fromEntries(merged.values())
}

export function findHeader(headers: Values, lowerCaseName: string): unknown {
  return Object.entries(headers).find(([name]) => name.toLowerCase() === lowerCaseName)?.[1]
}
