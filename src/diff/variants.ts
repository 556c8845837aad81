import type { Schema } from '../spec/model.ts'
import { propertiesOf, resolveSchema, type Schemas } from '../spec/shapes.ts'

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

/** One description of a variant, with `allOf` merged. */
export function merged(schema: Schema, schemas: Schemas): Schema {
  const resolved = resolveSchema(schema, schemas)
  if (!resolved.allOf) return resolved
  return Object.assign({}, ...resolved.allOf.map((part) => merged(part, schemas)), {
    properties: propertiesOf(schema, schemas),
  })
}

export function kindOf({ type, enum: values }: Schema): string {
  if (!values) return type ?? 'any'
  return values.every(Number.isInteger)
    ? 'integer'
    : [...new Set(values.map((value) => typeof value))].sort().join(' or ')
}

function traitsOf(schema: Schema, schemas: Schemas): Set<string> {
  const value = merged(schema, schemas)
  return new Set([
    `kind ${kindOf(value).replace('integer', 'number')}`,
    `exact ${kindOf(value)} ${value.format} ${value.pattern} ${value.items && kindOf(merged(value.items, schemas))}`,
    ...(value.enum?.map((item) => `value ${item}`) ?? []),
    ...(value.properties ?? []).flatMap(({ name, schema }) => [
      `has ${name}`,
      ...(merged(schema, schemas).enum?.map((item) => `tag ${name} ${item}`) ?? []),
    ]),
  ])
}

/** Pairs old variants with the new ones that are most alike. Names only break ties, since a rename changes nothing on the wire. */
export function pairVariants(
  before: Schema[],
  after: Schema[],
  [old, next]: [Schemas, Schemas],
): { pairs: [Schema, Schema][]; removed: number; added: number } {
  const [oldTraits, newTraits] = [
    before.map((variant) => traitsOf(variant, old)),
    after.map((variant) => traitsOf(variant, next)),
  ]
  const candidates = oldTraits
    .flatMap((a, from) =>
      newTraits.flatMap((b, to) => {
        const shared = [...a].filter((trait) => b.has(trait))
        if (!shared[0]?.startsWith('kind ')) return []
        const sameName = !!before[from]!.ref && before[from]!.ref === after[to]!.ref
        const likeness = shared.length / (a.size + b.size - shared.length)
        const tags = [a, b].map((traits) => [...traits].some((trait) => trait.startsWith('tag ')))
        const tagsDiffer = tags.every(Boolean) && !shared.some((trait) => trait.startsWith('tag '))
        const isUnrelated = tagsDiffer || (shared[0] === 'kind object' && likeness < 0.5)
        return isUnrelated && !sameName
          ? []
          : [{ from, to, score: likeness + Number(sameName) / 1000 + Number(from === to) / 10_000 }]
      }),
    )
    .sort((a, b) => b.score - a.score)

  const pairs: [Schema, Schema][] = []
  const [usedOld, usedNew] = [new Set<number>(), new Set<number>()]
  for (const { from, to } of candidates) {
    if (usedOld.has(from) || usedNew.has(to)) continue
    usedOld.add(from)
    usedNew.add(to)
    pairs.push([before[from]!, after[to]!])
  }
  return { pairs, removed: before.length - pairs.length, added: after.length - pairs.length }
}
