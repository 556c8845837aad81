import type { Property, Schema } from '../spec/model.ts'
import { type Direction, isSentIn, type Schemas } from '../spec/shapes.ts'
import type { Report } from './change.ts'
import { isNullable, kindOf, merged, pairVariants, variantsOf } from './variants.ts'

const LOWER_BOUNDS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems'] as const
const UPPER_BOUNDS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems'] as const
const RULES = ['format', 'pattern', 'multipleOf', 'uniqueItems'] as const

/** Compares schemas in one direction. A request breaks when it allows less, a response when it allows more. */
export class SchemaComparison {
  /** Ends recursion, and reports a shared schema's change once. */
  private readonly seen = new Map<Schema, Set<Schema>>()
  private readonly old: Schemas
  private readonly next: Schemas
  private readonly direction: Direction
  private readonly report: Report

  constructor(old: Schemas, next: Schemas, direction: Direction, report: Report) {
    this.old = old
    this.next = next
    this.direction = direction
    this.report = report
  }

  private shift(narrower: boolean, rule: string, at: string, message: string): void {
    this.report(
      narrower === (this.direction === 'request'),
      `${this.direction}-${rule}`,
      at,
      message,
    )
  }

  private isNew(before: Schema, after: Schema): boolean {
    const [a, b] = [
      before.ref ? this.old.get(before.ref)! : before,
      after.ref ? this.next.get(after.ref)! : after,
    ]
    const partners = this.seen.get(a) ?? new Set()
    this.seen.set(a, partners)
    return partners.size < partners.add(b).size
  }

  compare(before: Schema, after: Schema, at: string): void {
    const [wasNullable, nullable] = [isNullable(before, this.old), isNullable(after, this.next)]
    const [from, to] = [variantsOf(before, this.old), variantsOf(after, this.next)]
    const isAny = (variants: Schema[], schemas: Schemas): boolean =>
      variants.some((variant) => kindOf(merged(variant, schemas)) === 'any')
    const [wasAny, nowAny] = [isAny(from, this.old), isAny(to, this.next)]
    if (wasAny !== nowAny)
      return this.shift(
        wasAny,
        wasAny ? 'type-narrowed' : 'type-widened',
        at,
        wasAny ? 'no longer takes any value' : 'may now be any value',
      )
    if (wasNullable !== nullable && !nowAny)
      this.shift(
        wasNullable,
        nullable ? 'nullable-added' : 'nullable-removed',
        at,
        nullable ? 'may now be null' : 'may no longer be null',
      )
    if (!this.isNew(before, after)) return
    if (from.length === 1 && to.length === 1)
      return this.compareValues(merged(from[0]!, this.old), merged(to[0]!, this.next), at)

    const { pairs, removed, added } = pairVariants(from, to, [this.old, this.next])
    if (removed) this.shift(true, 'variant-removed', at, `lost ${removed} of its alternatives`)
    if (added)
      this.shift(
        false,
        'variant-added',
        at,
        `has ${added} new ${added > 1 ? 'alternatives' : 'alternative'}`,
      )
    for (const [a, b] of pairs)
      if (a === before || b === after || this.isNew(a, b))
        this.compareValues(merged(a, this.old), merged(b, this.next), at)
  }

  private compareValues(before: Schema, after: Schema, at: string): void {
    const [from, to] = [kindOf(before), kindOf(after)]
    const message = `changed from ${from} to ${to}`
    if (from !== to && [from, to].sort().join() !== 'integer,number')
      return this.report(true, `${this.direction}-type-changed`, at, message)
    if (from !== to && !before.enum && !after.enum)
      this.shift(to === 'integer', to === 'integer' ? 'type-narrowed' : 'type-widened', at, message)

    if (before.enum || after.enum) return this.compareEnums(before.enum, after.enum, at)
    this.compareBounds(before, after, at)
    if (to === 'object') this.compareObjects(before, after, at)
    if (to !== 'array') return
    if (before.prefixItems?.length !== after.prefixItems?.length)
      return this.report(true, `${this.direction}-type-changed`, at, 'is a tuple of another length')
    before.prefixItems?.forEach((item, index) =>
      this.compare(item, after.prefixItems![index]!, `${at}[${index}]`),
    )
    this.compare(before.items ?? {}, after.items ?? {}, `${at}[]`)
  }

