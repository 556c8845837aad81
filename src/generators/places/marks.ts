import {
  type Direction,
  isSentIn,
  leadsTo,
  type Schemas,
  subtypesOf,
} from '../../runtime/core/schemas/index.ts'
import type { Schema } from '../../document/model.ts'

/** A kind of value that is converted between JSON and the app, in requests or in responses. */
export interface Mark {
  flag: 'isDate' | 'isInt64'
  direction: Direction
  /** What the names of its rules start with. */
  prefix: string
}

export const DATES: Mark = { flag: 'isDate', direction: 'response', prefix: 'dates' }
export const RECEIVED_INT64: Mark = { flag: 'isInt64', direction: 'response', prefix: 'int64' }
export const SENT_INT64: Mark = { flag: 'isInt64', direction: 'request', prefix: 'sentInt64' }

/** The schemas of the values that can be inside a value of this schema. */
function innerSchemas(schema: Schema, schemas: Schemas, direction: Direction): Schema[] {
  if (schema.ref) return [subtypesOf(schema, schemas) ?? schemas.get(schema.ref)!]
  const { allOf = [], anyOf = [], prefixItems = [], properties = [], patterns = [] } = schema
  const sent = properties.filter((property) => isSentIn(direction, property, schemas))
  const values = [...sent, ...patterns].map((holder) => holder.schema)
  const parts = [...allOf, ...anyOf, ...prefixItems, ...values, schema.items, schema.additional]
  return parts.filter((part) => !!part)
}

/** Returns the function that tells whether a value of a schema can hold a marked one, at any depth. */
export function findMarked(
  schemas: Schemas,
  { flag, direction }: Mark,
): (schema: Schema) => boolean {
  return leadsTo<Schema>(
    (schema) => schema[flag],
    (schema) => innerSchemas(schema, schemas, direction),
  )
}
