/** Whether a value is the text of an integer, as JSON writes one. */
export function isDigits(value: unknown): value is string {
  return typeof value === 'string' && /^(?:0|-?[1-9]\d*)$/.test(value)
}

/** `String` writes a large number with an exponent. */
export function toDigits(integer: number): string {
  return String(Number.isSafeInteger(integer) ? integer : BigInt(integer))
}
