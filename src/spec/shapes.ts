import type { Property, Schema } from './model.ts'

export type Schemas = Map<string, Schema>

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

function mergeProperty(base: Property, next: Property, schemas: Schemas): Property {
  const [before, after] = [base, next].map(({ schema }) => resolveSchema(schema, schemas)) as [
    Schema,
    Schema,
  ]
  const required = base.required || next.required
  const { readOnly, writeOnly, description } = { ...before, ...after }
  const inherited = {
    ...(readOnly && { readOnly }),
    ...(writeOnly && { writeOnly }),
    ...(description && { description }),
  }
  const describes = after.type || after.enum || after.allOf || after.anyOf
  if (!describes)
    return {
      ...base,
      required,
      implied: base.implied && next.implied,
      schema: { ...base.schema, ...(next.schema.ref ? {} : next.schema) },
    }

  // A later part narrows a value, but adds to an object.
  const extendsObject =
    before.properties?.length &&
    after.type === 'object' &&
    !(base.schema.ref && base.schema.ref === next.schema.ref)
  if (extendsObject)
    return {
      name: base.name,
      required,
      schema: { allOf: [base.schema, next.schema], ...inherited },
    }
  const repeatsType =
    (before.enum && !after.enum && !next.schema.ref) ||
    (before.type === after.type && !next.schema.ref && !base.schema.ref && after.type !== 'object')
  const schema = !repeatsType
    ? next.schema
    : before.enum
      ? base.schema
      : { ...base.schema, ...next.schema }
  return { name: base.name, required, schema: { ...schema, ...inherited } }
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
