import { isPlainObject } from '../core/values.ts'

/**
 * A deep copy of plain objects, arrays and Dates, so that one reader's edits do not reach another.
 * `structuredClone` would throw on the proxies and functions that a `transform` may return.
 */
export function copy<T>(value: T, copies = new Map<unknown, unknown>()): T {
  if (value instanceof Date) return new Date(value) as T
  if (!Array.isArray(value) && !isPlainObject(value)) return value
  if (copies.has(value)) return copies.get(value) as T
  const result = (Array.isArray(value) ? [...value] : { ...value }) as Record<string, unknown>
  copies.set(value, result)
  for (const name of Object.keys(result)) result[name] = copy(result[name], copies)
  return result as T
}
