import {
  type Direction,
  isSentIn,
  propertiesOf,
  type Schemas,
} from '../../runtime/core/schemas/index.ts'
import type { Schema } from '../../document/model.ts'
import { literal, propertyKey } from '../code.ts'

/** How many named schemas deep an outline goes. Below that it shows their names. */
const MAX_DEPTH = 2
const MAX_CHOICES = 12

const NAMES: Record<string, string> = { binary: 'Blob' }

interface Outline {
  schemas: Schemas
  direction: Direction
  /** The named schemas that this one is inside. */
  within: string[]
}

function indent(text: string): string {
  return text.replace(/^/gm, '  ')
}

function objectOutline(schema: Schema, outline: Outline): string {
  const { schemas, direction } = outline
  const lines = propertiesOf(schema, schemas)
    .filter((property) => isSentIn(direction, property, schemas))
    .map((it) => `${propertyKey(it.name)}${it.required ? '' : '?'}: ${print(it.schema, outline)}`)
  if (schema.additional) lines.push(`[key: string]: ${print(schema.additional, outline)}`)
  return lines.length ? `{\n${indent(lines.join('\n'))}\n}` : 'object'
}

function printValue(schema: Schema, outline: Outline): string {
  const { ref, allOf, anyOf, type = 'unknown', items = {}, prefixItems } = schema
  const each = (child: Schema): string => print(child, outline)
  if (schema.isInt64) return 'string (int64)'
  if (ref) {
    const { schemas, within } = outline
    if (within.length >= MAX_DEPTH || within.includes(ref)) return ref
    const inner = print(schemas.get(ref)!, { ...outline, within: [...within, ref] })
    return inner.startsWith('{') ? `${ref} ${inner}` : inner
  }
  if (schema.enum) {
    const shown = schema.enum.slice(0, MAX_CHOICES).map(literal)
    return [...shown, ...(schema.enum.length > MAX_CHOICES ? ['…'] : [])].join(' | ')
  }
  if (anyOf) return anyOf.map(each).join(' | ')
  if (allOf) return allOf.map(each).join(' & ')
  if (prefixItems) return `[${prefixItems.map(each).join(', ')}]`
  if (type === 'object') return objectOutline(schema, outline)
  if (type !== 'array') return NAMES[type] ?? type
  const item = each(items)
  return /^\w+$/.test(item) ? `${item}[]` : `Array<${item}>`
}

function print(schema: Schema, outline: Outline): string {
  return printValue(schema, outline) + (schema.nullable ? ' | null' : '')
}

/** A schema for reading, in the manner of TypeScript. */
export function outlineOf(schema: Schema, schemas: Schemas, direction: Direction): string {
  return print(schema, { schemas, direction, within: [] })
}
