import type { Values } from '../../runtime/core/operation.ts'
import { requiredPositions } from '../../runtime/core/schema.ts'
import { type Direction, isSentIn, type Schemas } from '../../runtime/core/schemas/index.ts'
import type { Schema } from '../../spec/model.ts'
import { commentText, literal } from '../code.ts'
import { keyTemplates } from './key-templates.ts'

export interface Translation {
  schemas: Schemas
  direction: Direction
  typeName: (reference: Schema, direction: Direction) => string
  /** A word that passes through hey-api unchanged, and is then swapped for the given code. */
  token: (code: string) => string
  /** A schema's type, for use in such code. */
  typeOf: (schema: Schema) => string
}

const PLAIN_NAME = /^[a-z][\w-]*$/i

/** hey-api passes a list's items as arguments, and a long one overflows the stack. */
const MAX_LISTED = 1000

/** A schema that is printed as the given code. Each `$ref` would slow down all that follows it. */
function verbatim(code: string, { token }: Translation): Values {
  return { type: 'string', const: token(code) }
}

/** hey-api keeps properties in a plain object, and prints some unusual names unquoted. */
function keyOf(name: string, { token }: Translation): string {
  const isSafe = PLAIN_NAME.test(name) && !(name in Object.prototype)
  return isSafe ? name : token(JSON.stringify(name))
}

/** hey-api knows neither optional positions nor a rest. */
function translateTuple(schema: Schema, translation: Translation): Values {
  const { typeOf } = translation
  const operand = (item: Schema): string => {
    const isCompound = item.nullable || item.anyOf || item.allOf || item.enum || item.isDate
    return isCompound ? `(${typeOf(item)})` : typeOf(item)
  }
  const elements = schema.prefixItems!.map((item, index) =>
    index < requiredPositions(schema) ? typeOf(item) : `${operand(item)}?`,
  )
  if (schema.items) elements.push(`...${operand(schema.items)}[]`)
  return verbatim(`[${elements.join(', ')}]`, translation)
}

function translateObject(object: Schema, translation: Translation): Values {
  const { properties = [], additional } = object
  const { schemas, direction } = translation
  const sent = properties.filter((property) => isSentIn(direction, property, schemas))
  if (!sent.length && !additional) {
    const isFreeForm = additional === undefined && !properties.length
    if (!isFreeForm) return verbatim('object', translation)
    return { type: 'object', properties: {}, required: [], additionalProperties: true }
  }
  const fields = sent.map(({ name, schema }) => [
    keyOf(name, translation),
    { ...toJsonSchema(schema, translation), ...annotations(schema) },
  ])
  const signatures = keyTemplates(object, schemas).map(({ template, schema }) => [
    translation.token(`[key: ${template}]`),
    toJsonSchema(schema, translation),
  ])
  const required = sent
    .filter(({ required }) => required)
    .map(({ name }) => keyOf(name, translation))
  return {
    type: 'object',
    properties: Object.fromEntries([...fields, ...signatures]),
    required: [...required, ...signatures.map(([key]) => key)],
    additionalProperties: additional ? toJsonSchema(additional, translation) : undefined,
  }
}

/** The type of an enum or a composition that is too long for hey-api. */
function joinIfLong(schema: Schema, { typeOf }: Translation): string | undefined {
  const { allOf = [], anyOf = [], enum: values = [] } = schema
  if (allOf.length > MAX_LISTED) return allOf.map((part) => `(${typeOf(part)})`).join(' & ')
  if (anyOf.length > MAX_LISTED) return anyOf.map(typeOf).join(' | ')
  if (values.length > MAX_LISTED) return values.map(literal).join(' | ')
}

function translateValue(schema: Schema, translation: Translation): Values {
  const { direction, typeName } = translation
  const translate = (child: Schema): Values => toJsonSchema(child, translation)

  if (schema.isDate) {
    const date = verbatim('globalThis.Date', translation)
    return direction === 'request' ? { anyOf: [date, { type: 'string' }] } : date
  }
  if (schema.ref) return verbatim(typeName(schema, direction), translation)
  const long = joinIfLong(schema, translation)
  if (long) return verbatim(`(${long})`, translation)
  if (schema.allOf) return { allOf: schema.allOf.map(translate) }
  if (schema.anyOf) return { anyOf: schema.anyOf.map(translate) }
  if (schema.enum)
    return { type: [...new Set(schema.enum.map((value) => typeof value))], enum: schema.enum }
  switch (schema.type) {
    case 'binary':
      return verbatim('globalThis.Blob', translation)
    case 'never':
      return verbatim('never', translation)
    case 'array':
      return schema.prefixItems
        ? translateTuple(schema, translation)
        : { type: 'array', items: translate(schema.items ?? {}) }
    case 'object':
      return translateObject(schema, translation)
    default:
      return { type: schema.type }
  }
}

function annotations({ description, deprecated }: Schema): Values {
  return { description: description && commentText(description), deprecated }
}

/** One side of a schema, as the small subset of OpenAPI 3.1 that shapes a type. */
export function toJsonSchema(schema: Schema, translation: Translation): Values {
  const translated = translateValue(schema, translation)
  return schema.nullable ? { anyOf: [translated, { type: 'null' }] } : translated
}
