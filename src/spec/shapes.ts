import type { Property, Schema } from './model.ts'

export type Schemas = Map<string, Schema>

/** Whether a schema allows any value. */
export function isUnknown(schema: Schema): boolean {
  return !(schema.ref || schema.type || schema.enum || schema.allOf || schema.anyOf)
}

function childrenOf(schema: Schema): Schema[] {
  const { allOf = [], anyOf = [], prefixItems = [], properties = [], items, additional } = schema
  return [
    ...allOf,
    ...anyOf,
    ...prefixItems,
    ...properties.map((property) => property.schema),
    ...(items ? [items] : []),
    ...(additional ? [additional] : []),
  ]
}

/** Visits a schema and all that is written inside it, without following references. */
export function walkSchema(schema: Schema, visit: (schema: Schema) => void): void {
  visit(schema)
  for (const child of childrenOf(schema)) walkSchema(child, visit)
}

export function refsIn(schema: Schema): string[] {
  const refs: string[] = []
  walkSchema(schema, ({ ref }) => ref && refs.push(ref))
  return refs
}

/** The names of the schemas that `roots` lead to, in any number of steps. */
export function reachableFrom(roots: Schema[], schemas: Schemas): Set<string> {
  const reached = new Set(roots.flatMap(refsIn))
  for (const name of reached) for (const ref of refsIn(schemas.get(name)!)) reached.add(ref)
  return reached
}

/** What a reference stands for, with the annotations that were written beside it. */
export function resolveSchema(schema: Schema, schemas: Schemas): Schema {
  let resolved = schema
  while (resolved.ref) {
    const { ref, ...annotations } = resolved
    resolved = { ...schemas.get(ref), ...annotations }
  }
  return resolved
}

/** What two parts of an `allOf` say of one value. The later narrows it, or adds to an object. */
function mergeValues(base: Schema, next: Schema, schemas: Schemas): Schema {
  const before = resolveSchema(base, schemas)
  const after = resolveSchema(next, schemas)
  const isSameRef = !!base.ref && base.ref === next.ref
  if (before.properties?.length && after.type === 'object' && !isSameRef)
    return { allOf: [base, next] }
  if (next.ref) return next
  if (before.enum && !after.enum) return base

  const repeatsType = !base.ref && before.type === after.type && after.type !== 'object'
  if (!repeatsType) return next
  return before.enum ? base : { ...base, ...next }
}

function mergeProperty(base: Property, next: Property, schemas: Schemas): Property {
  const required = base.required || next.required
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

/** The properties that every value of a schema may have, through references and `allOf`. */
export function propertiesOf(schema: Schema, schemas: Schemas): Property[] {
  const { allOf, properties = [] } = resolveSchema(schema, schemas)
  if (!allOf) return properties
  const merged = new Map<string, Property>()
  for (const property of allOf.flatMap((part) => propertiesOf(part, schemas))) {
    const base = merged.get(property.name)
    merged.set(property.name, base ? mergeProperty(base, property, schemas) : property)
  }
  return [...merged.values()]
}

export type Direction = 'request' | 'response'

/** Requests leave out `readOnly` properties, and responses `writeOnly` ones. */
export function isSentIn(direction: Direction, { schema }: Property, schemas: Schemas): boolean {
  const flag = direction === 'request' ? 'readOnly' : 'writeOnly'
  return !(schema.ref ? resolveSchema(schema, schemas) : schema)[flag]
}
