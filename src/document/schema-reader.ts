import { UserError } from '../errors.ts'
import { isUnknown } from '../runtime/core/schemas/index.ts'
import { toIntersection, toUnion } from './combine.ts'
import { readConditional } from './conditionals.ts'
import { readSchemaExamples } from './examples.ts'
import { LIMITS } from './limits.ts'
import type { Schema } from './model.ts'
import { isRecord, type Node } from './node.ts'
import { type Read, readArray, readObject } from './schema-collections.ts'
import { readBounds, readConstraints, readEnum, readString } from './schema-values.ts'
import type { UntypedKeywords } from './untyped.ts'

/** Notes a reference for later, and returns the id that stands for its target. */
export type Refer = (ref: string, from: Node, optional?: boolean) => string

/** What reading a schema reports to. */
export interface Reading {
  refer: Refer
  untyped: UntypedKeywords
  /** Whether any schema has a `$dynamicRef` or a `$dynamicAnchor`. */
  isDynamic: boolean
  /** Also keeps what only the mock needs. */
  forMock?: boolean
  /** Also keeps the format of 64-bit integers. */
  forInt64?: boolean
}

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

/** The keywords by which a schema involves others, or says what no type can. */
const COMPOSING = new Set([
  ...['$ref', '$dynamicRef', '$recursiveRef', '$dynamicAnchor', '$defs', 'discriminator'],
  ...['allOf', 'oneOf', 'anyOf', 'not', 'then', 'else'],
  ...['dependencies', 'dependentSchemas', 'dependentRequired'],
])

