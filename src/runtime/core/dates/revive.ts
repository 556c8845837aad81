import { isPlainObject, mapValues } from '../values.ts'
import { parseDateTime } from './parse.ts'
import type { DatePlaces, DateRule, Variant } from './rules.ts'
import { selectVariants } from './variants.ts'

export interface Revived {
  value: unknown
  /** The dotted path of each date that is not one. Those stay as they came. */
  invalid: string[]
}

function below(path: string, key: string | number): string {
  return path ? `${path}.${key}` : String(key)
}

function ruleOfKey({ fields, patterns, others }: DatePlaces, key: string): DateRule | undefined {
  if (fields && Object.hasOwn(fields, key)) return fields[key]
  return patterns?.find(([pattern]) => pattern.test(key))?.[1] ?? others
}

function toDate(value: unknown, path: string, invalid: string[]): unknown {
  // Another part of an `allOf` may have been here already.
  if (value instanceof Date) return value
  const date = typeof value === 'string' && parseDateTime(value)
  if (!date) invalid.push(path)
  return date || value
}

/** Members that cannot be told apart all apply, but for those whose dates the value lacks. */
function visitUnion(value: unknown, variants: Variant[], path: string, invalid: string[]): unknown {
  const selected = selectVariants(value, variants)
  const refusals: Revived[] = []
  for (const { rule } of selected) {
    const attempt = revive(value, rule, path)
    if (attempt.invalid.length) refusals.push(attempt)
    else value = attempt.value
  }
  const [first] = refusals
  if (!first || refusals.length < selected.length) return value
  for (const place of first.invalid) invalid.push(place)
  return first.value
}

function visit(
  value: unknown,
  rule: DateRule | undefined,
  path: string,
  invalid: string[],
): unknown {
  if (!rule || value == null) return value
  if (rule === true) return toDate(value, path, invalid)
  if (typeof rule === 'function') return visit(value, rule(), path, invalid)

  const { all, variants, positions, items } = rule
  if (all) return all.reduce<unknown>((done, part) => visit(done, part, path, invalid), value)
  if (variants) return visitUnion(value, variants, path, invalid)
  if (Array.isArray(value))
    return value.map((item, index) =>
      visit(item, positions?.[index] ?? items, below(path, index), invalid),
    )
  if (!isPlainObject(value)) return value
  return mapValues(value, (item, key) =>
    visit(item, ruleOfKey(rule, key), below(path, key), invalid),
  )
}

/** A copy of decoded JSON, with a Date wherever the rule has one. */
export function revive(value: unknown, rule: DateRule | undefined, path = ''): Revived {
  const invalid: string[] = []
  return { value: visit(value, rule, path, invalid), invalid }
}
