import { splitByCase, upperFirst } from 'scule'
import type { Column, Field, FieldType } from '../../runtime/connectors/types.ts'
import { Checker } from '../../runtime/core/check.ts'
import {
  childrenOf,
  type Direction,
  isNullable,
  isSentIn,
  leadsTo,
  meaningOf,
  mergedOf,
  resolveSchema,
  targetOf,
  valuesOf,
  visibleProperties,
} from '../../runtime/core/schemas/index.ts'
import type { Api, Property, Schema } from '../../document/model.ts'

const FORMATS = new Map<string | undefined, FieldType>([
  ['date', 'date'],
  ['date-time', 'datetime'],
  ['email', 'email'],
  ['uri', 'url'],
  ['url', 'url'],
  ['password', 'password'],
])

/** `photoUrls` is "Photo URLs". */
export function toLabel(key: string): string {
  const words = splitByCase(key, ['-', '_', '.', ' ', '@', ':'])
    .filter(Boolean)
    .map((word) =>
      word
        .toLowerCase()
        .replace(/^(?:id|url|uri|uuid|api|ip|html|sku)(?=s?$)/, (short) => short.toUpperCase()),
    )
  return upperFirst(words.join(' ')) || key
}

const knownOptions = new WeakMap<unknown[], Field['options']>()

/**
 * The choices of an enum, or of a union of enums, which may add a blank and a null. One enum gives
 * one list, however many fields have it.
 */
function optionsOf(api: Api, schema: Schema): Field['options'] {
  const resolved = resolveSchema(schema, api.schemas)
  const values = resolved.anyOf
    ? valuesOf(targetOf(schema, api.schemas), api.schemas)
    : resolved.enum
  if (!values || knownOptions.has(values)) return values && knownOptions.get(values)
  const options = values
    .filter((value) => !resolved.anyOf || (value !== '' && value !== null))
    .map((value) => ({ value, label: toLabel(String(value)) }))
  knownOptions.set(values, options)
  return options
}

function typeOf({ type, format, allOf, isInt64 }: Schema): FieldType {
  // A number input would round it.
  if (isInt64) return 'string'
  if (type === 'binary') return 'file'
  if (type === 'integer' || type === 'number') return 'number'
  if (type === 'boolean' || type === 'array' || type === 'object') return type
  return allOf ? 'object' : (FORMATS.get(format) ?? 'string')
}

/** Generators fill `title` with the key, or with the name of the type that it refers to. */
function labelOf({ name, schema: { title, ref } }: Property): string {
  const letters = (text: string): string => text.replace(/\W|_/g, '').toLowerCase()
  const saysMore = title && !ref && letters(title) !== letters(name)
  return saysMore ? title : toLabel(name)
}

export function sentProperties(
  api: Api,
  schema: Schema | undefined,
  direction: Direction,
): Property[] {
  const properties = schema ? visibleProperties(schema, api.schemas) : []
  return properties.filter((property) => isSentIn(direction, property, api.schemas))
}

/** Schemas that refer to each other would otherwise give a form without end. */
const MAX_NESTED = { depth: 3, fields: 200 }

/** A default that breaks its own schema would fail a form that nobody has touched. */
function defaultOf(api: Api, schema: Schema): unknown {
  const { default: written, isInt64 } = resolveSchema(schema, api.schemas)
  if (written == null) return undefined
  const value = isInt64 && Number.isSafeInteger(written) ? String(written) : written
  return new Checker(api.schemas, 'request', true).issuesOf(schema, value).length
    ? undefined
    : value
}

export function defaultsOf(api: Api, schema: Schema | undefined): Record<string, unknown> {
  const properties = sentProperties(api, schema, 'request')
  return Object.fromEntries(properties.map(({ name, schema }) => [name, defaultOf(api, schema)]))
}

