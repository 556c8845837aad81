import { isPlainObject } from '../core/values.ts'

const identities = /* @__PURE__ */ new WeakMap<object, number>()
let identityCount = 0

function identityOf(opaque: object): string {
  if (!identities.has(opaque)) identities.set(opaque, ++identityCount)
  return `#${identities.get(opaque)}`
}

/** In the order that an object would give them, which puts integers first. */
function sortedKeys(value: object): string[] {
  const names = Object.keys(value).sort()
  const hasIndex = names.length > 1 && names[0]! < ':'
  return hasIndex ? Object.keys(Object.fromEntries(names.map((name) => [name, 0]))) : names
}

/**
 * JSON that ignores the order of properties, and tells files and functions apart. Every call makes
 * several, and `JSON.stringify` with a replacer is slow.
 */
export function fingerprint(value: unknown): string {
  if (typeof value === 'bigint' || value instanceof URLSearchParams) return `"${value}"`
  if (Object(value) !== value) return JSON.stringify(value) ?? 'null'
  const { toJSON } = value as { toJSON?: unknown }
  if (typeof toJSON === 'function') return fingerprint(toJSON.call(value))
  if (Array.isArray(value)) return `[${value.map(fingerprint)}]`
  if (!isPlainObject(value)) return `"${identityOf(value as object)}"`
  let text = ''
  for (const name of sortedKeys(value))
    if (value[name] !== undefined) text += `,${JSON.stringify(name)}:${fingerprint(value[name])}`
  return `{${text.slice(1)}}`
}

/** A short digest, for keys. It is the same on every platform, and is not cryptographic. */
export function hash(text: string): string {
  let value = 0
  // Exact in a double: the modulus is a prime below 2^53 / 251.
  for (let index = 0; index < text.length; index++)
    value = (value * 251 + text.charCodeAt(index) * 65_599) % 35_184_372_088_777
  return value.toString(36)
}
