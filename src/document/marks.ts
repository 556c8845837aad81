import {
  edit,
  fromParts,
  partsBelow,
  type Question,
  resolveSchema,
  type Schemas,
  schemasIn,
} from '../runtime/core/schemas/index.ts'
import type { Operation, Parameter, Schema } from './model.ts'
import { suggest } from '../errors.ts'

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

function isNamed({ name, in: location }: Parameter, wanted: string): boolean {
  return location === 'header' ? name.toLowerCase() === wanted.toLowerCase() : name === wanted
}

/** For the `provided` option: a call may leave these out, though the API still requires them. */
export function markProvided(
  operations: Operation[],
  names: readonly string[],
  warn: (message: string) => void,
): void {
  const all = operations.flatMap(({ parameters }) => parameters)
  const candidates = all.filter((each) => each.in === 'query' || each.in === 'header')
  for (const name of names) {
    const named = candidates.filter((parameter) => isNamed(parameter, name))
    for (const parameter of named.filter(({ required }) => required))
      Object.assign(parameter, { required: false, provided: true })
    if (named.length) continue
    const advice = all.some((parameter) => isNamed(parameter, name))
      ? ' Nothing can supply a path value or a cookie, so remove it.'
      : suggest(name, [...new Set(candidates.map((each) => each.name))]) || ' Remove it.'
    warn(`"provided" has "${name}", which is no operation's query parameter or header.${advice}`)
  }
}
