import { UserError } from '../errors.ts'
import type { Values } from '../runtime/core/operation.ts'
import { LIMITS } from './limits.ts'
import type { Property, Schema } from './model.ts'
import { isRecord, type Node } from './node.ts'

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

const BOUNDS = {
  string: ['minLength', 'maxLength'],
  number: ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'],
  array: ['minItems', 'maxItems'],
} as const

export function isUnknown(schema: Schema): boolean {
  return !(schema.ref || schema.type || schema.enum || schema.allOf || schema.anyOf)
}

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

function readBounds(node: Node, kind: keyof typeof BOUNDS): Schema {
  const schema: Schema = {}
  for (const key of BOUNDS[kind]) {
    const bound = coerce(node.raw(key), ['number'])
    if (Number.isFinite(bound)) schema[key] = bound as number
  }
  // Before OpenAPI 3.1 these were flags on the plain bound.
  if (kind === 'number' && node.flag('exclusiveMinimum')) schema.exclusiveMinimum = schema.minimum
  if (kind === 'number' && node.flag('exclusiveMaximum')) schema.exclusiveMaximum = schema.maximum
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

/** YAML reads `enum: [1, true]` as a number and a boolean even under `type: string`, and JSON authors quote numbers. */
function coerce(value: unknown, types: Schema['type'][]): unknown {
  if (types.length !== 1) return value
  if (types[0] === 'string' && (typeof value === 'number' || typeof value === 'boolean'))
    return String(value)
  if (types[0] === 'boolean' && typeof value === 'string') return /^(?:true|yes|on)$/i.test(value)
  return (types[0] === 'integer' || types[0] === 'number') &&
    typeof value === 'string' &&
    /^-?\d+(?:\.\d+)?$/.test(value)
    ? Number(value)
    : value
}

/** Reads JSON Schema of any OpenAPI version into one spelling. It takes each version's forms in all of them. */
export function readSchema(node: Node, refer: Refer, depth = 0): Schema {
  if (node.value === false) return { type: 'never' }
  if (!isRecord(node.value)) return {}
  if (depth > LIMITS.depth / 4) {
    throw new UserError(
      `The schema at ${node.place.slice(0, 200)} nests more than ${LIMITS.depth / 4} levels deep. Move its inner part to components, and use $ref.`,
    )
  }
  const read = (child: Node): Schema => readSchema(child, refer, depth + 1)
  const annotations = readAnnotations(node)

  // An unquoted `null` in a YAML list of types is the value, not the word.
  const declared = [node.raw('type')]
    .flat()
    .map((type) =>
      type === null && Array.isArray(node.raw('type')) ? 'null' : String(type).toLowerCase(),
    )
    .filter((type) => Object.hasOwn(TYPES, type))
    .map((type) => TYPES[type])
  const types = declared.length
    ? declared.filter((type) => type !== 'null' || declared.length === 1)
    : [inferType(node)].filter(Boolean)
  if (types.length < declared.length) annotations.nullable = true

  const parts = node.list('allOf').map(read)
  const ref = node.text('$ref')
  if (ref !== undefined) parts.unshift({ ref: refer(ref, node) })
  for (const key of ['oneOf', 'anyOf']) {
    const members = node.list(key).map(read)
    if (members.length) parts.push(toUnion(members, readDiscriminator(node, refer)))
  }

  const values = 'const' in node.value ? [node.value.const] : node.raw('enum')
  const own =
    Array.isArray(values) &&
    values.length &&
    values.every((value) => !value || typeof value !== 'object') &&
    types[0] !== 'array'
      ? readEnum(values, types)
      : toUnion(types.map((type) => readTyped(node, type, read)))
  if (own.type === 'object' && !parts.some((part) => part.anyOf))
    own.discriminator = readDiscriminator(node, refer)

  // Beside a composition, a bare `type` only repeats what the members say.
  const adds =
    own.enum || own.properties?.length || own.additional || (own.items && !isUnknown(own.items))
  if (parts.every(isUnknown) || adds) parts.push(own)
  if (!depth && parts.length === 1) dropStrayRequired(own)
  return { ...toIntersection(parts), ...annotations }
}

/** A name in `required` that an object with other properties does not describe is usually left over from an edit. */
function dropStrayRequired(schema: Schema): void {
  if (!schema.additional && schema.properties?.some(({ implied }) => !implied))
    schema.properties = schema.properties.filter(({ implied }) => !implied)
}

function readEnum(values: unknown[], types: Schema['type'][]): Schema {
  const listed = [
    ...new Set(values.filter((value) => value !== null).map((value) => coerce(value, types))),
  ]
  if (!listed.length) return { type: 'null' }
  if (listed.some((value) => typeof value === 'number' && !Number.isFinite(value)))
    return { type: 'number' }
  return values.includes(null) ? { enum: listed, nullable: true } : { enum: listed }
}

function toUnion(members: Schema[], discriminator?: Schema['discriminator']): Schema {
  const values = members.filter((member) => member.type !== 'null')
  if (!values.length) return members[0] ?? {}
  const nullable = values.length < members.length ? { nullable: true } : undefined
  if (values.length === 1 && !discriminator) return { ...values[0], ...nullable }
  // A list of constants is how 3.1 writes an enum whose values have titles.
  if (values.every((member) => member.enum && !member.nullable))
    return { enum: [...new Set(values.flatMap((member) => member.enum!))], ...nullable }
  return { anyOf: values, ...nullable, ...(discriminator && { discriminator }) }
}

function toIntersection(parts: Schema[]): Schema {
  const described = parts.filter((part) => !isUnknown(part))
  const annotations: Schema = Object.assign({}, ...parts.filter(isUnknown))
  return { ...(described.length > 1 ? { allOf: described } : described[0]), ...annotations }
}

function readDiscriminator(node: Node, refer: Refer): Schema['discriminator'] {
  const source = node.get('discriminator')
  const property = node.text('discriminator') ?? source.text('propertyName')
  if (!property) return undefined
  const mapping = Object.entries(
    isRecord(source.raw('mapping')) ? (source.raw('mapping') as Values) : {},
  ).map(([value, target]): [string, string] => [
    value,
    refer(
      /[#/]|\.(?:ya?ml|json)$/.test(String(target))
        ? String(target)
        : `#/components/schemas/${target}`,
      node,
      true,
    ),
  ])
  return { property, mapping }
}

function readTyped(node: Node, type: Schema['type'], read: (node: Node) => Schema): Schema {
  const format = node.text('format')
  switch (type) {
    case 'string': {
      // Documents write this both for a file of a form and for text in JSON.
      if (node.text('contentEncoding') === 'binary' && format !== 'binary')
        return { anyOf: [{ type }, { type: 'binary' }] }
      const media = node.text('contentMediaType')
      const binary =
        format === 'binary' ||
        (media && !node.text('contentEncoding') && !/^text\/|json|xml/.test(media))
      return binary
        ? { type: 'binary' }
        : {
            type,
            ...(format && { format }),
            ...(node.text('pattern') && { pattern: node.text('pattern') }),
            ...readBounds(node, 'string'),
          }
    }
    case 'integer':
    case 'number':
      return { type, ...readBounds(node, 'number') }
    case 'array': {
      const prefixItems = [...node.list('prefixItems'), ...node.list('items')].map(read)
      return {
        type,
        items: read(node.get('items')),
        ...(prefixItems.length && { prefixItems }),
        ...(node.flag('uniqueItems') && { uniqueItems: true }),
        ...readBounds(node, 'array'),
      }
    }
    case 'object':
      return readObject(node, read)
    default:
      return { type }
  }
}

function readObject(node: Node, read: (node: Node) => Schema): Schema {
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
  const others = [
    ...node
      .get('patternProperties')
      .entries()
      .map(([, child]) => read(child)),
    ...(extra ? [read(node.get('additionalProperties'))] : []),
  ]
  return {
    type: 'object',
    properties,
    ...(others.length ? { additional: toUnion(others) } : extra === false && { additional: false }),
  }
}
