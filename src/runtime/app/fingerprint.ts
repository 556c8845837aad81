import { isPlainObject } from '../core/values.ts'

const identities = /* @__PURE__ */ new WeakMap<object, number>()
let identityCount = 0

/** JSON that ignores the order of properties, and tells files and other opaque objects apart. */
export function fingerprint(value: unknown): string {
  // The common case, and a replacer is slow.
  if (isPlainObject(value) && Object.values(value).every((item) => item === undefined)) return '{}'
  return JSON.stringify(value, (_, item) => {
    if (isPlainObject(item))
      return Object.fromEntries(
        Object.keys(item)
          .sort()
          .map((key) => [key, item[key]]),
      )
    if (item instanceof URLSearchParams || typeof item === 'bigint') return String(item)
    if (!item || typeof item !== 'object' || Array.isArray(item)) return item
    if (!identities.has(item)) identities.set(item, ++identityCount)
    return identities.get(item)
  })
}