  private compareEnums(
    before: unknown[] | undefined,
    after: unknown[] | undefined,
    at: string,
  ): void {
    const list = (values: unknown[]): string =>
      values.map((value) => JSON.stringify(value)).join(', ')
    if (!before) return this.shift(true, 'enum-narrowed', at, `is now limited to ${list(after!)}`)
    if (!after)
      return this.shift(false, 'enum-widened', at, 'is no longer limited to a list of values')
    const [removed, added] = [
      before.filter((value) => !after.includes(value)),
      after.filter((value) => !before.includes(value)),
    ]
    if (removed.length) this.shift(true, 'enum-narrowed', at, `lost ${list(removed)}`)
    if (added.length) this.shift(false, 'enum-widened', at, `gained ${list(added)}`)
  }

  private compareBounds(before: Schema, after: Schema, at: string): void {
    const describe = (key: keyof Schema): string =>
      `changed its ${key} from ${before[key] ?? 'none'} to ${after[key] ?? 'none'}`
    const constraint = (narrower: boolean, key: keyof Schema): void =>
      this.shift(
        narrower,
        narrower ? 'constraint-tightened' : 'constraint-loosened',
        at,
        describe(key),
      )
    for (const key of [...LOWER_BOUNDS, ...UPPER_BOUNDS]) {
      const isLower = /^min|Minimum/.test(key)
      const none = !isLower ? Infinity : /Length|Items/.test(key) ? 0 : -Infinity
      const [from, to] = [before[key] ?? none, after[key] ?? none]
      if (from !== to) constraint(to > from === isLower, key)
    }
    for (const key of RULES.filter((key) => before[key] !== after[key])) {
      // Nothing says how two patterns or formats relate.
      if (before[key] && after[key])
        this.report(true, `${this.direction}-constraint-changed`, at, describe(key))
      else constraint(!!after[key], key)
    }
  }

  private compareObjects(before: Schema, after: Schema, at: string): void {
    const { direction } = this
    const sent = ({ properties = [] }: Schema, schemas: Schemas): Map<string, Property> =>
      new Map(
        properties
          .filter((property) => isSentIn(direction, property, schemas))
          .map((property) => [property.name, property]),
      )
    const [from, to] = [sent(before, this.old), sent(after, this.next)]
    for (const [name, was] of from) {
      const now = to.get(name)
      if (!now) this.report(true, `${direction}-property-removed`, `${at}.${name}`, 'was removed')
      else if (was.required !== now.required)
        this.shift(
          now.required,
          now.required ? 'property-required' : 'property-optional',
          `${at}.${name}`,
          `is now ${now.required ? 'required' : 'optional'}`,
        )
      if (now) this.compare(was.schema, now.schema, `${at}.${name}`)
    }
    for (const [name, { required }] of to) {
      if (!from.has(name))
        this.report(
          required && direction === 'request',
          `${direction}-property-added`,
          `${at}.${name}`,
          `was added, and is ${required ? 'required' : 'optional'}`,
        )
    }

    const [wasClosed, closed] = [before.additional === false, after.additional === false]
    // A client ignores properties that it does not know, so opening a response is safe.
    if (wasClosed !== closed)
      this.report(
        closed && direction === 'request',
        `${direction}-${closed ? 'closed' : 'opened'}`,
        at,
        `${closed ? 'no longer takes' : 'now takes'} other properties`,
      )
    else if (before.additional || after.additional)
      this.compare(before.additional || {}, after.additional || {}, `${at}.*`)
  }
}