/** In a discriminator's mapping, anything else is a component's name. */
const LOOKS_LIKE_REFERENCE = /[#/]|\.(?:ya?ml|json)$/

/** The name after the `#` of a reference, unless that is a pointer. */
const ANCHOR = /#([^/]+)$/

/** What a database works out for a column, as in `now()`, `nextval('ids')` or `CURRENT_DATE`. */
const SQL_EXPRESSION =
  /^(?:[\w.]+\((?:|'.*)\)|[\w.]*\(.*(?:\(\)|::|CURRENT_).*\)|CURRENT_[A-Z]+)(?:::[\w ]+)?$/

/** Such a default is no value: sent back, it would be stored as text or refused. */
function isComputed(node: Node): boolean {
  return SQL_EXPRESSION.test(node.text('default')?.slice(0, 200) ?? '')
}

function readAnnotations(node: Node): Schema {
  const schema: Schema = {}
  for (const key of ['title', 'description'] as const)
    if (node.text(key)) schema[key] = node.text(key)
  for (const key of ['deprecated', 'readOnly', 'writeOnly', 'nullable'] as const)
    if (node.flag(key)) schema[key] = true
  if (node.flag('x-nullable')) schema.nullable = true
  if (node.raw('default') !== undefined && !isComputed(node)) schema.default = node.raw('default')
  return schema
}

function inferType(node: Node): Schema['type'] {
  const has = (...keys: string[]): boolean => keys.some((key) => node.raw(key) !== undefined)
  const describesKeys =
    has('properties', 'additionalProperties', 'patternProperties', 'propertyNames') ||
    isRecord(node.raw('unevaluatedProperties'))
  if (describesKeys || node.texts('required').length) return 'object'
  if (has('items', 'prefixItems') || isRecord(node.raw('unevaluatedItems'))) return 'array'
  if (node.text('format') === 'binary' || has('contentMediaType')) return 'string'
}

/** The types that a node declares, or else the one that its keywords imply. */
function readTypes(node: Node, { untyped }: Reading): Schema['type'][] {
  const written = node.raw('type')
  if (typeof written === 'string' && Object.hasOwn(TYPES, written)) return [TYPES[written]]
  // An unquoted `null` in a YAML list of types is the value, which `String` turns into the word.
  const names: unknown[] = Array.isArray(written) ? written : [written ?? '']
  const declared = names
    .map((name) => String(name).trim().toLowerCase())
    .filter((name) => Object.hasOwn(TYPES, name))
    .map((name) => TYPES[name])
  if (written && written !== 'any' && declared.length < names.length) untyped.add('type', node)
  return declared.length ? declared : [inferType(node)].filter(Boolean)
}

function readDynamicRef(node: Node, reading: Reading): Schema[] {
  const ref = node.text('$dynamicRef')
  if (ref === undefined) return []
  const name = ANCHOR.exec(ref)?.[1]
  if (!name) return [{ ref: reading.refer(ref, node) }]
  reading.isDynamic = true
  return [{ dynamicRef: { name, place: node.place } }]
}

/** What a node binds dynamic references to: itself, or its `$defs`. */
function readDynamicAnchors(node: Node, reading: Reading, read: Read): [string, Schema][] {
  const definitions = node.raw('$defs') ? node.get('$defs').entries() : []
  const holders = [node, ...definitions.map(([, child]) => child)]
  return holders.flatMap((holder): [string, Schema][] => {
    const name = holder.text('$dynamicAnchor')
    if (!name) return []
    reading.isDynamic = true
    // A schema that may contain itself cannot be written inline, so it gets a name.
    if (holder === node || JSON.stringify(holder.value).includes('"$dynamicRef"'))
      return [[name, { ref: reading.refer(holder.selfReference, holder) }]]
    const { $dynamicAnchor: _name, ...rest } = holder.value as Record<string, unknown>
    return [[name, read(holder.with(rest))]]
  })
}

/** The other schemas that a node is made of: its references, `allOf`, `oneOf` and `anyOf`. */
function readParts(node: Node, reading: Reading, read: Read): Schema[] {
  const parts = [...readDynamicRef(node, reading), ...node.list('allOf').map(read)]
  const ref = node.text('$ref')
  if (ref !== undefined) parts.unshift({ ref: reading.refer(ref, node) })
  for (const key of ['oneOf', 'anyOf']) {
    const members = node.list(key).map(read)
    if (!members.length) continue
    const union = toUnion(members, readDiscriminator(node, reading.refer))
    if (reading.forMock && key === 'oneOf' && members.length > 1) union.exclusive = true
    parts.push(union)
  }
  return parts
}

/** Conditions and anchors concern the whole schema, whichever part of its `allOf` has them. */
function readDeferred(node: Node, parts: Schema[], reading: Reading, read: Read): Schema {
  const conditional = readConditional(node, read)
  const dynamicAnchors = readDynamicAnchors(node, reading, read)
  for (const part of parts) {
    conditional.push(...(part.conditional ?? []))
    dynamicAnchors.unshift(...(part.dynamicAnchors ?? []))
    delete part.conditional
    delete part.dynamicAnchors
  }
  const deferred: Schema = {}
  if (conditional.length) deferred.conditional = conditional
  if (dynamicAnchors.length) deferred.dynamicAnchors = dynamicAnchors
  return deferred
}

/** `not: {}` is the long way to write `false`. */
function allowsNothing(node: Node): boolean {
  const not = node.raw('not')
  return node.value === false || not === true || (isRecord(not) && !Object.keys(not).length)
}

function noteUntyped(node: Node, hasLiterals: boolean, { untyped }: Reading): void {
  if (node.raw('not')) untyped.add('not', node)
  if (node.raw('$recursiveRef')) untyped.add('$recursiveRef', node)
  const hasLists = Object.values(node.raw('dependencies') ?? {}).some(Array.isArray)
  if (node.raw('dependentRequired') || hasLists) untyped.add('dependentRequired', node)
  if (hasLiterals) return
  // Some generators write an empty list beside the `allOf` that has the values.
  const isPlaceholder = node.raw('allOf') && !node.list('enum').length
  if (node.raw('const') !== undefined) untyped.add('const', node)
  else if (node.raw('enum') && !isPlaceholder) untyped.add('enum', node)
}

/** In `type: string` with `anyOf: [{ format: date }, ...]`, the members are strings. */
function lendType(own: Schema, union: Schema): void {
  if (!union.anyOf || !own.type || own.type === 'object') return
  union.anyOf = union.anyOf.map((member) => (isUnknown(member) ? { ...own, ...member } : member))
}

function saysMoreThanType(schema: Schema): boolean {
  const { enum: values, properties, additional, keys, prefixItems, items } = schema
  if (values || properties?.length || additional || keys || prefixItems) return true
  return !!items && !isUnknown(items)
}

/**
 * Reads JSON Schema of any OpenAPI version into one spelling. It takes each version's forms in all
 * of them.
 */
export function readSchema(node: Node, reading: Reading, depth = 0): Schema {
  if (allowsNothing(node)) return { type: 'never' }
  if (!isRecord(node.value)) return {}
  if (depth > MAX_DEPTH) {
    throw new UserError(
      `The schema at ${node.place.slice(0, 200)} nests more than ${MAX_DEPTH} levels deep. ` +
        'Move its inner part to components, and use $ref.',
    )
  }
  const ref = node.text('$ref')
  if (ref !== undefined && Object.keys(node.value).length === 1)
    return { ref: reading.refer(ref, node) }

  const read: Read = (child) => readSchema(child, reading, depth + 1)
  const annotations = readAnnotations(node)
  if (reading.forMock) Object.assign(annotations, readSchemaExamples(node))
  const declared = readTypes(node, reading)
  const types = declared.length > 1 ? declared.filter((type) => type !== 'null') : declared
  if (types.length < declared.length) annotations.nullable = true

  // Most schemas stand alone, and a large document has tens of thousands.
  if (types.length === 1 && !Object.keys(node.value).some((key) => COMPOSING.has(key))) {
    const literals = readEnum(node, types)
    noteUntyped(node, !!literals, reading)
    const own = literals ?? readTyped(node, types[0], read, reading)
    if (!depth) dropStrayRequired(own, reading)
    return Object.assign(own, annotations)
  }

  const parts = readParts(node, reading, read)
  const deferred = readDeferred(node, parts, reading, read)
  const literals = readEnum(node, types)
  noteUntyped(node, !!literals, reading)
  const own = literals ?? toUnion(types.map((type) => readTyped(node, type, read, reading)))
  const discriminator = !parts.some((part) => part.anyOf) && readDiscriminator(node, reading.refer)
  if (discriminator) deferred.discriminator = discriminator

  for (const part of parts) lendType(own, part)
  // Beside a composition, a bare `type` only repeats what the members say.
  const addsType = !isUnknown(own) && (parts.every(isUnknown) || saysMoreThanType(own))
  parts.push(addsType ? own : readConstraints(node))
  if (!depth && parts.length === 1 && !deferred.conditional) dropStrayRequired(own, reading)
  return { ...toIntersection(parts), ...annotations, ...deferred }
}

/**
 * A name in `required` that an object with other properties does not describe is usually left over
 * from an edit.
 */
function dropStrayRequired(schema: Schema, { forMock }: Reading): void {
  if (schema.additional || !schema.properties?.some(({ implied }) => !implied)) return
  const stray = schema.properties.filter(({ implied }) => implied)
  if (forMock && stray.length) schema.mustHave = stray.map(({ name }) => name)
  schema.properties = schema.properties.filter(({ implied }) => !implied)
}

function readDiscriminator(node: Node, refer: Refer): Schema['discriminator'] {
  if (!node.raw('discriminator')) return undefined
  const source = node.get('discriminator')
  const property = node.text('discriminator') ?? source.text('propertyName')
  if (!property) return undefined
  const home = node.pointer.startsWith('/definitions/') ? '#/definitions' : '#/components/schemas'
  const idOf = (target: string): string =>
    refer(LOOKS_LIKE_REFERENCE.test(target) ? target : `${home}/${target}`, node, true)
  const mapping = source
    .get('mapping')
    .entries()
    .map(([value, target]): [string, string] => [value, idOf(String(target.value))])
  const fallback = source.text('defaultMapping')
  return { property, mapping, fallback: fallback && idOf(fallback), place: node.place }
}

function readTyped(node: Node, type: Schema['type'], read: Read, { forInt64 }: Reading): Schema {
  const format = forInt64 && type === 'integer' && node.text('format')
  if (format === 'int64' || format === 'uint64')
    return { type, format, ...readBounds(node, 'number') }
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
