import type { Property, Schema } from './model.ts'

export type Schemas = Map<string, Schema>

/** Whether a schema allows any value. */
export function isUnknown(schema: Schema): boolean {
  const { ref, type, enum: values, allOf, anyOf, dynamicRef } = schema
  return !(ref || type || values || allOf || anyOf || dynamicRef)
}

export function childrenOf(schema: Schema): Schema[] {
  const { allOf = [], anyOf = [], prefixItems = [], properties = [] } = schema
  const children = [...allOf, ...anyOf, ...prefixItems, ...properties.map(({ schema }) => schema)]
  const { items, additional, keys, patterns, conditional, dynamicAnchors } = schema
  if (items) children.push(items)
  if (additional) children.push(additional)
  if (keys) children.push(keys)
  if (patterns) children.push(...patterns.map(({ schema }) => schema))
  if (conditional) children.push(...conditional)
  if (dynamicAnchors) children.push(...dynamicAnchors.map(([, bound]) => bound))
  return children
}

/** The references that make up a schema itself, as opposed to those of its properties and items. */
export function ingredients(schema: Schema): Schema[] {
  return schema.ref
    ? [schema]
    : [...(schema.allOf ?? []), ...(schema.anyOf ?? [])].flatMap(ingredients)
}

/** The union that a reference stands for, if it names a base with a discriminator. */
export function subtypesOf({ ref, exact }: Schema, schemas: Schemas): Schema | undefined {
  return ref && !exact ? schemas.get(ref)!.subtypes : undefined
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
  const reached = new Set<string>()
  // A loop over a set also visits what is added on the way.
  const queue = new Set(roots)
  for (const root of queue) {
    walkSchema(root, (schema) => {
      if (!schema.ref) return
      reached.add(schema.ref)
      queue.add(schemas.get(schema.ref)!)
      const subtypes = subtypesOf(schema, schemas)
      if (subtypes) queue.add(subtypes)
    })
  }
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
  return repeatsType ? { ...base, ...next } : next
}

function mergeProperty(base: Property, next: Property, schemas: Schemas): Property {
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
