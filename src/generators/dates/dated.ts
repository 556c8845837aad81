import { isSentIn, leadsTo, type Schemas, subtypesOf } from '../../runtime/core/schemas/index.ts'
import type { Schema } from '../../spec/model.ts'

/** What the values in a reply of this schema are described by. */
function receivedParts(schema: Schema, schemas: Schemas): Schema[] {
  if (schema.ref) return [subtypesOf(schema, schemas) ?? schemas.get(schema.ref)!]
  const { allOf = [], anyOf = [], prefixItems = [], properties = [], patterns = [] } = schema
  const received = properties.filter((property) => isSentIn('response', property, schemas))
  const values = [...received, ...patterns].map((holder) => holder.schema)
  const parts = [...allOf, ...anyOf, ...prefixItems, ...values, schema.items, schema.additional]
  return parts.filter((part) => !!part)
}

/** Returns the function that tells whether a reply of a schema can have a date, at any depth. */
export function findDated(schemas: Schemas): (schema: Schema) => boolean {
  return leadsTo<Schema>(
    ({ isDate }) => isDate,
    (schema) => receivedParts(schema, schemas),
  )
}
