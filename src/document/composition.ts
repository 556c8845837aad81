import {
  depthOf,
  edit,
  preOrder,
  propertiesOf,
  resolveSchema,
  type Schemas,
  schemasIn,
  valuesOf,
} from '../runtime/core/schemas/index.ts'
import { cutCircles, inlineParents } from './circles.ts'
import { settleConditionals } from './conditionals.ts'
import { type Origins, tagMembers } from './discriminators.ts'
import type { Schema } from './model.ts'
import { refuseCopies, refuseDeepCompositions, refuseRepetition } from './schema-limits.ts'
import { findFamily, joinDiscriminators, settleSubtypes } from './subtypes.ts'
import type { UntypedKeywords } from './untyped.ts'

/** Where `propertyNames` lists the keys, they become the only properties. */
function settleKeys(schema: Schema, schemas: Schemas): void {
  const values = valuesOf(schema.keys!, schemas)
  if (!values || schema.additional === false) return
  const own = new Map(schema.properties?.map((property) => [property.name, property]))
  const value = schema.additional ?? {}
  const names = new Set([...own.keys(), ...values.map(String)])
  schema.properties = [...names].map((name) => {
    const declared = own.get(name)
    if (declared && !declared.implied) return declared
    return { name, schema: value, required: !!declared?.required }
  })
  schema.additional = false
  delete schema.patterns
}

/**
 * Merging copies what is inherited, which grows with the square of a chain's length. Beyond this
 * many references an `allOf` stays an intersection.
 */
const MAX_MERGED_DEPTH = 32

/** The objects that a schema is made of, or nothing if any part is not an object. */
function plainObjects(schema: Schema, schemas: Schemas): Schema[] | undefined {
  const edgesOf = (part: Schema): Schema[] => resolveSchema(part, schemas).allOf ?? []
  const parts = [...preOrder([schema], edgesOf)]
    .map((part) => resolveSchema(part, schemas))
    .filter(({ allOf }) => !allOf)
  return parts.every(({ type }) => type === 'object') ? parts : undefined
}

/**
 * An `allOf` of objects is one object. Only outermost schemas are merged, since an inner one could
 * contain itself.
 */
function flatten(schema: Schema, schemas: Schemas): void {
  const parts = plainObjects(schema, schemas)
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
  const described = new Map(propertiesOf(schema, schemas).map((each) => [each.name, each]))
  for (const property of implied) {
    const source = described.get(property.name)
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
  edit(schemas, () => {
    joinDiscriminators(schemas)
    inlineParents(schemas)
    cutCircles(schemas)
  })
  refuseDeepCompositions(schemas)
  const outermost = [...schemas.values(), ...roots]
  const shallow = outermost.filter((each) => depthOf(each, schemas).references <= MAX_MERGED_DEPTH)

  edit(schemas, () => {
    const family = findFamily(schemas, origins)
    settleConditionals(outermost, schemas)
    let copied = 0
    for (const schema of shallow.filter(({ allOf }) => allOf)) {
      flatten(schema, schemas)
      refuseCopies((copied += schema.properties?.length ?? 0))
    }
    for (const schema of schemasIn(outermost)) {
      const { anyOf, discriminator } = schema
      if (anyOf && discriminator) tagMembers(schema, schemas, origins)
      else if (discriminator?.mapping.length) untyped.add('discriminator', discriminator)
      if (schema.allOf) inheritVisibility(schema, schemas)
      if (schema.keys) settleKeys(schema, schemas)
      if (discriminator) delete schema.discriminator
    }
    settleSubtypes(family, outermost, schemas, origins, untyped)
  })
  refuseRepetition(outermost)
}
