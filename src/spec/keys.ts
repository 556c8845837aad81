import type { Schema } from './model.ts'
import { resolveSchema, type Schemas } from './shapes.ts'

/** Every value of a schema, where it lists them. */
function valuesOf(schema: Schema, schemas: Schemas): unknown[] | undefined {
  const { enum: values, anyOf, allOf } = resolveSchema(schema, schemas)
  if (allOf) return allOf.map((part) => valuesOf(part, schemas)).findLast(Boolean)
  if (!anyOf) return values
  const lists = anyOf.map((member) => valuesOf(member, schemas))
  return lists.every(Boolean) ? lists.flat() : undefined
}

/** Where `propertyNames` lists the keys, they become the only properties. */
export function settleKeys(schema: Schema, schemas: Schemas): void {
  const values = valuesOf(schema.keys!, schemas)
  if (!values || schema.additional === false) return
  const own = schema.properties ?? []
  const value = schema.additional ?? {}
  const names = new Set([...own.map(({ name }) => name), ...values.map(String)])
  schema.properties = [...names].map((name) => {
    const declared = own.find((property) => property.name === name)
    if (declared && !declared.implied) return declared
    return { name, schema: value, required: !!declared?.required }
  })
  schema.additional = false
  delete schema.patterns
}
