import {
  edit,
  fromParts,
  partsBelow,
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

function allSchemas(operations: Operation[], schemas: Schemas): Schema[] {
  const inOperations = operations.flatMap(({ parameters, body, responses }) =>
    [...parameters, ...(body?.content ?? []), ...responses.flatMap(({ content }) => content)].map(
      ({ schema }) => schema,
    ),
  )
  const named = [...schemas.values()].flatMap((schema) => [schema, schema.subtypes ?? {}])
  return [...schemasIn([...inOperations, ...named])]
}

/** For the `dates` option: sets `isDate` on each date-time, which generators then follow. */
export function markDates(operations: Operation[], schemas: Schemas): void {
  // A reference to a named date stays that name.
  const isNamedDate = ({ ref }: Schema): boolean => !!ref && isDateTime(schemas.get(ref)!, schemas)
  const dates = allSchemas(operations, schemas).filter(
    (schema) => !isNamedDate(schema) && isDateTime(schema, schemas),
  )
  edit(schemas, () => {
    for (const schema of dates) schema.isDate = true
  })
}

/** A composition may have the type in one part and the format in another. */
const integerFacts: Question<{ isInteger: boolean; isWide: boolean; isListed: boolean }> =
  fromParts((schema, factsOf, schemas) => {
    const parts = partsBelow(schema, schemas).map(factsOf)
    return {
      isInteger: schema.type === 'integer' || parts.some(({ isInteger }) => isInteger),
      isWide: /^u?int64$/.test(schema.format ?? '') || parts.some(({ isWide }) => isWide),
      isListed: !!schema.enum || parts.some(({ isListed }) => isListed),
    }
  })

/** For the `int64` option: sets `isInt64` on each such integer. An enum keeps its numbers. */
export function markInt64(operations: Operation[], schemas: Schemas): void {
  const integers = allSchemas(operations, schemas).filter((schema) => {
    const { isInteger, isWide, isListed } = integerFacts(schema, schemas)
    return isInteger && isWide && !isListed
  })
  edit(schemas, () => {
    for (const schema of integers) schema.isInt64 = true
  })
}
