import { UserError } from '../errors.ts'
import { toIntersection, toUnion } from './combine.ts'
import { LIMITS } from './limits.ts'
import type { Property, Schema } from './model.ts'
import { isRecord, type Node } from './node.ts'
import { readBounds, readEnum, readString } from './schema-values.ts'
import { isUnknown } from './shapes.ts'

export { isUnknown }

type Read = (child: Node) => Schema

/** Notes a reference for later, and returns the id that stands for its target. */
export type Refer = (ref: string, from: Node, optional?: boolean) => string

const TYPES: Record<string, Schema['type']> = {
  string: 'string',
  number: 'number',
  integer: 'integer',
  boolean: 'boolean',
  object: 'object',
  array: 'array',
  null: 'null',
  file: 'binary',
  int: 'integer',
  long: 'integer',
  float: 'number',
  double: 'number',
  bool: 'boolean',
}

const MAX_DEPTH = LIMITS.depth / 4

/** In a discriminator's mapping, anything else is a component's name. */
const LOOKS_LIKE_REFERENCE = /[#/]|\.(?:ya?ml|json)$/

function readAnnotations(node: Node): Schema {
  const schema: Schema = {}
  for (const key of ['title', 'description'] as const)
    if (node.text(key)) schema[key] = node.text(key)
  for (const key of ['deprecated', 'readOnly', 'writeOnly', 'nullable'] as const)
    if (node.flag(key)) schema[key] = true
  if (node.flag('x-nullable')) schema.nullable = true
  if (node.raw('default') !== undefined) schema.default = node.raw('default')
  return schema
}

function inferType(node: Node): Schema['type'] {
  const has = (...keys: string[]): boolean => keys.some((key) => node.raw(key) !== undefined)
  if (
    has('properties', 'additionalProperties', 'patternProperties') ||
    node.texts('required').length
  )
    return 'object'
  if (has('items', 'prefixItems')) return 'array'
  if (node.text('format') === 'binary' || has('contentMediaType')) return 'string'
}

/** The types that a node declares, or else the one that its keywords imply. */
function readTypes(node: Node): Schema['type'][] {
  const written = node.raw('type')
  // An unquoted `null` in a YAML list of types is the value, which `String` turns into the word.
  const names: unknown[] = Array.isArray(written) ? written : [written ?? '']
  const declared = names
    .map((name) => String(name).toLowerCase())
    .filter((name) => Object.hasOwn(TYPES, name))
    .map((name) => TYPES[name])
  return declared.length ? declared : [inferType(node)].filter(Boolean)
}

/** The other schemas that a node is made of: its `$ref`, `allOf`, `oneOf` and `anyOf`. */
function readParts(node: Node, refer: Refer, read: Read): Schema[] {
  const parts = node.list('allOf').map(read)
  const ref = node.text('$ref')
  if (ref !== undefined) parts.unshift({ ref: refer(ref, node) })
  for (const key of ['oneOf', 'anyOf']) {
    const members = node.list(key).map(read)
    if (members.length) parts.push(toUnion(members, readDiscriminator(node, refer)))
  }
  return parts
}

function saysMoreThanType({ enum: values, properties, additional, items }: Schema): boolean {
  return !!(values || properties?.length || additional || (items && !isUnknown(items)))
}

/**
 * Reads JSON Schema of any OpenAPI version into one spelling. It takes each version's forms in all
 * of them.
 */
export function readSchema(node: Node, refer: Refer, depth = 0): Schema {
  if (node.value === false) return { type: 'never' }
  if (!isRecord(node.value)) return {}
  if (depth > MAX_DEPTH) {
    throw new UserError(
      `The schema at ${node.place.slice(0, 200)} nests more than ${MAX_DEPTH} levels deep. ` +
        'Move its inner part to components, and use $ref.',
    )
  }
  const read: Read = (child) => readSchema(child, refer, depth + 1)
  const annotations = readAnnotations(node)
  const declared = readTypes(node)
  const types = declared.length > 1 ? declared.filter((type) => type !== 'null') : declared
  if (types.length < declared.length) annotations.nullable = true

  const parts = readParts(node, refer, read)
  const own = readEnum(node, types) ?? toUnion(types.map((type) => readTyped(node, type, read)))
  if (own.type === 'object' && !parts.some((part) => part.anyOf))
    own.discriminator = readDiscriminator(node, refer)

  // Beside a composition, a bare `type` only repeats what the members say.
  if (parts.every(isUnknown) || saysMoreThanType(own)) parts.push(own)
  if (!depth && parts.length === 1) dropStrayRequired(own)
  return { ...toIntersection(parts), ...annotations }
}

/**
 * A name in `required` that an object with other properties does not describe is usually left over
 * from an edit.
 */
function dropStrayRequired(schema: Schema): void {
  if (!schema.additional && schema.properties?.some(({ implied }) => !implied))
    schema.properties = schema.properties.filter(({ implied }) => !implied)
}

function readDiscriminator(node: Node, refer: Refer): Schema['discriminator'] {
  const source = node.get('discriminator')
  const property = node.text('discriminator') ?? source.text('propertyName')
  if (!property) return undefined
  const mapping = source
    .get('mapping')
    .entries()
    .map(([value, written]): [string, string] => {
      const target = String(written.value)
      const ref = LOOKS_LIKE_REFERENCE.test(target) ? target : `#/components/schemas/${target}`
      return [value, refer(ref, node, true)]
    })
  return { property, mapping }
}

function readTyped(node: Node, type: Schema['type'], read: Read): Schema {
  switch (type) {
    case 'string':
      return readString(node)
    case 'integer':
    case 'number':
      return { type, ...readBounds(node, 'number') }
    case 'array':
      return readArray(node, read)
    case 'object':
      return readObject(node, read)
    default:
      return { type }
  }
}

function readArray(node: Node, read: Read): Schema {
  // Older drafts write a tuple as a list under `items`.
  const prefixItems = [...node.list('prefixItems'), ...node.list('items')].map(read)
  const schema: Schema = { type: 'array', items: read(node.get('items')) }
  if (prefixItems.length) schema.prefixItems = prefixItems
  if (node.flag('uniqueItems')) schema.uniqueItems = true
  return { ...schema, ...readBounds(node, 'array') }
}

function readObject(node: Node, read: Read): Schema {
  const required = new Set(node.texts('required'))
  const properties: Property[] = node
    .get('properties')
    .entries()
    .map(([name, child]) => ({
      name,
      schema: read(child),
      required: required.delete(name) || child.raw('required') === true,
    }))
  for (const name of required) properties.push({ name, schema: {}, required: true, implied: true })

  const extra = node.raw('additionalProperties') ?? node.raw('unevaluatedProperties')
  const patterns = node.get('patternProperties').entries()
  const others = patterns.map(([, child]) => read(child))
  if (extra) others.push(read(node.get('additionalProperties')))

  const schema: Schema = { type: 'object', properties }
  if (others.length) schema.additional = toUnion(others)
  else if (extra === false) schema.additional = false
  return schema
}
