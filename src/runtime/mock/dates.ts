import { parseDateTime } from '../core/dates/parse.ts'
import type { Schema } from '../core/schema.ts'
import { membersOf, stated } from '../core/schemas/index.ts'
import { isPlainObject, mapValues } from '../core/values.ts'
import type { Maker } from './values/maker.ts'

/** A copy of a value. With the `dates` option, it has the Dates that a handler's types promise. */
export function copyWithDates(maker: Maker, schemas: Schema[], value: unknown): unknown {
  if (typeof value !== 'string' && !Array.isArray(value) && !isPlainObject(value)) return value
  const fitting = maker
    .shapeOf(schemas)
    .unions.map(({ anyOf }) => anyOf!.find((member) => maker.fitsLoosely(member, value)) ?? {})
  const shape = maker.shapeOf([...schemas, ...fitting])
  if (typeof value === 'string')
    return (stated(shape, 'isDate').length && parseDateTime(value)) || value
  if (Array.isArray(value)) {
    const at = (index: number): Schema[] =>
      shape.parts.flatMap(({ prefixItems, items }) => prefixItems?.[index] ?? items ?? [])
    return value.map((item, index) => copyWithDates(maker, at(index), item))
  }
  const members = membersOf(shape)
  const others = stated(shape, 'additional').filter((schema) => schema !== false)
  return mapValues(value, (item, key) =>
    copyWithDates(maker, members.get(key)?.schemas ?? others, item),
  )
}
