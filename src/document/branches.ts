import { fingerprintOf, resolveSchema, type Schemas } from '../runtime/core/schemas/index.ts'
import { toUnion } from './combine.ts'
import type { Property, Schema } from './model.ts'

function eitherOf(variants: Property[], schemas: Schemas): Schema {
  const described = variants
    .filter(({ implied, schema }) => !implied && schema.type !== 'never')
    .map(({ schema }) => schema)
  const distinct = [
    ...new Map(described.map((each) => [fingerprintOf(each, schemas), each])).values(),
  ]
  const union = { ...toUnion(distinct) }
  for (const flag of ['readOnly', 'writeOnly'] as const) {
    if (distinct.length && distinct.every((each) => resolveSchema(each, schemas)[flag]))
      union[flag] = true
  }
  return union
}

/** One optional property for each name that is not `known`, which takes any of its variants. */
export function asOptional(variants: Property[], known: Property[], schemas: Schemas): Property[] {
  const described = new Set(known.filter(({ implied }) => !implied).map(({ name }) => name))
  return [...Map.groupBy(variants, ({ name }) => name)]
    .filter(([name]) => !described.has(name))
    .map(([name, group]) => ({
      name,
      schema: eitherOf(group, schemas),
      required: false,
      conditional: true,
    }))
}
