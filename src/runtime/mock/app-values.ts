import { parseDateTime } from '../core/dates.ts'
import { isContainer, isDigits, mapValues, toDigits, type Values } from '../core/values.ts'
import { createTag, parseTagged, untag } from '../core/int64/json.ts'
import type { Schema } from '../core/schema.ts'
import { membersOf, type Shape, stated } from '../core/schemas/index.ts'
import type { Maker } from './values/maker.ts'

// With the `int64` option the mock keeps such an integer as a number while that is exact, and else
// as its digits. A check takes both.

type Convert = (scalar: string | number, shape: Shape, path: string[]) => unknown

/** A copy of a value, in which each text and number has been through `convert`. */
function mapScalars(
  maker: Maker,
  schemas: Schema[],
  value: unknown,
  convert: Convert,
  path: string[] = [],
): unknown {
  const isScalar = typeof value === 'string' || typeof value === 'number'
  if (!isScalar && !isContainer(value)) return value
  const fitting = maker
    .shapeOf(schemas)
    .unions.map(
      ({ anyOf }) =>
        anyOf!.find((member) => maker.fitsLoosely(member, value)) ?? nearest(maker, anyOf!, value),
    )
  const shape = maker.shapeOf([...schemas, ...fitting])
  if (isScalar) return convert(value, shape, path)
  if (Array.isArray(value)) {
    const at = (index: number): Schema[] =>
      shape.parts.flatMap(({ prefixItems, items }) => prefixItems?.[index] ?? items ?? [])
    return value.map((item, index) =>
      mapScalars(maker, at(index), item, convert, [...path, String(index)]),
    )
  }
  const members = membersOf(shape)
  const others = stated(shape, 'additional').filter((schema) => schema !== false)
  return mapValues(value as Values, (item, key) =>
    mapScalars(maker, members.get(key)?.schemas ?? others, item, convert, [...path, key]),
  )
}

/** What fits no member as a reply may be a request, which lacks `readOnly` properties. */
function nearest(maker: Maker, members: Schema[], value: unknown): Schema {
  return members.find((member) => !maker.issuesOf(member, value, 'request').length) ?? {}
}

export function isInt64(shape: Shape): boolean {
  return stated(shape, 'isInt64').length > 0
}

const int64AsText: Convert = (scalar, shape) =>
  Number.isInteger(scalar) && isInt64(shape) ? toDigits(scalar as number) : scalar

/** A copy of a reply's data, with the Dates and int64 strings that a handler's types promise. */
export function toAppReply(maker: Maker, schema: Schema, data: unknown): unknown {
  return mapScalars(maker, [schema], data, (scalar, shape, path) => {
    if (typeof scalar === 'number') return int64AsText(scalar, shape, path)
    return (stated(shape, 'isDate').length && parseDateTime(scalar)) || scalar
  })
}

/** The same for a part of a request, in which a date may be text. */
export function toAppRequest(maker: Maker, schema: Schema | undefined, value: unknown): unknown {
  return maker.dialect.int64 && schema ? mapScalars(maker, [schema], value, int64AsText) : value
}

/** `value` was parsed from `json`. This gives each int64 back the digits that it lost then. */
export function withAllDigits(
  maker: Maker,
  schema: Schema | undefined,
  value: unknown,
  json: string,
): unknown {
  if (!maker.dialect.int64 || !schema) return value
  const tag = createTag()
  const [tagged, count] = parseTagged(json, tag, JSON.parse)
  if (!count) return value
  return mapScalars(maker, [schema], value, (scalar, shape, path) => {
    if (typeof scalar === 'string' || Number.isSafeInteger(scalar) || !isInt64(shape)) return scalar
    const exact = path.reduce((holder, key) => (holder as Values)[key], tagged)
    return typeof exact === 'string' ? exact.slice(tag.length) : scalar
  })
}

/** JSON in which each int64 is a number. */
export function toWireJson(maker: Maker, schema: Schema | undefined, data: unknown): string {
  if (!maker.dialect.int64 || !schema) return JSON.stringify(data)
  const tag = createTag()
  const tagged = mapScalars(maker, [schema], JSON.parse(JSON.stringify(data)), (scalar, shape) =>
    isDigits(scalar) && isInt64(shape) ? tag + scalar : scalar,
  )
  return untag(JSON.stringify(tagged), tag)
}
