import { settleConditionals } from './conditionals.ts'
import { type Origins, tagMembers } from './discriminators.ts'
import { settleKeys } from './keys.ts'
import type { Schema } from './model.ts'
import { ingredients, propertiesOf, resolveSchema, type Schemas, walkSchema } from './shapes.ts'
import { findFamily, joinDiscriminators, settleSubtypes } from './subtypes.ts'
import type { UntypedKeywords } from './untyped.ts'

function replace(schema: Schema, next: Schema): void {
  for (const key of Object.keys(schema) as (keyof Schema)[]) Reflect.deleteProperty(schema, key)
  Object.assign(schema, next)
}

function isMadeOf(name: string, wanted: string, schemas: Schemas): boolean {
  const seen = new Set([name])
  for (const current of seen) {
    for (const { ref } of ingredients(schemas.get(current)!)) {
      if (ref === wanted) return true
      seen.add(ref!)
    }
  }
  return false
}

/**
 * A parent may list its children in `oneOf` while they extend it with `allOf`, which is a circle.
 * What the children mean to extend is the parent's own properties.
 */
function inlineParents(schemas: Schemas): void {
  const isParentOf = (child: string, { ref }: Schema): boolean => {
    if (!ref) return false
    const { anyOf, allOf = [] } = schemas.get(ref)!
    const isUnion = !!anyOf || allOf.some((part) => part.anyOf)
    return isUnion && isMadeOf(ref, child, schemas)
  }
  const parents = [...schemas].flatMap(([name, { allOf = [] }]) =>
    allOf.filter((part) => isParentOf(name, part)),
  )
  for (const parent of parents) {
    const own = schemas.get(parent.ref!)!.allOf?.filter(({ anyOf }) => !anyOf) ?? []
    replace(parent, own.length ? { allOf: own } : { type: 'object', properties: [] })
  }
}

/** A schema that is made of itself says nothing by that, and TypeScript would refuse it. */
function cutCircles(schemas: Schemas): void {
  for (const [name, schema] of schemas) {
    for (const part of ingredients(schema)) {
      const isCircular = part.ref && (part.ref === name || isMadeOf(part.ref, name, schemas))
      if (isCircular) replace(part, schema.anyOf?.includes(part) ? { type: 'never' } : {})
    }
  }
}

/** The objects that a schema is made of, or nothing if any part is not an object. */
function plainObjects(schema: Schema, schemas: Schemas): Schema[] | undefined {
  const resolved = resolveSchema(schema, schemas)
  if (!resolved.allOf) return resolved.type === 'object' ? [resolved] : undefined
  const parts = resolved.allOf.map((part) => plainObjects(part, schemas))
  return parts.every(Boolean) ? (parts.flat() as Schema[]) : undefined
}

/**
 * An `allOf` of objects is one object. Only outermost schemas are merged, since an inner one could
 * contain itself.
 */
function flatten(schema: Schema, schemas: Schemas): void {
  const parts = schema.allOf && plainObjects(schema, schemas)
  if (!parts) return
  const { additional, patterns } = parts.findLast((part) => part.additional) ?? {}
  schema.properties = propertiesOf(schema, schemas).filter(({ implied }) => !implied || additional)
  schema.type = 'object'
  if (additional) schema.additional = additional
  if (patterns) schema.patterns = patterns
  for (const part of parts.toReversed()) {
    if (part.keys) schema.keys ??= part.keys
    for (const bound of ['minProperties', 'maxProperties'] as const)
      if (part[bound] !== undefined) schema[bound] ??= part[bound]
  }
  delete schema.allOf
}

/**
 * `required` may name a property that another part of the `allOf` describes. If that part makes it
 * `readOnly`, requests must not require it, so the flag is copied. The same goes for `writeOnly`.
 */
function inheritVisibility(schema: Schema, schemas: Schemas): void {
  const implied = schema
    .allOf!.flatMap((part) => part.anyOf ?? part)
    .flatMap((part) => part.properties ?? [])
    .filter((property) => property.implied)
  if (!implied.length) return
  const described = propertiesOf(schema, schemas)
  for (const property of implied) {
    const source = described.find(({ name }) => name === property.name)
    const { readOnly, writeOnly } = resolveSchema(source?.schema ?? {}, schemas)
    if (readOnly) property.schema.readOnly = true
    if (writeOnly) property.schema.writeOnly = true
  }
}

/**
 * Settles what only shows once every reference is known. `roots` are the schemas written inside
 * operations.
 */
export function settleCompositions(
  schemas: Schemas,
  roots: Schema[],
  origins: Origins,
  untyped: UntypedKeywords,
): void {
  joinDiscriminators(schemas)
  inlineParents(schemas)
  cutCircles(schemas)
  const outermost = [...schemas.values(), ...roots]
  const family = findFamily(schemas, origins)
  settleConditionals(outermost, schemas)
  for (const schema of outermost) flatten(schema, schemas)
  for (const root of outermost) {
    walkSchema(root, (schema) => {
      const { anyOf, discriminator } = schema
      if (anyOf && discriminator) tagMembers(schema, schemas, origins)
      else if (discriminator?.mapping.length) untyped.add('discriminator', discriminator)
      if (schema.allOf) inheritVisibility(schema, schemas)
      if (schema.keys) settleKeys(schema, schemas)
      delete schema.discriminator
    })
  }
  settleSubtypes(family, outermost, schemas, origins, untyped)
}
