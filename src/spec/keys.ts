import { type Schemas, valuesOf } from '../runtime/core/schemas/index.ts'
import type { Schema } from './model.ts'

/** Where `propertyNames` lists the keys, they become the only properties. */
export function settleKeys(schema: Schema, schemas: Schemas): void {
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
