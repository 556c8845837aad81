import type { Operation, Schema } from './model.ts'
import { resolveSchema, type Schemas, walkSchema } from './shapes.ts'

function isDateTime(schema: Schema, schemas: Schemas): boolean {
  const { type, format, allOf } = resolveSchema(schema, schemas)
  if (allOf) return allOf.some((part) => isDateTime(part, schemas))
  return type === 'string' && format === 'date-time'
}

/** For the `dates` option: sets `isDate` on each date-time, which generators then follow. */
export function markDates(operations: Operation[], schemas: Schemas): void {
  const inOperations = operations.flatMap(({ parameters, body, responses }) =>
    [...parameters, ...(body?.content ?? []), ...responses.flatMap(({ content }) => content)].map(
      ({ schema }) => schema,
    ),
  )
  const named = [...schemas.values()].flatMap((schema) => [schema, schema.subtypes ?? {}])
  for (const root of [...inOperations, ...named]) {
    walkSchema(root, (schema) => {
      // A reference to a named date stays that name.
      const isNamedDate = !!schema.ref && isDateTime({ ref: schema.ref }, schemas)
      if (!isNamedDate && isDateTime(schema, schemas)) schema.isDate = true
    })
  }
}
