import type { Schema } from './model.ts'
import { meansTrue, type Node } from './node.ts'

type Type = Schema['type']

const BOUNDS = {
  string: ['minLength', 'maxLength'],
  number: ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'],
  array: ['minItems', 'maxItems'],
  object: ['minProperties', 'maxProperties'],
} as const

/** The keywords that limit a value without changing its type. */
export const CONSTRAINTS: ReadonlySet<string> = new Set([
  ...Object.values(BOUNDS).flat(),
  'format',
  'pattern',
  'uniqueItems',
])

const DECIMAL = /^-?\d+(?:\.\d+)?$/
const TEXT_MEDIA = /^text\/|json|xml/

/**
 * YAML reads `enum: [1, true]` as a number and a boolean even under `type: string`, and JSON
 * authors quote numbers.
 */
function coerce(value: unknown, type: Type): unknown {
  if (typeof value === 'number' || typeof value === 'boolean')
    return type === 'string' ? String(value) : value
  if (typeof value !== 'string') return value
  if (type === 'boolean') return meansTrue(value)
  const isNumeric = type === 'integer' || type === 'number'
  return isNumeric && DECIMAL.test(value) ? Number(value) : value
}

export function readBounds(node: Node, kind: keyof typeof BOUNDS): Schema {
  const schema: Schema = {}
  for (const key of BOUNDS[kind]) {
    const bound = coerce(node.raw(key), 'number')
    if (Number.isFinite(bound)) schema[key] = bound as number
  }
  // Before OpenAPI 3.1 these were flags on the plain bound.
  if (kind === 'number' && node.flag('exclusiveMinimum')) schema.exclusiveMinimum = schema.minimum
  if (kind === 'number' && node.flag('exclusiveMaximum')) schema.exclusiveMaximum = schema.maximum
  return schema
}

/** The rules of a node that leaves its type to a `$ref` or to another part of a composition. */
export function readConstraints(node: Node): Schema {
  const schema: Schema = {}
  if (!Object.keys(node.value as object).some((key) => CONSTRAINTS.has(key))) return schema
  if (node.text('format')) schema.format = node.text('format')
  if (node.text('pattern')) schema.pattern = node.text('pattern')
  if (node.flag('uniqueItems')) schema.uniqueItems = true
  const kinds = Object.keys(BOUNDS) as (keyof typeof BOUNDS)[]
  return Object.assign(schema, ...kinds.map((kind) => readBounds(node, kind)))
}

function pairNames(values: unknown[], names: unknown[], type: Type): Schema['enumNames'] {
  // Some generators give `null` a name, and some skip it.
  const named = names.length < values.length ? values.filter((value) => value !== null) : values
  return named.flatMap((value, index): [unknown, string][] => {
    const name = names[index]
    return name && typeof name === 'string' ? [[coerce(value, type), name]] : []
  })
}

/** A node's `enum` or `const`, if its values can be written as literal types. */
export function readEnum(node: Node, types: Type[]): Schema | undefined {
  const constant = node.raw('const')
  const values = constant === undefined ? node.raw('enum') : [constant]
  if (!Array.isArray(values) || !values.length || types[0] === 'array') return undefined
  if (values.some((value) => value && typeof value === 'object')) return undefined

  const type = types.length === 1 ? types[0] : undefined
  const present = values.filter((value) => value !== null)
  const listed = [...new Set(present.map((value) => coerce(value, type)))]
  if (!listed.length) return { type: 'null' }
  // YAML's `.inf` and `.nan` have no literal type.
  if (listed.some((value) => typeof value === 'number' && !Number.isFinite(value)))
    return { type: 'number' }
  const schema: Schema = { enum: listed }
  if (values.includes(null)) schema.nullable = true
  const names = node.raw('x-enum-varnames') ?? node.raw('x-enumNames')
  if (Array.isArray(names)) schema.enumNames = pairNames(values, names, type)
  return schema
}

/** A `type: string`, which is also how documents describe a file. */
export function readString(node: Node): Schema {
  const format = node.text('format')
  const encoding = node.text('contentEncoding')
  const media = node.text('contentMediaType')
  if (format === 'binary') return { type: 'binary' }
  // Documents write this both for a file of a form and for text in JSON.
  if (encoding === 'binary') return { anyOf: [{ type: 'string' }, { type: 'binary' }] }
  if (media && !encoding && !TEXT_MEDIA.test(media)) return { type: 'binary' }

  const schema: Schema = { type: 'string' }
  if (format) schema.format = format
  if (node.text('pattern')) schema.pattern = node.text('pattern')
  return { ...schema, ...readBounds(node, 'string') }
}
