import { isPlainObject } from '../../core/values.ts'
import { copy } from '../copy.ts'
import type { Call, Received } from './call.ts'

/** Keeps the given dotted paths, with their nesting, in an object or in each one of an array. */
function pick(data: unknown, paths: readonly string[]): unknown {
  if (Array.isArray(data)) return data.map((item) => pick(item, paths))
  if (!isPlainObject(data)) return data
  return Object.fromEntries(
    Object.entries(data).flatMap(([key, value]) => {
      // Compared whole, so that a key with a dot in it (`@odata.count`) can be picked.
      if (paths.includes(key)) return [[key, value]]
      const nested = paths
        .filter((path) => path.startsWith(`${key}.`))
        .map((path) => path.slice(key.length + 1))
      return nested.length ? [[key, pick(value, nested)]] : []
    }),
  )
}

/** A call's own view of a reply. It is a promise only where `transform` makes it one. */
export function shape({ nuxtApp, options, reuse }: Call, { data, response }: Received): unknown {
  if (reuse) data = copy(data)
  if (options.extract) data = options.extract(data, response)
  if (options.pick) data = pick(data, options.pick)
  return options.transform ? nuxtApp.runWithContext(() => options.transform!(data)) : data
}
