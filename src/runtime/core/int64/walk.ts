import type { Values } from '../operation.ts'
import { ruleOfKey } from '../places/lookup.ts'
import type { PlaceRule, Places } from '../places/rules.ts'
import { selectVariants } from '../places/variants.ts'

type Convert = (scalar: unknown) => unknown

/**
 * Converts each value that a rule marks. It changes parsed JSON in place and builds no paths, since
 * it must cost less than the parsing did.
 */
export function convertAt(root: unknown, rootRule: PlaceRule, convert: Convert): unknown {
  /** A thunk builds its rule at each call. */
  const built = new Map<() => PlaceRule, PlaceRule>()
  /** The parts of a composition may lead to one rule in very many ways. It is followed once. */
  const seen = new Map<PlaceRule, Set<unknown>>()

  function visitInside(value: object, rule: Places, isComposed: boolean): void {
    const { fields, patterns, others, positions, items } = rule
    if (Array.isArray(value)) {
      for (let index = 0; index < value.length; index++)
        value[index] = visit(value[index], positions?.[index] ?? items, isComposed)
      return
    }
    const object = value as Values
    const isMap = patterns || others
    for (const key in isMap ? object : fields) {
      if (Object.hasOwn(object, key))
        object[key] = visit(object[key], isMap ? ruleOfKey(rule, key) : fields![key], isComposed)
    }
  }

  function visit(value: unknown, rule: PlaceRule | undefined, isComposed: boolean): unknown {
    if (!rule || value === null) return value
    const isScalar = typeof value !== 'object'
    if (rule === true) return isScalar ? convert(value) : value
    if (typeof rule === 'function') {
      if (isComposed && !isScalar) {
        const values = seen.get(rule) ?? seen.set(rule, new Set()).get(rule)!
        if (values.has(value)) return value
        values.add(value)
      }
      return visit(value, built.get(rule) ?? built.set(rule, rule()).get(rule), isComposed)
    }

    const { all, variants } = rule
    // An `allOf` that is an integer is marked as a whole, and a union's members are listed flat.
    if (isScalar) return variants?.some((each) => each.rule === true) ? convert(value) : value
    if (all) for (const part of all) visit(value, part, true)
    else if (variants)
      for (const each of selectVariants(value, variants)) visit(value, each.rule, true)
    else visitInside(value as object, rule, isComposed)
    return value
  }

  return visit(root, rootRule, false)
}
