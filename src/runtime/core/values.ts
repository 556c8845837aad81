export type Values = Record<string, unknown>

export function isPlainObject(value: unknown): value is Values {
  return (
    !!value &&
    typeof value === 'object' &&
    [Object.prototype, null].includes(Object.getPrototypeOf(value))
  )
}

export function isContainer(value: unknown): value is Values | unknown[] {
  return Array.isArray(value) || isPlainObject(value)
}

export function mapValues<In, Out>(
  values: Record<string, In>,
  map: (value: In, key: string) => Out,
): Record<string, Out> {
  return Object.fromEntries(Object.entries(values).map(([key, value]) => [key, map(value, key)]))
}

/** A value or a list of them, as a list without `null` and `undefined`. */
export function toList<T>(value: T | readonly T[] | null | undefined): NonNullable<T>[] {
  return (Array.isArray(value) ? value : [value]).filter((item) => item != null) as NonNullable<T>[]
}

export function isCredentialName(name: string): boolean {
  return /authorization|cookie|token|secret|password|api[-_]?key/i.test(name)
}

/** `pageToken` and `max_tokens` only sound like credentials. */
export function isSecret(name: string): boolean {
  return (
    isCredentialName(name) &&
    !/(?:page|next|continuation|pagination)[-_]?token$|tokens$/i.test(name)
  )
}

export function isBytes(
  value: unknown,
): value is Blob | ArrayBuffer | ArrayBufferView<ArrayBuffer> {
  return value instanceof Blob || value instanceof ArrayBuffer || ArrayBuffer.isView(value)
}

/** Whether a value is a file, or has one at any depth. */
export function holdsFile(value: unknown): boolean {
  return isContainer(value) ? Object.values(value).some(holdsFile) : isBytes(value)
}

/** Whether a value is the text of an integer, as JSON writes one. */
export function isDigits(value: unknown): value is string {
  return typeof value === 'string' && /^(?:0|-?[1-9]\d*)$/.test(value)
}

/** `String` writes a large number with an exponent. */
export function toDigits(integer: number): string {
  return String(Number.isSafeInteger(integer) ? integer : BigInt(integer))
}
