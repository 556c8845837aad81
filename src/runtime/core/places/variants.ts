import type { Values } from '../operation.ts'
import { isPlainObject } from '../values.ts'
import type { Variant } from './rules.ts'

function isOfKind(value: unknown, { kind, values }: Variant): boolean {
  if (values) return values.includes(value)
  if (kind === 'day') return typeof value === 'string' && /^\d{4}-\d\d-\d\d$/.test(value)
  // Dates are made after int64 values have become text.
  if (kind === 'int64') return /^-?\d+$/.test(typeof value === 'string' ? value : '')
  if (kind === 'array') return Array.isArray(value)
  if (kind === 'object') return isPlainObject(value)
  return typeof value === (kind === 'date' ? 'string' : kind)
}

function withHighest(variants: Variant[], score: (variant: Variant) => number): Variant[] {
  const highest = Math.max(...variants.map(score))
  return variants.filter((variant) => score(variant) === highest)
}

function closestTo(object: Values, variants: Variant[]): Variant[] {
  const count = (keys: string[] = []): number =>
    keys.filter((key) => Object.hasOwn(object, key)).length
  const wrongTags = ({ tags = {} }: Variant): unknown[] =>
    Object.entries(tags).filter(
      ([key, values]) => object[key] != null && !values.includes(object[key]),
    )
  // Scores and not tests, since an API may have gained an enum value that its document lacks.
  const scores: ((variant: Variant) => number)[] = [
    (variant) => -wrongTags(variant).length,
    ({ required = [] }) => count(required) - required.length,
    ({ tags = {} }) => count(Object.keys(tags)),
    ({ own }) => count(own),
    ({ texts }) => count(texts),
  ]
  return scores.reduce(withHighest, variants)
}

/**
 * The members of a union that a value belongs to. Where one has a date and another has text, it is
 * text: only the look of the string could say otherwise.
 */
export function selectVariants(value: unknown, variants: Variant[]): Variant[] {
  const fitting = variants.filter((variant) => isOfKind(value, variant))
  if (isPlainObject(value)) return closestTo(value, fitting)
  return withHighest(fitting, ({ kind }) => Number(kind !== 'date'))
}
