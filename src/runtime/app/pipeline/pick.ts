import { isPlainObject } from '../../core/values.ts'

/** Keeps the given dotted paths, with their nesting, in an object or in every object of an array. */
export function pick(data: unknown, paths: readonly string[]): unknown {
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
