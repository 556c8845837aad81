import { isPlainObject } from '../../core/values.ts'
import { copy } from '../copy.ts'
import type { Call, Reply } from './call.ts'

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

/** What a call makes of a reply. It is a promise only where `transform` makes it one. */
export function shape({ nuxtApp, options, isShareable }: Call, reply: Reply): unknown {
  let data = isShareable ? copy(reply.data) : reply.data
  if (reply.isShaped) return data
  if (options.extract) data = options.extract(data, reply.response)
  if (options.pick) data = pick(data, options.pick)
  return options.transform ? nuxtApp.runWithContext(() => options.transform!(data)) : data
}
