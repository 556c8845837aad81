import type { Node } from './node.ts'

/** What a type cannot say, and what to do about it. `docs/reference/limits.md` has the same list. */
const ADVICE = {
  not: 'The types allow what it forbids. List the allowed values instead.',
  dependentRequired:
    'Its properties stay optional. Write the cases with oneOf to have them checked.',
  enum:
    'It must list at least one value, and only text, numbers, booleans or null. ' +
    'For the values of an array, move it under "items".',
  const: 'Only text, a number, a boolean or null can be a literal. Describe its parts instead.',
  type: 'Use string, number, integer, boolean, object, array or null.',
  discriminator:
    'It selects no schema. List the choices in oneOf, or map its values to schemas that extend ' +
    'this one.',
  $dynamicRef: 'It is typed as unknown. Bind it with a $dynamicAnchor under $defs, or use $ref.',
  $recursiveRef: 'It is typed as unknown. Use $dynamicRef or $ref.',
}

export type UntypedKeyword = keyof typeof ADVICE

const PLACES_SHOWN = 5

/** Collects the keywords that do not reach a type. Each gives one warning in all. */
export class UntypedKeywords {
  private readonly places = new Map<UntypedKeyword, Set<string>>()

  add(keyword: UntypedKeyword, { place }: Pick<Node, 'place'>): void {
    this.places.set(keyword, (this.places.get(keyword) ?? new Set<string>()).add(place))
  }

  warnings(): string[] {
    return [...this.places].map(([keyword, places]) => {
      const shown = [...places].slice(0, PLACES_SHOWN).join(', ')
      const more = places.size > PLACES_SHOWN ? ` and ${places.size - PLACES_SHOWN} more` : ''
      return `"${keyword}" at ${shown}${more} is left out of the types. ${ADVICE[keyword]}`
    })
  }
}
