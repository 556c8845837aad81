import { isDeepStrictEqual } from 'node:util'
import {
  BOUNDS,
  type Direction,
  isListed,
  isNullable,
  isSentIn,
  kindOf,
  mergedOf,
  once,
  type Question,
  resolveSchema,
  type Schemas,
  UNBOUNDED,
  unionsOf,
  variantsOf,
} from '../runtime/core/schemas/index.ts'
import type { Property, Schema } from '../document/model.ts'
import { align } from './align.ts'
import { necessity, type Report } from './change.ts'
import { type Findings, type Pair, PairGraph } from './pairs.ts'
import { pairVariants } from './variants.ts'

const RULES = ['format', 'pattern', 'multipleOf', 'uniqueItems'] as const

const allowsAnything: Question<boolean> = once((schema, schemas) =>
  variantsOf(schema, schemas).some((variant) => kindOf(variant, schemas) === 'any'),
)

/** A reference is its target, unless it has bounds of its own or leaves out the subtypes. */
function identityOf(schema: Schema, schemas: Schemas): Schema {
  const hasOwnRules = [...BOUNDS, ...RULES].some((key) => schema[key] !== undefined)
  const isWholeTarget = schema.ref && !(schema.exact && schemas.get(schema.ref)!.subtypes)
  return isWholeTarget && !hasOwnRules ? schemas.get(schema.ref!)! : schema
}

function listValues(values: unknown[]): string {
  return values.map((value) => JSON.stringify(value)).join(', ')
}

/**
 * Compares schemas in one direction. A request breaks when it allows less, a response when it
 * allows more.
 */
export class SchemaComparison {
  private readonly graph = new PairGraph((pair) => this.examine(() => this.comparePair(pair)))
  private readonly old: Schemas
  private readonly next: Schemas
  private readonly direction: Direction
  /** The findings for the pair that is being compared. */
  private findings: Findings = { changes: [], inner: [] }

  constructor(old: Schemas, next: Schemas, direction: Direction) {
    this.old = old
    this.next = next
    this.direction = direction
  }

  /** Reports the changes from one schema to the other, at any depth. */
  run(before: Schema, after: Schema, at: string, report: Report): void {
    const start = this.examine(() => this.compare(before, after, at))
    this.graph.report(start, report)
  }

  private examine(compare: () => void): Findings {
    this.findings = { changes: [], inner: [] }
    compare()
    return this.findings
  }

  private readonly report: Report = (...change) => void this.findings.changes.push(change)

  private narrowed(rule: string, at: string, message: string): void {
    this.report(this.direction === 'request', `${this.direction}-${rule}`, at, message)
  }

  private widened(rule: string, at: string, message: string): void {
    this.report(this.direction === 'response', `${this.direction}-${rule}`, at, message)
  }

  private broke(rule: string, at: string, message: string): void {
    this.report(true, `${this.direction}-${rule}`, at, message)
  }

  /** Leaves two schemas for later, so that a long chain takes no stack. */
  private defer(before: Schema, after: Schema, at: string): void {
    const pair = this.graph.pairOf(identityOf(before, this.old), identityOf(after, this.next))
    this.findings.inner.push([at, pair])
  }

  /** Compares what depends on the place where two schemas stand, and defers the rest. */
  private compare(before: Schema, after: Schema, at: string): void {
    const wasAny = allowsAnything(identityOf(before, this.old), this.old)
    const isAny = allowsAnything(identityOf(after, this.next), this.next)
    this.compareDefaults(before, after, at)
    if (wasAny && !isAny) return this.narrowed('type-narrowed', at, 'no longer takes any value')
    if (isAny && !wasAny) return this.widened('type-widened', at, 'may now be any value')
    if (!isAny) this.compareNullability(before, after, at)
    this.defer(before, after, at)
  }

  private comparePair({ before, after }: Pair): void {
    const from = variantsOf(before, this.old)
    const to = variantsOf(after, this.next)
    if (from.length === 1 && to.length === 1) return this.compareValues(from[0]!, to[0]!, '')

    const { pairs, removed, added } = pairVariants(from, to, [this.old, this.next])
    if (removed) this.narrowed('variant-removed', '', `lost ${removed} of its alternatives`)
    const noun = added > 1 ? 'alternatives' : 'alternative'
    if (added) this.widened('variant-added', '', `has ${added} new ${noun}`)
    for (const [a, b] of pairs) this.defer(a, b, '')
  }

  /** The unions in an `allOf` that were not unfolded into its variants. */
  private compareUnions(before: Schema, after: Schema, at: string): void {
    const from = unionsOf(before, this.old)
    const to = unionsOf(after, this.next)
    if (from.length && to.length > from.length)
      return this.narrowed('constraint-tightened', at, 'has to fit another union')
    if (to.length && from.length > to.length)
      return this.widened('constraint-loosened', at, 'has to fit fewer unions')
    if (from.length !== to.length) return
    for (const [index, union] of from.entries()) this.defer(union, to[index]!, at)
  }

  /** A client that leaves a value out relies on its default. */
  private compareDefaults(before: Schema, after: Schema, at: string): void {
    const from = resolveSchema(before, this.old).default
    const to = resolveSchema(after, this.next).default
    if (isDeepStrictEqual(from, to)) return
    const breaks = this.direction === 'request' && from !== undefined
    const [was, now] = [from, to].map((value) => JSON.stringify(value) ?? 'none')
    const message = `changed its default from ${was} to ${now}`
    this.report(breaks, `${this.direction}-default-changed`, at, message)
  }

