import type { Values } from '../../runtime/core/operation.ts'
import type { Schema } from '../../spec/model.ts'
import { type Direction, isSentIn, type Schemas } from '../../spec/shapes.ts'
import { commentText } from '../code.ts'

export interface Translation {
  schemas: Schemas
  direction: Direction
  typeName: (schemaName: string, direction: Direction) => string
  /** A word that passes through hey-api unchanged, and is then swapped for the given code. */
  token: (code: string) => string
}

function core(schema: Schema, translation: Translation): Values {
  const { schemas, direction, typeName, token } = translation
  const translate = (child: Schema): Values => toJsonSchema(child, translation)
  const refer = (code: string): Values => ({ $ref: `#/components/schemas/${token(code)}` })

  if (schema.ref) return refer(typeName(schema.ref, direction))
  if (schema.allOf) return { allOf: schema.allOf.map(translate) }
  if (schema.anyOf) return { anyOf: schema.anyOf.map(translate) }
  if (schema.enum)
    return { type: [...new Set(schema.enum.map((value) => typeof value))], enum: schema.enum }
  switch (schema.type) {
    case 'binary':
      return refer('globalThis.Blob')
    case 'never':
      return refer('never')
    case 'array':
      return schema.prefixItems
        ? { type: 'array', prefixItems: schema.prefixItems.map(translate) }
        : { type: 'array', items: translate(schema.items ?? {}) }
    case 'object': {
      const sent = (schema.properties ?? []).filter((property) =>
        isSentIn(direction, property, schemas),
      )
      // hey-api keeps properties in a plain object, and prints some unusual names unquoted.
      const keyOf = (name: string): string =>
        /^[a-z][\w-]*$/i.test(name) && !(name in {}) ? name : token(JSON.stringify(name))
      const { additional } = schema
      if (!sent.length && !additional && (additional === false || schema.properties?.length))
        return refer('object')
      return {
        type: 'object',
        properties: Object.fromEntries(
          sent.map(({ name, schema }) => [
            keyOf(name),
            { ...translate(schema), ...annotations(schema) },
          ]),
        ),
        required: sent.filter(({ required }) => required).map(({ name }) => keyOf(name)),
        additionalProperties: additional ? translate(additional) : sent.length ? undefined : true,
      }
    }
    default:
      return { type: schema.type }
  }
}

function annotations({ description, deprecated }: Schema): Values {
  return { description: description && commentText(description), deprecated }
}

/** One side of a schema, as the small subset of OpenAPI 3.1 that shapes a type. */
export function toJsonSchema(schema: Schema, translation: Translation): Values {
  const translated = core(schema, translation)
  return schema.nullable ? { anyOf: [translated, { type: 'null' }] } : translated
}
