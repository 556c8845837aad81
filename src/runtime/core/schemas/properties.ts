import type { Property, Schema } from '../schema.ts'
import { preOrder } from './graph.ts'
import { answersTo, once, type Question, type Schemas } from './memory.ts'
import { narrowing } from './narrow.ts'
import { isUnknown, partsBelow, partsOf, resolveSchema, targetOf } from './structure.ts'

/** What two parts of an `allOf` say of one value. The later narrows it, or adds to an object. */
function mergeValues(base: Schema, next: Schema, schemas: Schemas): Schema {
  const before = resolveSchema(base, schemas)
  const after = resolveSchema(next, schemas)
  const isSameRef = !!base.ref && base.ref === next.ref
  if (before.properties?.length && after.type === 'object' && !isSameRef)
    return { allOf: [base, next] }
  const narrower = narrowing(before, after)
  if (narrower.enum) return { ...after, ...narrower }
  if (next.ref) return before.type === after.type ? { ...next, ...narrower } : next
  if (before.enum && !after.enum) return base

  const repeatsType = !base.ref && after.type !== 'object'
  if (before.type !== after.type) return next
  return { ...(repeatsType && base), ...next, ...narrower }
}

function describeBoth(base: Property, next: Property, schemas: Schemas): Property {
  const required = base.required || next.required
  if (base.conditional && next.conditional)
    return { ...base, required, schema: { anyOf: [base.schema, next.schema] } }
  if (next.conditional && !base.implied) return { ...base, required }
  if (base.conditional && !isUnknown(next.schema)) return { ...next, required }

  const after = resolveSchema(next.schema, schemas)
  if (isUnknown(after)) {
    const annotations = next.schema.ref ? {} : next.schema
    const implied = base.implied && next.implied
    return { ...base, required, implied, schema: { ...base.schema, ...annotations } }
  }

  const schema = { ...mergeValues(base.schema, next.schema, schemas) }
  const { readOnly, writeOnly, description } = { ...resolveSchema(base.schema, schemas), ...after }
  if (readOnly) schema.readOnly = true
  if (writeOnly) schema.writeOnly = true
  if (description) schema.description = description
  return { name: base.name, required, schema }
}

/**
 * Merging the same two properties always returns the same object. A walk over schemas that contain
 * themselves would otherwise meet a new object at each turn, and never end.
 */
function mergeProperty(base: Property, next: Property, schemas: Schemas): Property {
  if (base === next) return base
  const answers = answersTo<Property, Map<Property, Property>>(mergeProperty, schemas)
  const known = answers.get(base) ?? new Map<Property, Property>()
  if (!known.has(next)) answers.set(base, known.set(next, describeBoth(base, next, schemas)))
  return known.get(next)!
}

const mergedPropertiesOf: Question<Property[]> = /* @__PURE__ */ once((schema, schemas) => {
  const merged = new Map<string, Property>()
  for (const { properties = [] } of partsOf(schema, schemas)) {
    for (const property of properties) {
      const base = merged.get(property.name)
      merged.set(property.name, base ? mergeProperty(base, property, schemas) : property)
    }
  }
  return [...merged.values()]
})

/** The properties that every value of a schema may have, through references and `allOf`. */
export function propertiesOf(schema: Schema, schemas: Schemas): Property[] {
  const { allOf, properties = [] } = resolveSchema(schema, schemas)
  return allOf ? mergedPropertiesOf(targetOf(schema, schemas), schemas) : properties
}

/** The properties that a value may have under any alternative or condition of a schema. */
export function possibleProperties(root: Schema, schemas: Schemas): Property[] {
  const branchesIn = ({ anyOf = [], conditional = [] }: Schema): Schema[] => [
    ...anyOf,
    ...conditional,
  ]
  const below = preOrder([root], (each) => [...branchesIn(each), ...partsBelow(each, schemas)])
  return [root, ...[...below].flatMap(branchesIn)].flatMap((each) => propertiesOf(each, schemas))
}

/** One property for all that share its name in a union's members. Enums pool their values. */
function mergeVariants(variants: Property[], memberCount: number, schemas: Schemas): Property {
  const { name, schema } = variants[0]!
  const required = variants.length === memberCount && variants.every((each) => each.required)
  const enums = new Set(variants.map((each) => resolveSchema(each.schema, schemas).enum))
  if (enums.has(undefined)) return { name, schema, required }
  const pooled = { ...resolveSchema(schema, schemas), enum: [...new Set([...enums].flat())] }
  return { name, schema: pooled, required }
}

const visibleIn: Question<Property[]> = /* @__PURE__ */ once((schema, schemas) => {
  const own = propertiesOf(schema, schemas).filter(({ implied }) => !implied)
  const { anyOf, allOf = [] } = schema
  const members = anyOf ?? allOf.flatMap((part) => resolveSchema(part, schemas).anyOf ?? [])
  if (!members.length) return own
  const variants = members.flatMap((member) => visibleProperties(member, schemas))
  const byName = Map.groupBy(variants, ({ name }) => name)
  for (const { name } of own) byName.delete(name)
  const added = [...byName.values()].map((group) => mergeVariants(group, members.length, schemas))
  return [...own, ...added]
})

/** As `propertiesOf`, and for a union those of its members, optional unless all require them. */
export function visibleProperties(schema: Schema, schemas: Schemas): Property[] {
  return visibleIn(targetOf(schema, schemas), schemas)
}
