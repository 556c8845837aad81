import { isContainer, mapValues } from '../values.ts'
import { parseDateTime } from './parse.ts'
import { ruleOfKey } from '../places/lookup.ts'
import type { PlaceRule, Variant } from '../places/rules.ts'
import { selectVariants } from '../places/variants.ts'

export interface Revived {
  value: unknown
  /** The dotted path of each date that is not one. Those stay as they came. */
  invalid: string[]
}

type Thunk = () => PlaceRule

/** The parts of a composition may lead to one named rule in very many ways. It is followed once. */
interface Memory {
  /** What each rule made of an object. */
  results: Map<unknown, Map<Thunk, Revived>>
  /** The rules that a copy has been through. */
  applied: Map<unknown, Thunk[]>
}

interface Walk extends Memory {
  invalid: string[]
}

function below(path: string, key: string | number): string {
  return path ? `${path}.${key}` : String(key)
}

function toDate(value: unknown, path: string, invalid: string[]): unknown {
  // Another part of an `allOf` may have been here already.
  if (value instanceof Date) return value
  const date = typeof value === 'string' && parseDateTime(value)
  if (!date) invalid.push(path)
  return date || value
}

function attempt(
  value: unknown,
  rule: PlaceRule | undefined,
  path: string,
  memory: Memory,
): Revived {
  const invalid: string[] = []
  return { value: visit(value, rule, path, { ...memory, invalid }), invalid }
}

function accept({ value, invalid }: Revived, walk: Walk): unknown {
  for (const place of invalid) walk.invalid.push(place)
  return value
}

/** Members that cannot be told apart all apply, but for those whose dates the value lacks. */
function visitUnion(value: unknown, variants: Variant[], path: string, walk: Walk): unknown {
  const selected = selectVariants(value, variants)
  const refusals: Revived[] = []
  for (const { rule } of selected) {
    const result = attempt(value, rule, path, walk)
    if (result.invalid.length) refusals.push(result)
    else value = result.value
  }
  const [first] = refusals
  return !first || refusals.length < selected.length ? value : accept(first, walk)
}

function visitNamed(value: unknown, thunk: Thunk, path: string, walk: Walk): unknown {
  if (typeof value !== 'object') return visit(value, thunk(), path, walk)
  const { results, applied } = walk
  if (applied.get(value)?.includes(thunk)) return value
  if (!results.has(value)) results.set(value, new Map())
  const known = results.get(value)!
  if (!known.has(thunk)) {
    const result = attempt(value, thunk(), path, walk)
    known.set(thunk, result)
    if (result.value !== value)
      applied.set(result.value, [...(applied.get(result.value) ?? []), thunk])
  }
  return accept(known.get(thunk)!, walk)
}

function visit(value: unknown, rule: PlaceRule | undefined, path: string, walk: Walk): unknown {
  if (!rule || value == null) return value
  if (rule === true) return toDate(value, path, walk.invalid)
  if (typeof rule === 'function') return visitNamed(value, rule, path, walk)

  const { all, variants, positions, items } = rule
  if (all) return all.reduce<unknown>((done, part) => visit(done, part, path, walk), value)
  if (variants) return visitUnion(value, variants, path, walk)
  if (!isContainer(value)) return value
  const copy = Array.isArray(value)
    ? value.map((item, index) => visit(item, positions?.[index] ?? items, below(path, index), walk))
    : mapValues(value, (item, key) => visit(item, ruleOfKey(rule, key), below(path, key), walk))
  if (walk.applied.has(value)) walk.applied.set(copy, walk.applied.get(value)!)
  return copy
}

/** A copy of decoded JSON, with a Date wherever the rule has one. */
export function revive(value: unknown, rule: PlaceRule | undefined): Revived {
  return attempt(value, rule, '', { results: new Map(), applied: new Map() })
}
