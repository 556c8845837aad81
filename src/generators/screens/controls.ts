import type { Field } from '../../runtime/connectors/types.ts'
import {
  isNullable,
  meaningOf,
  mergedOf,
  partsOf,
  resolveSchema,
} from '../../runtime/core/schemas/index.ts'
import type { Api, Property, Schema } from '../../document/model.ts'
import { describeField, sentProperties } from '../connectors/fields.ts'
import { squash } from '../inference/words.ts'

export type Kind =
  | 'text'
  | 'textarea'
  | 'email'
  | 'url'
  | 'password'
  | 'number'
  | 'boolean'
  | 'select'
  | 'date'
  | 'datetime'
  | 'file'
  /** An object with a control for each property. */
  | 'group'
  /** What no other control can hold, such as a map or a union. */
  | 'json'

export type Choice = NonNullable<Field['options']>[number]

/** How one value is shown and edited. */
export interface Control {
  name: string
  label: string
  kind: Kind
  required: boolean
  nullable: boolean
  /** It is a list of its kind. */
  multiple: boolean
  description?: string
  default?: unknown
  choices?: Choice[]
  children?: Control[]
}

/** A deeper or larger object is easier to edit as JSON than as a wall of inputs. */
const MAX_GROUP = { depth: 2, controls: 16 }
const LONG_TEXT = /^(?:description|body|content|notes?|bio|comment|message|text)$/
const SECRET = /password\d?$|passphrase$|secret$/
const LISTABLE: Kind[] = ['text', 'email', 'url', 'number', 'select', 'file', 'group']

/** Whether its type is a union, of which TypeScript lets no one member's property be read. */
export function isUnion({ schemas }: Api, schema: Schema): boolean {
  const resolved = resolveSchema(schema, schemas)
  const parts = [resolved, ...partsOf(schema, schemas)]
  return parts.some(({ anyOf }) => anyOf) || !!resolved.subtypes
}

function textKind({ name }: Property, { type, maxLength = 0 }: Field): Kind {
  if (type === 'email' || type === 'url' || type === 'date' || type === 'datetime') return type
  if (type === 'password' || SECRET.test(squash(name))) return 'password'
  return LONG_TEXT.test(squash(name)) || maxLength > 2048 ? 'textarea' : 'text'
}

type Shape = Pick<Control, 'kind'> & Partial<Control>

function listShape(api: Api, list: Schema, depth: number): Shape {
  if (!list.items || list.prefixItems) return { kind: 'json' }
  const item = controlOf(api, { name: '', schema: list.items, required: true }, depth)
  const isFlat = (each: Control): boolean =>
    !each.multiple && !each.children && each.kind !== 'file'
  const fits =
    LISTABLE.includes(item.kind) &&
    !item.multiple &&
    !item.nullable &&
    (item.children ?? []).every(isFlat)
  const { kind, choices, children } = item
  return fits ? { kind, choices, children, multiple: true } : { kind: 'json' }
}

function shapeOf(api: Api, property: Property, field: Field, depth: number): Shape {
  const { schemas } = api
  const schema = mergedOf(meaningOf(property.schema, schemas), schemas)
  if (field.type === 'enum') {
    const choices = field.options!.filter(({ value }) => value !== null && value !== '')
    const types = new Set(choices.map(({ value }) => typeof value))
    if (!types.size || types.has('object')) return { kind: 'json' }
    return types.has('boolean') && types.size === 1
      ? { kind: 'boolean' }
      : { kind: 'select', choices }
  }
  if (schema.anyOf) {
    const isText = schema.anyOf.every((each) => resolveSchema(each, schemas).type === 'string')
    return { kind: isText && !api.dates ? 'text' : 'json' }
  }
  if (schema.isInt64 || field.format === 'int64') return { kind: 'text' }
  if (schema.type === 'string') return { kind: textKind(property, field) }
  if (schema.type === 'integer' || schema.type === 'number') return { kind: 'number' }
  if (schema.type === 'boolean') return { kind: 'boolean' }
  if (schema.type === 'binary') return { kind: 'file' }
  if (depth > MAX_GROUP.depth) return { kind: 'json' }
  if (schema.type === 'array') return listShape(api, schema, depth + 1)

  const properties = sentProperties(api, property.schema, 'request')
  const isSpelled =
    properties.length > 0 &&
    properties.length <= MAX_GROUP.controls &&
    !isUnion(api, property.schema) &&
    // A nested value is set by its dotted path.
    [property, ...properties].every(({ name }) => !/\.|^\d+$/.test(name))
  if (!isSpelled) return { kind: 'json' }
  return { kind: 'group', children: properties.map((each) => controlOf(api, each, depth + 1)) }
}

/** A description's first sentence, if it is short and says more than the label. */
function hintOf({ description = '', label }: Field): string | undefined {
  const [sentence = ''] = description.trim().split(/(?<=\.)\s+(?=\p{Lu})|\n\s*\n/u)
  const saysMore = squash(sentence).replace(/^the/, '') !== squash(label)
  return sentence && sentence.length <= 100 && saysMore ? sentence : undefined
}

export function controlOf(api: Api, property: Property, depth = 1): Control {
  const field = describeField(api, property, '')
  return {
    name: property.name,
    label: field.label,
    required: property.required,
    nullable: isNullable(property.schema, api.schemas),
    multiple: false,
    description: hintOf(field),
    default: field.default,
    ...shapeOf(api, property, field, depth),
  }
}

/** The controls with all those inside them. */
export function flatten(controls: Control[]): Control[] {
  return controls.flatMap((control) => [control, ...flatten(control.children ?? [])])
}
