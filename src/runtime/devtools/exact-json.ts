/** The second and third arguments of a reviver, where the engine gives the third. */
type Reviver = (key: string, value: unknown, context?: { source?: string }) => unknown

/** Parses JSON, and gives each integer that a number would round to `keep` as its digits. */
export function parseExactly(text: string, keep: (digits: string) => unknown): unknown {
  const revive: Reviver = (_key, value, { source = '' } = {}) =>
    /^-?\d+$/.test(source) && !Number.isSafeInteger(value) ? keep(source) : value
  return JSON.parse(text, revive)
}

/** What `JSON.stringify` writes as these digits. Engines that give a reviver the source have it. */
export function toRawNumber(digits: string): unknown {
  return (JSON as unknown as { rawJSON: (text: string) => unknown }).rawJSON(digits)
}
