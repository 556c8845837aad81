import { compilePattern } from '../../core/pattern.ts'

/** What a query parameter allows. Without a `type` or `values`, it is text. */
export interface FilterRule {
  type?: 'integer' | 'number' | 'boolean'
  values?: unknown[]
  /** The other keys are then about each item. */
  isList?: true
  /** Of a number, or of a text's length. */
  min?: number
  max?: number
  patterns?: string[]
}

function readOne(text: unknown, rule: FilterRule): unknown {
  const { type, values, min = -Infinity, max = Infinity, patterns = [] } = rule
  if (typeof text !== 'string' || !text) return undefined
  const choices = type === 'boolean' ? [true, false] : values
  if (choices) return choices.find((value) => String(value) === text)
  const size = type ? Number(text) : [...text].length
  const isNumber = type === 'integer' ? Number.isSafeInteger(size) : Number.isFinite(size)
  const isWritten = type
    ? isNumber && /^-?[\d.]+(?:e[+-]?\d+)?$/.test(text)
    : patterns.every((pattern) => compilePattern(pattern)?.test(text) !== false)
  if (isWritten && size >= min && size <= max) return type ? size : text
}

/** A value as the query has it. `undefined` and an empty list are both `''`. */
export function toQueryText(value: unknown): string | string[] {
  if (!Array.isArray(value)) return value instanceof Date ? value.toJSON() : String(value ?? '')
  const texts = value.flatMap(toQueryText)
  return texts.length > 1 ? texts : (texts[0] ?? '')
}

/** What the query says for one filter. `status=` is none, and what does not fit is the default. */
export function fromQueryText(given: unknown, rule: FilterRule, fallback: unknown): unknown {
  if (given === '') return rule.isList && []
  const items = (rule.isList ? [given].flat() : [given]).map((text) => readOne(text, rule))
  if (items.includes(undefined)) return fallback ?? (rule.isList && [])
  return rule.isList ? items : items[0]
}
