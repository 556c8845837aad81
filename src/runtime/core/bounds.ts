import { fitsFormat } from './formats.ts'
import { compilePattern } from './pattern.ts'
import type { Schema } from './schema.ts'
import { isPlainObject } from './values.ts'

type Rules = Schema<unknown>

const patterns = /* @__PURE__ */ new Map<string, RegExp | undefined>()

/** Other languages write the flag for ignoring case as a leading `(?i)`. */
function compile(pattern: string): RegExp | undefined {
  if (!pattern.startsWith('(?i)')) return compilePattern(pattern)
  const rest = compilePattern(pattern.slice(4))
  return rest && new RegExp(rest, `${rest.flags}i`)
}

/** A pattern that JavaScript cannot compile allows any text. */
export function fitsPattern(text: string, pattern: string): boolean {
  if (!patterns.has(pattern)) patterns.set(pattern, compile(pattern))
  return patterns.get(pattern)?.test(text) ?? true
}

function brokenSize(size: number, unit: string, min = 0, max = Infinity): string | undefined {
  if (size < min) return `at least ${min} ${unit}`
  if (size > max) return `at most ${max} ${unit}`
}

function brokenByText(text: string, rules: Rules): string | undefined {
  const { minLength, maxLength, format, pattern } = rules
  const hasLimit = minLength !== undefined || maxLength !== undefined
  const size = hasLimit && brokenSize([...text].length, 'characters', minLength, maxLength)
  if (size) return size
  if (format && !fitsFormat(text, format)) return `the format ${format}`
  if (pattern && !fitsPattern(text, pattern)) return `the pattern ${pattern}`
}

/** In binary, 0.3 / 0.1 is not quite 3. */
function isMultiple(value: number, step: number): boolean {
  const quotient = value / step
  return Math.abs(quotient - Math.round(quotient)) <= Math.abs(quotient) * 4 * Number.EPSILON
}

function brokenByNumber(value: number, rules: Rules): string | undefined {
  const { minimum = -Infinity, maximum = Infinity, multipleOf } = rules
  const { exclusiveMinimum = -Infinity, exclusiveMaximum = Infinity } = rules
  if (value <= exclusiveMinimum) return `more than ${exclusiveMinimum}`
  if (value >= exclusiveMaximum) return `less than ${exclusiveMaximum}`
  if (value < minimum) return `at least ${minimum}`
  if (value > maximum) return `at most ${maximum}`
  if (multipleOf && !isMultiple(value, multipleOf)) return `a multiple of ${multipleOf}`
  const exceeds32Bits = value >= 2 ** 31 || value < -(2 ** 31)
  if (rules.format === 'int32' && exceeds32Bits) return 'the format int32'
}

/** Equal for equal values, whatever the order of their properties. */
export function canonical(value: unknown): string {
  return JSON.stringify(value, (_, inner: unknown) => {
    if (inner instanceof Blob) return [(inner as File).name, inner.size]
    if (!isPlainObject(inner)) return inner
    return Object.fromEntries(Object.entries(inner).sort(([a], [b]) => (a < b ? -1 : 1)))
  })
}

function brokenByList(items: unknown[], rules: Rules): string | undefined {
  const repeats = rules.uniqueItems && new Set(items.map(canonical)).size < items.length
  if (repeats) return 'items that all differ'
  return brokenSize(items.length, 'items', rules.minItems, rules.maxItems)
}

/**
 * The first limit that a value breaks, in words. A limit for another kind of value, such as
 * `minimum` on a text, does not apply.
 */
export function brokenBound(value: unknown, rules: Rules): string | undefined {
  if (typeof value === 'string') return brokenByText(value, rules)
  if (typeof value === 'number') return brokenByNumber(value, rules)
  if (Array.isArray(value)) return brokenByList(value, rules)
  const { minProperties, maxProperties } = rules
  if (isPlainObject(value) && (minProperties || maxProperties !== undefined))
    return brokenSize(Object.keys(value).length, 'properties', minProperties, maxProperties)
}
