import type { MockSettings } from './types.ts'

const MAX_COUNT = 10_000
const MAX_DELAY = 600_000

function isBetween(value: unknown, min: number, max: number): boolean {
  return typeof value === 'number' && value >= min && value <= max
}

function isCount(value: unknown): boolean {
  return Number.isInteger(value) && isBetween(value, 0, MAX_COUNT)
}

function isFlag(value: unknown): boolean {
  return typeof value === 'boolean'
}

function isDelay(value: unknown): boolean {
  if (!Array.isArray(value)) return isBetween(value, 0, MAX_DELAY)
  return value.length === 2 && isBetween(value[0], 0, value[1]) && isDelay(value[1])
}

/** What each setting must be, in words and as a test. */
export const SETTINGS: Record<keyof MockSettings, [string, (value: unknown) => boolean]> = {
  seed: ['a whole number', Number.isSafeInteger],
  count: [`a whole number from 0 to ${MAX_COUNT}`, isCount],
  delay: [`milliseconds up to ${MAX_DELAY}, or [min, max]`, isDelay],
  validate: ['true or false', isFlag],
}

export function checkSettings(settings: MockSettings): void {
  for (const [name, [expected, test]] of Object.entries(SETTINGS)) {
    const value = settings[name as keyof MockSettings]
    if (value !== undefined && !test(value))
      throw new TypeError(`The mock's ${name} is ${JSON.stringify(value)}. Use ${expected}.`)
  }
}
