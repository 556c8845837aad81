import type { Schema } from '../spec/model.ts'
import { propertiesOf, resolveSchema, type Schemas } from '../spec/shapes.ts'
import { tightestBounds } from './bounds.ts'

/** The alternatives that a value may be, with unions unfolded and `allOf` carried into each. */
export function variantsOf(schema: Schema, schemas: Schemas): Schema[] {
  const { anyOf, allOf } = resolveSchema(schema, schemas)
  if (anyOf) return anyOf.flatMap((member) => variantsOf(member, schemas))
  const union = allOf?.find((part) => resolveSchema(part, schemas).anyOf)
  if (!union) return [schema]
  return variantsOf(union, schemas).map((variant) => ({
    allOf: [...allOf!.filter((part) => part !== union), variant],
  }))
}

export function isNullable(schema: Schema, schemas: Schemas): boolean {
  const { nullable, type, anyOf } = resolveSchema(schema, schemas)
  return !!nullable || type === 'null' || !!anyOf?.some((member) => isNullable(member, schemas))
}

/** One description of a variant, with its reference followed and `allOf` merged. */
export function merged(schema: Schema, schemas: Schemas): Schema {
  const { ref, allOf, ...own } = schema
  if (!ref && !allOf) return schema
  const parts = (ref ? [schemas.get(ref)!] : allOf!).map((part) => merged(part, schemas))
  const whole: Schema = Object.assign({}, ...parts, own, tightestBounds([...parts, own]))
  if (allOf) whole.properties = propertiesOf(schema, schemas)
  // What extends a base has its properties, but not its subtypes.
  if (allOf || schema.exact) whole.subtypes = own.subtypes
  return whole
}

export function kindOf({ type, enum: values }: Schema): string {
  if (!values) return type ?? 'any'
  return values.every(Number.isInteger)
    ? 'integer'
    : [...new Set(values.map((value) => typeof value))].sort().join(' or ')
}

/** What two variants are matched by. */
interface Traits {
  kind: string
  /** The values of its enum properties, which tell the members of a tagged union apart. */
  tags: string[]
  all: Set<string>
}

function traitsOf(schema: Schema, schemas: Schemas): Traits {
  const value = merged(schema, schemas)
  const { format, pattern, items, properties = [] } = value
  const kind = kindOf(value).replace('integer', 'number')
  const itemKind = items && kindOf(merged(items, schemas))
  const tags = properties.flatMap(
    ({ name, schema }) => merged(schema, schemas).enum?.map((tag) => `tag ${name} ${tag}`) ?? [],
  )
  const all = new Set([
    `kind ${kind}`,
    `exact ${kindOf(value)} ${format} ${pattern} ${itemKind}`,
    ...(value.enum ?? []).map((item) => `value ${item}`),
    ...properties.map(({ name }) => `has ${name}`),
    ...tags,
  ])
  return { kind, tags, all }
}

/** The share of their traits that two variants have in common, or nothing if they are unrelated. */
function likenessOf(a: Traits, b: Traits, haveSameName: boolean): number | undefined {
  if (a.kind !== b.kind) return undefined
  const shared = [...a.all].filter((trait) => b.all.has(trait)).length
  const likeness = shared / (a.all.size + b.all.size - shared)
  if (haveSameName) return likeness
  const bothTagged = a.tags.length > 0 && b.tags.length > 0
  if (bothTagged && !a.tags.some((tag) => b.all.has(tag))) return undefined
  return a.kind === 'object' && likeness < 0.5 ? undefined : likeness
}

/**
 * Pairs old variants with the new ones that are most alike. Names only break ties, since a rename
 * changes nothing on the wire.
 */
export function pairVariants(
  before: Schema[],
  after: Schema[],
  [old, next]: [Schemas, Schemas],
): { pairs: [Schema, Schema][]; removed: number; added: number } {
  const oldTraits = before.map((variant) => traitsOf(variant, old))
  const newTraits = after.map((variant) => traitsOf(variant, next))
  const candidates: { from: number; to: number; score: number }[] = []
  for (const [from, { ref }] of before.entries()) {
    for (const [to, variant] of after.entries()) {
      const haveSameName = !!ref && ref === variant.ref
      const likeness = likenessOf(oldTraits[from]!, newTraits[to]!, haveSameName)
      if (likeness === undefined) continue
      const tieBreak = (haveSameName ? 0.001 : 0) + (from === to ? 0.0001 : 0)
      candidates.push({ from, to, score: likeness + tieBreak })
    }
  }
  candidates.sort((a, b) => b.score - a.score)

  const pairs: [Schema, Schema][] = []
  const usedOld = new Set<number>()
  const usedNew = new Set<number>()
  for (const { from, to } of candidates) {
    if (usedOld.has(from) || usedNew.has(to)) continue
    usedOld.add(from)
    usedNew.add(to)
    pairs.push([before[from]!, after[to]!])
  }
  return { pairs, removed: before.length - pairs.length, added: after.length - pairs.length }
}
