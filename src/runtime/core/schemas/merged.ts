import type { Schema } from '../schema.ts'
import { once, type Question, type Schemas } from './memory.ts'
import { narrowing } from './narrow.ts'
import { propertiesOf } from './properties.ts'
import { partsOf, resolveSchema } from './structure.ts'

/** What extends a base has its properties, but not its subtypes. */
function subtypesBehind(schema: Schema, schemas: Schemas): Schema | undefined {
  let link = schema
  while (link.ref && !link.exact && !link.subtypes) link = schemas.get(link.ref)!
  return link.subtypes
}

/** One schema for a reference or an `allOf`, with the tightest bounds. Unions are left out. */
export const mergedOf: Question<Schema> = /* @__PURE__ */ once((schema, schemas) => {
  if (!schema.ref && !schema.allOf) return schema
  const whole: Schema = {}
  for (const part of partsOf(schema, schemas)) {
    const { ref: _ref, allOf: _allOf, anyOf: _anyOf, ...own } = part
    Object.assign(whole, own, narrowing(whole, own))
  }
  if (resolveSchema(schema, schemas).allOf) whole.properties = propertiesOf(schema, schemas)
  return { ...whole, subtypes: subtypesBehind(schema, schemas) }
})

/** The unions that a value must also fit, which `mergedOf` leaves out. */
export const unionsOf: Question<Schema[]> = /* @__PURE__ */ once((schema, schemas) =>
  partsOf(schema, schemas).filter(({ anyOf }) => anyOf),
)

/** The type of a schema's values, where an enum has that of what it lists. */
export const kindOf: Question<string> = /* @__PURE__ */ once((schema, schemas) => {
  const { type, enum: values } = mergedOf(schema, schemas)
  if (!values) return type ?? 'any'
  if (values.every(Number.isInteger)) return 'integer'
  return [...new Set(values.map((value) => typeof value))].sort().join(' or ')
})