  private compareNullability(before: Schema, after: Schema, at: string): void {
    const was = isNullable(before, this.old)
    const is = isNullable(after, this.next)
    if (was && !is) this.narrowed('nullable-removed', at, 'may no longer be null')
    if (is && !was) this.widened('nullable-added', at, 'may now be null')
  }

  private compareValues(oldVariant: Schema, newVariant: Schema, at: string): void {
    const before = mergedOf(oldVariant, this.old)
    const after = mergedOf(newVariant, this.next)
    const from = kindOf(oldVariant, this.old)
    const to = kindOf(newVariant, this.next)
    const message = `changed from ${from} to ${to}`
    const areNumbers = [from, to].every((kind) => kind === 'integer' || kind === 'number')
    if (from !== to && !areNumbers) return this.broke('type-changed', at, message)
    this.compareUnions(oldVariant, newVariant, at)
    if (before.enum || after.enum) return this.compareEnums(before.enum, after.enum, at)

    if (from === 'number' && to === 'integer') this.narrowed('type-narrowed', at, message)
    if (from === 'integer' && to === 'number') this.widened('type-widened', at, message)
    this.compareConstraints(before, after, at)
    if (to === 'object') this.compareObjects(before, after, at)
    if (before.subtypes && after.subtypes) this.compare(before.subtypes, after.subtypes, at)
    if (to === 'array') this.compareArrays(before, after, at)
  }

  private compareArrays(before: Schema, after: Schema, at: string): void {
    if (before.prefixItems?.length !== after.prefixItems?.length)
      return this.broke('type-changed', at, 'is a tuple of another length')
    before.prefixItems?.forEach((item, index) =>
      this.compare(item, after.prefixItems![index]!, `${at}[${index}]`),
    )
    if (before.items && !after.items) return this.narrowed('closed', at, 'takes no further items')
    if (after.items && !before.items) return this.widened('opened', at, 'may have further items')
    this.compare(before.items ?? {}, after.items ?? {}, `${at}[]`)
  }

  private compareEnums(before: Schema['enum'], after: Schema['enum'], at: string): void {
    if (!after) return this.widened('enum-widened', at, 'is no longer limited to a list of values')
    if (!before) return this.narrowed('enum-narrowed', at, `is now limited to ${listValues(after)}`)
    const removed = before.filter((value) => !isListed(after, value))
    const added = after.filter((value) => !isListed(before, value))
    if (removed.length) this.narrowed('enum-narrowed', at, `lost ${listValues(removed)}`)
    if (added.length) this.widened('enum-widened', at, `gained ${listValues(added)}`)
  }

  private compareConstraints(before: Schema, after: Schema, at: string): void {
    const describe = (key: keyof Schema): string =>
      `changed its ${key} from ${before[key] ?? 'none'} to ${after[key] ?? 'none'}`
    const changed = (key: keyof Schema, isTighter: boolean): void => {
      if (isTighter) this.narrowed('constraint-tightened', at, describe(key))
      else this.widened('constraint-loosened', at, describe(key))
    }
    for (const key of BOUNDS) {
      const from = before[key] ?? UNBOUNDED[key]
      const to = after[key] ?? UNBOUNDED[key]
      const isUpper = UNBOUNDED[key] === Infinity
      if (from !== to) changed(key, isUpper ? to < from : to > from)
    }
    for (const key of RULES.filter((key) => before[key] !== after[key])) {
      // Nothing says how two patterns or formats relate.
      if (before[key] && after[key]) this.broke('constraint-changed', at, describe(key))
      else changed(key, !!after[key])
    }
  }

  private sentProperties({ properties = [] }: Schema, schemas: Schemas): Property[] {
    return properties.filter((property) => isSentIn(this.direction, property, schemas))
  }

  private compareProperty(was: Property, now: Property, at: string): void {
    if (now.required && !was.required) this.narrowed('property-required', at, 'is now required')
    if (was.required && !now.required) this.widened('property-optional', at, 'is now optional')
    this.compare(was.schema, now.schema, at)
  }

  private compareObjects(before: Schema, after: Schema, at: string): void {
    const { direction } = this
    const from = this.sentProperties(before, this.old)
    const to = this.sentProperties(after, this.next)
    align(from, to, ({ name }) => name, {
      removed: ({ name }) => this.broke('property-removed', `${at}.${name}`, 'was removed'),
      added: (now) => {
        const breaks = now.required && direction === 'request'
        const message = `was added, and is ${necessity(now)}`
        this.report(breaks, `${direction}-property-added`, `${at}.${now.name}`, message)
      },
      both: (was, now) => this.compareProperty(was, now, `${at}.${now.name}`),
    })
    this.compareOtherProperties(before, after, at)
  }

  private compareOtherProperties(before: Schema, after: Schema, at: string): void {
    const wasClosed = before.additional === false
    const isClosed = after.additional === false
    if (isClosed && !wasClosed)
      return this.narrowed('closed', at, 'no longer takes other properties')
    // A client ignores properties that it does not know, so opening a response is safe too.
    if (wasClosed && !isClosed)
      return this.report(false, `${this.direction}-opened`, at, 'now takes other properties')
    if (before.additional || after.additional)
      this.compare(before.additional || {}, after.additional || {}, `${at}.*`)
  }
}
