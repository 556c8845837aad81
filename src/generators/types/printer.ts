import { requiredPositions } from '../../runtime/core/schema.ts'
import {
  type Direction,
  hasOnlyOnePattern,
  isSentIn,
  type Schemas,
} from '../../runtime/core/schemas/index.ts'
import type { Api, Schema } from '../../document/model.ts'
import { docComment, literal, propertyKey } from '../code.ts'
import type { Views } from './views.ts'

/** A pattern that is a fixed start, as `^x-` and `^x-.*$` are. */
const PREFIX = /^\^((?:[\w@:/ -]|\\[-./$])+)(?:\.[*+]\$?)?$/

/**
 * The `patternProperties` that TypeScript can tell by their keys, as template literal types. The
 * others only widen the object's index signature.
 */
function keyTemplates(object: Schema, schemas: Schemas): { template: string; schema: Schema }[] {
  const { patterns = [], properties = [] } = object
  if (!properties.length && hasOnlyOnePattern(object, schemas)) return []
  const prefixed = patterns.flatMap(({ pattern, schema }) => {
    const prefix = PREFIX.exec(pattern)?.[1]?.replaceAll('\\', '')
    return prefix ? { prefix, schema } : []
  })
  // TypeScript refuses a property or a longer prefix whose type differs from the signature's.
  const isAlone = (own: (typeof prefixed)[number]): boolean =>
    !properties.some(({ name }) => name.startsWith(own.prefix)) &&
    !prefixed.some((other) => other !== own && other.prefix.startsWith(own.prefix))
  return prefixed
    .filter(isAlone)
    .map(({ prefix, schema }) => ({ template: `\`${prefix}\${string}\``, schema }))
}

/** A longer type gets a name before it is written twice, or nested objects would double it. */
const MAX_REPEATED_LENGTH = 2000

/** A type as the members of a union. Most have one. */
type Members = string[]

export function union(members: Members): string {
  return [...new Set(members)].join(' | ') || 'never'
}

/** For a place that binds tighter than `|`. */
function operand(members: Members): string {
  return new Set(members).size > 1 ? `(${union(members)})` : union(members)
}

export function commentOf({ description, deprecated }: Schema, indent = ''): string {
  if (!description && !deprecated) return ''
  return docComment([description, deprecated && '@deprecated'], indent)
}

/** Writes schemas as TypeScript, as they are in requests or in responses. */
export class TypePrinter {
  /** The declarations of the names that were given to long types. */
  readonly declarations: string[] = []
  private readonly api: Api
  private readonly views: Views

  constructor(api: Api, views: Views) {
    this.api = api
    this.views = views
  }

  /** `indent` is that of the line on which the type starts. */
  typeOf(schema: Schema, direction: Direction, indent = ''): string {
    return union(this.membersOf(schema, direction, indent))
  }

  /** Whether the type is written in braces, and so can be the body of an interface. */
  isObjectLiteral(schema: Schema, direction: Direction): boolean {
    const { type, nullable, ref, allOf, anyOf, enum: values } = schema
    if (type !== 'object' || nullable || ref || allOf || anyOf || values) return false
    return !this.isEmptyObject(schema, direction)
  }

  /** Such an object allows no keys, or has its properties only in the other direction. */
  private isEmptyObject({ properties = [], additional }: Schema, direction: Direction): boolean {
    if (additional || (additional === undefined && !properties.length)) return false
    return !properties.some((property) => isSentIn(direction, property, this.api.schemas))
  }

  private membersOf(schema: Schema, direction: Direction, indent: string): Members {
    const members = this.valuesOf(schema, direction, indent)
    return schema.nullable ? [...members, 'null'] : members
  }

  private valuesOf(schema: Schema, direction: Direction, indent: string): Members {
    const print = (inner: Schema): Members => this.membersOf(inner, direction, indent)
    if (schema.isDate) return ['globalThis.Date', ...(direction === 'request' ? ['string'] : [])]
    // A reference to a named int64 stays that name.
    if (schema.isInt64 && !this.api.schemas.get(schema.ref!)?.isInt64) return ['string']
    if (schema.ref) return [this.views.nameOf(schema, direction)]
    if (schema.allOf) return [schema.allOf.map((part) => operand(print(part))).join(' & ')]
    if (schema.anyOf) return schema.anyOf.flatMap(print)
    if (schema.enum) return schema.enum.map(literal)
    switch (schema.type) {
      case 'integer':
        return ['number']
      case 'binary':
        return ['globalThis.Blob']
      case 'array':
        return [this.arrayOf(schema, direction, indent)]
      case 'object':
        return [this.objectOf(schema, direction, indent)]
      default:
        return [schema.type ?? 'unknown']
    }
  }

  private arrayOf(schema: Schema, direction: Direction, indent: string): string {
    const print = (item: Schema): string => this.typeOf(item, direction, indent)
    // A document's own `Array` schema hides the global one.
    const name = this.api.schemas.has('Array') ? 'globalThis.Array' : 'Array'
    const list = (): string => `${name}<${print(schema.items ?? {})}>`
    if (!schema.prefixItems) return list()
    const positions = schema.prefixItems.map((item, index) =>
      index < requiredPositions(schema) ? print(item) : `(${print(item)})?`,
    )
    if (schema.items) positions.push(`...${list()}`)
    return `[${positions.join(', ')}]`
  }

  private shortened(members: Members): Members {
    const type = union(members)
    if (type.length <= MAX_REPEATED_LENGTH) return members
    const name = `$Repeated${this.declarations.length + 1}`
    this.declarations.push(`type ${name} = ${type}`)
    return [name]
  }

  private objectOf(schema: Schema, direction: Direction, indent: string): string {
    if (this.isEmptyObject(schema, direction)) return 'object'
    const { schemas } = this.api
    const inner = `${indent}  `
    const print = (value: Schema): Members => this.membersOf(value, direction, inner)
    const sent = (schema.properties ?? []).filter((each) => isSentIn(direction, each, schemas))
    const others = schema.additional ? print(schema.additional) : sent.length ? [] : ['unknown']

    // TypeScript wants an index signature to allow the type of every property.
    const repeats = !['unknown', 'never'].includes(union(others))
    const field = (key: string, value: Schema): string => {
      const members = repeats ? this.shortened(print(value)) : print(value)
      if (repeats) for (const member of members) others.push(member)
      return `${inner}${key}: ${union(members)}\n`
    }
    const lines = sent.map(
      ({ name, required, schema: value }) =>
        commentOf(value, inner) + field(propertyKey(name) + (required ? '' : '?'), value),
    )
    for (const { template, schema: value } of keyTemplates(schema, schemas))
      lines.push(field(`[key: ${template}]`, value))
    if (repeats && sent.some(({ required }) => !required)) others.push('undefined')
    if (union(others) !== 'never' || !lines.length)
      lines.push(`${inner}[key: string]: ${union(others)}\n`)
    return `{\n${lines.join('')}${indent}}`
  }
}
