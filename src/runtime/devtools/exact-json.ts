/** The second and third arguments of a reviver, where the engine gives the third. */
type Reviver = (key: string, value: unknown, context?: { source?: string }) => unknown

/** Parses JSON, with its digits as text for each integer that a number would round. */
export function parseExactly(text: string): unknown {
  const revive: Reviver = (_key, value, { source = '' } = {}) =>
    /^-?\d+$/.test(source) && !Number.isSafeInteger(value) ? source : value
  return JSON.parse(text, revive)
}

/** Parses JSON so that `JSON.stringify` writes each number as it came, as `1.0` or with all digits. */
export function parseAsWritten(text: string): unknown {
  // Engines that give a reviver the source have this too.
  const { rawJSON } = JSON as unknown as { rawJSON: (text: string) => unknown }
  const revive: Reviver = (_key, value, { source } = {}) =>
    typeof value === 'number' && source && source !== String(value) ? rawJSON(source) : value
  return JSON.parse(text, revive)
}
