import {
  edit,
  fromParts,
  type Question,
  resolveSchema,
  type Schemas,
  schemasIn,
} from '../runtime/core/schemas/index.ts'
import type { Operation, Schema } from './model.ts'

const isDateTime: Question<boolean> = fromParts((schema, isPartDateTime, schemas) => {
  const { ref, allOf } = schema
  const { type, format } = resolveSchema(schema, schemas)
  if (allOf) return allOf.some(isPartDateTime)
  if (ref && !type) return isPartDateTime(schemas.get(ref)!)
  return type === 'string' && format === 'date-time'
})

/** For the `dates` option: sets `isDate` on each date-time, which generators then follow. */
export function markDates(operations: Operation[], schemas: Schemas): void {
  const inOperations = operations.flatMap(({ parameters, body, responses }) =>
    [...parameters, ...(body?.content ?? []), ...responses.flatMap(({ content }) => content)].map(
      ({ schema }) => schema,
    ),
  )
  const named = [...schemas.values()].flatMap((schema) => [schema, schema.subtypes ?? {}])
  // A reference to a named date stays that name.
  const isNamedDate = ({ ref }: Schema): boolean => !!ref && isDateTime(schemas.get(ref)!, schemas)
  const dates = [...schemasIn([...inOperations, ...named])].filter(
    (schema) => !isNamedDate(schema) && isDateTime(schema, schemas),
  )
  edit(schemas, () => {
    for (const schema of dates) schema.isDate = true
  })
}