/** An input has no exclusive bounds, so they count only where the next number is known. */
function boundsOf(schema: Schema): Pick<Field, 'min' | 'max'> {
  const { type, minimum, maximum, exclusiveMinimum: above, exclusiveMaximum: below } = schema
  if (type !== 'integer') return { min: minimum ?? above, max: maximum ?? below }
  return {
    min: above === undefined ? minimum : Math.floor(above) + 1,
    max: below === undefined ? maximum : Math.ceil(below) - 1,
  }
}

export function describeField(api: Api, property: Property, prefix: string): Field {
  const { name, schema, required } = property
  const meaning = meaningOf(schema, api.schemas)
  const rules = mergedOf(meaning, api.schemas)
  const options = optionsOf(api, schema)
  return {
    key: prefix + name,
    label: labelOf(property),
    type: options ? 'enum' : typeOf(meaning),
    format: meaning.isInt64 ? 'int64' : undefined,
    required,
    options: options ?? optionsOf(api, meaning.items ?? {}),
    description: meaning.description,
    default: defaultOf(api, schema),
    ...boundsOf(rules),
    minLength: rules.minLength,
    maxLength: rules.maxLength,
    pattern: rules.pattern,
    nullable: isNullable(schema, api.schemas) || undefined,
    multiple: meaning.type === 'array' || undefined,
  }
}

/** A schema's fields, with those inside them. The outer ones come first when there are too many. */
export function fieldsOf(
  api: Api,
  schema: Schema | undefined,
  direction: Direction,
  prefix = '',
): Field[] {
  const root: Pick<Field, 'fields'> = {}
  const queue = [{ owner: root, schema: schema ?? {}, prefix, outer: [] as Schema[] }]
  let room = MAX_NESTED.fields
  for (const { owner, schema, prefix, outer } of queue) {
    const target = targetOf(schema, api.schemas)
    const properties = sentProperties(api, schema, direction)
    if (!properties.length || outer.includes(target) || outer.length > MAX_NESTED.depth) continue
    if (owner !== root && (room -= properties.length) < 0) break
    owner.fields = properties.map((property) => {
      const field = describeField(api, property, prefix)
      const { items } = resolveSchema(property.schema, api.schemas)
      const inner = items
        ? { schema: items, prefix: '' }
        : { schema: property.schema, prefix: `${field.key}.` }
      queue.push({ owner: field, ...inner, outer: [...outer, target] })
      return field
    })
  }
  return root.fields ?? []
}

/** Schemas may refer to each other without end. */
const MAX_FILE_DEPTH = 4

/** Schemas that refer to each other have very many paths, and few of them lead to a file. */
function findFiles({ schemas }: Api): (schema: Schema) => boolean {
  return leadsTo<Schema>(
    ({ type }) => type === 'binary',
    (schema) => (schema.ref ? [schemas.get(schema.ref)!] : childrenOf(schema)),
  )
}

const fileFinders = new WeakMap<Api, (schema: Schema) => boolean>()

/** The paths in a body that take a file or a list of them. `*` is every item of a list. */
export function filePathsOf(api: Api, schema: Schema, path: string[] = []): string[] {
  if (!fileFinders.has(api)) fileFinders.set(api, findFiles(api))
  if (!fileFinders.get(api)!(schema)) return []
  const { type, items } = resolveSchema(schema, api.schemas)
  const itemType = items && resolveSchema(items, api.schemas).type
  if (type === 'binary' || itemType === 'binary') return [path.join('.')]
  if (path.length === MAX_FILE_DEPTH) return []
  if (items) return filePathsOf(api, items, [...path, '*'])
  return sentProperties(api, schema, 'request').flatMap((property) =>
    filePathsOf(api, property.schema, [...path, property.name]),
  )
}

export function columnsOf(api: Api, row: Schema | undefined): Column[] {
  return sentProperties(api, row, 'response')
    .map((property) => describeField(api, property, ''))
    .map(({ key, label, type }) => ({ key, label, type }))
}
