import { splitByCase, upperFirst } from 'scule'
import type { Column, Field, FieldType } from '../../runtime/connectors/types.ts'
import type { Api, Schema } from '../../spec/model.ts'
import { type Direction, isSentIn, resolveSchema } from '../../spec/shapes.ts'
import { visibleProperties } from './rows.ts'

const FORMATS = new Map<string | undefined, FieldType>([
  ['date', 'date'],
  ['date-time', 'datetime'],
  ['email', 'email'],
  ['uri', 'url'],
  ['url', 'url'],
  ['password', 'password'],
])

/** `photoUrls` is "Photo URLs". */
function toLabel(key: string): string {
  const words = splitByCase(key, ['-', '_', '.', ' ', '@', ':'])
    .filter(Boolean)
    .map((word) =>
      word
        .toLowerCase()
        .replace(/^(?:id|url|uri|uuid|api|ip|html|sku)(?=s?$)/, (short) => short.toUpperCase()),
    )
  return upperFirst(words.join(' ')) || key
}

function typeOf({ type, format, enum: values, allOf }: Schema): FieldType {
  if (values) return 'enum'
  if (type === 'binary') return 'file'
  if (type === 'integer' || type === 'number') return 'number'
  if (type === 'boolean' || type === 'array' || type === 'object') return type
  return allOf ? 'object' : (FORMATS.get(format) ?? 'string')
}

export function fieldsOf(
  api: Api,
  schema: Schema | undefined,
  direction: Direction,
  prefix = '',
): Field[] {
  return (schema ? visibleProperties(api, schema) : [])
    .filter((property) => isSentIn(direction, property, api.schemas))
    .map(({ name, required, schema }) => {
      const resolved = resolveSchema(schema, api.schemas)
      const values = resolved.enum ?? resolveSchema(resolved.items ?? {}, api.schemas).enum
      // Generators fill `title` with the key, or with the name of the type that it refers to.
      const title =
        !schema.ref &&
        schema.title?.replace(/\W|_/g, '').toLowerCase() !==
          name.replace(/\W|_/g, '').toLowerCase() &&
        schema.title
      return {
        key: prefix + name,
        label: title || toLabel(name),
        type: typeOf(resolved),
        required,
        options: values?.map((value) => ({ value, label: toLabel(String(value)) })),
      }
    })
}

export function columnsOf(api: Api, row: Schema | undefined): Column[] {
  return fieldsOf(api, row, 'response').map(({ key, label, type }) => ({ key, label, type }))
}
