/** `File`, `Map` and the like, for an object whose contents are not in its properties. */
export function opaqueKind(value: unknown): string | undefined {
  if (!value || typeof value !== 'object') return undefined
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1)
  return kind === 'Object' || kind === 'Array' ? undefined : kind
}

/** What a value is, if JSON would write it as `{}` or `null`, or cannot write it at all. */
function lostKind(given: unknown, written: unknown): string | undefined {
  if (given instanceof Date && written === null) return 'invalid Date'
  if (typeof written === 'number' && !Number.isFinite(written)) return String(written)
  return typeof written === 'bigint' ? 'BigInt' : opaqueKind(written)
}

/** Like `JSON.stringify`, but refuses what that would lose, such as a File, a Map or NaN. */
export function toJson(value: unknown, name: string): string {
  const paths = new Map<unknown, string>()
  return JSON.stringify(value, function (this: Record<string, unknown>, key, written) {
    const path = paths.has(this) ? `${paths.get(this)}.${key}` : name
    const kind = lostKind(this[key], written)
    if (kind)
      throw new TypeError(
        `The ${kind} in "${path}" cannot be sent as JSON or text. Use plain data, or multipart for a file.`,
      )
    if (typeof written === 'object') paths.set(written, path)
    return written
  })
}

/** One value as it is written outside JSON. `name` is for the error, if it cannot be. */
export function toText(value: unknown, name: string): string {
  if (typeof value !== 'object') return String(value)
  const json = toJson(value, name)
  // A Date or a URL is a string in JSON, and needs no quotes here.
  return json.startsWith('"') ? JSON.parse(json) : json
}
