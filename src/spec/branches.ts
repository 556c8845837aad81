import { toUnion } from './combine.ts'
import type { Property, Schema } from './model.ts'
import { propertiesOf, resolveSchema, type Schemas } from './shapes.ts'

/** The properties that a value may have under any alternative or condition of a schema. */
export function possibleProperties(root: Schema, schemas: Schemas): Property[] {
  const followed = new Set<string>()
  const branchesOf = (schema: Schema): Schema[] => {
    if (schema.ref && followed.has(schema.ref)) return []
    if (schema.ref) followed.add(schema.ref)
    const { allOf = [], anyOf = [], conditional = [] } = resolveSchema(schema, schemas)
    const own = [...anyOf, ...conditional]
    return [...own, ...[...own, ...allOf].flatMap(branchesOf)]
  }
  return [root, ...branchesOf(root)].flatMap((branch) => propertiesOf(branch, schemas))
}

function eitherOf(variants: Property[], schemas: Schemas): Schema {
  const described = variants
    .filter(({ implied, schema }) => !implied && schema.type !== 'never')
    .map(({ schema }) => schema)
  const distinct = [...new Map(described.map((each) => [JSON.stringify(each), each])).values()]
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
