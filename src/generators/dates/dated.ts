import type { Schema } from '../../spec/model.ts'
import { isSentIn, type Schemas, subtypesOf } from '../../spec/shapes.ts'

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
  const dated = new Set<Schema>()
  const explored = new Set<Schema>()
  const users = new Map<Schema, Schema[]>()

  /** Schemas refer to each other in circles, so dates are passed up from where they are. */
  function explore(root: Schema): void {
    const queue = new Set([root])
    const found = new Set<Schema>()
    // A loop over a set also visits what is added on the way.
    for (const schema of queue) {
      if (schema.isDate || dated.has(schema)) found.add(schema)
      if (explored.has(schema)) continue
      explored.add(schema)
      for (const part of receivedParts(schema, schemas)) {
        if (!users.has(part)) users.set(part, [])
        users.get(part)!.push(schema)
        queue.add(part)
      }
    }
    for (const schema of found) {
      dated.add(schema)
      for (const user of users.get(schema) ?? []) if (!dated.has(user)) found.add(user)
    }
  }

  return (schema) => {
    if (!explored.has(schema)) explore(schema)
    return dated.has(schema)
  }
}
