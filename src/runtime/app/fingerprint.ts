import { isPlainObject } from '../core/values.ts'

const identities = /* @__PURE__ */ new WeakMap<object, number>()
let identityCount = 0

function identityOf(opaque: object): string {
  if (!identities.has(opaque)) identities.set(opaque, ++identityCount)
  return `#${identities.get(opaque)}`
}

function toComparable(_name: string, value: unknown): unknown {
  if (isPlainObject(value)) {
    const names = Object.keys(value).sort()
    return Object.fromEntries(names.map((name) => [name, value[name]]))
  }
  if (value instanceof URLSearchParams || typeof value === 'bigint') return String(value)
  return Object(value) === value && !Array.isArray(value) ? identityOf(value as object) : value
}

/** JSON that ignores the order of properties, and tells files and functions apart. */
export function fingerprint(value: unknown): string {
  // The common case, and a replacer is slow.
  if (isPlainObject(value) && Object.values(value).every((item) => item === undefined)) return '{}'
  return JSON.stringify(value, toComparable)
}

/** A short digest, for keys. It is the same on every platform, and is not cryptographic. */
export function hash(text: string): string {
  let value = 0
  // Exact in a double: the modulus is a prime below 2^53 / 251.
  for (let index = 0; index < text.length; index++)
    value = (value * 251 + text.charCodeAt(index) * 65_599) % 35_184_372_088_777
  return value.toString(36)
}
