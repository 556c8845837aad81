import {
  isSentIn,
  propertiesOf,
  resolveSchema,
  type Schemas,
} from '../../runtime/core/schemas/index.ts'
import type { Schema } from '../../spec/model.ts'

const MAX_DEPTH = 4

/** A request's value to start editing from: what is required, or else the first level. */
export function sampleOf(given: Schema, schemas: Schemas, depth = 0): unknown {
  const schema = resolveSchema(given, schemas)
  if (schema.isInt64) return String(schema.default ?? schema.minimum ?? 1)
  if (schema.default !== undefined) return schema.default
  if (schema.enum) return schema.enum[0]
  if (depth > MAX_DEPTH) return null
  const inner = (child: Schema): unknown => sampleOf(child, schemas, depth + 1)

  const sent = propertiesOf(schema, schemas).filter((each) => isSentIn('request', each, schemas))
  if (sent.length || schema.type === 'object') {
    const required = sent.filter((each) => each.required)
    const shown = required.length || depth ? required : sent
    return Object.fromEntries(shown.map(({ name, schema }) => [name, inner(schema)]))
  }
  const [first] = schema.anyOf ?? schema.allOf ?? []
  if (first) return inner(first)
  if (schema.type === 'array') return schema.prefixItems?.map(inner) ?? []
  if (schema.type === 'integer' || schema.type === 'number') return schema.minimum ?? 1
  return schema.type === 'boolean' ? false : ''
}
