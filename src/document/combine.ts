import {
  fingerprintOf,
  isUnknown,
  resolveSchema,
  type Schemas,
} from '../runtime/core/schemas/index.ts'
import type { Property, Schema } from './model.ts'

function unionOf(members: Schema[], discriminator: Schema['discriminator']): Schema {
  if (members.length === 1 && !discriminator) return { ...members[0] }
  // A list of constants is how 3.1 writes an enum whose values have titles.
  if (members.every((member) => member.enum && !member.nullable))
    return { enum: [...new Set(members.flatMap((member) => member.enum!))] }
  return discriminator ? { anyOf: members, discriminator } : { anyOf: members }
}

/** The simplest schema that allows what any member does. A `null` member becomes `nullable`. */
export function toUnion(members: Schema[], discriminator?: Schema['discriminator']): Schema {
  const values = members.filter((member) => member.type !== 'null')
  if (!values.length) return members[0] ?? {}
  const union = unionOf(values, discriminator)
  if (values.length < members.length) union.nullable = true
  return union
}

/** The simplest schema for all parts at once. A part with no type only lends its annotations. */
export function toIntersection(parts: Schema[]): Schema {
  const described = parts.filter((part) => !isUnknown(part))
  const whole = described.length > 1 ? { allOf: described } : described[0]
  return Object.assign({}, whole, ...parts.filter(isUnknown))
}

function eitherOf(variants: Property[], schemas: Schemas): Schema {
  const described = variants
    .filter(({ implied, schema }) => !implied && schema.type !== 'never')
    .map(({ schema }) => schema)
  const distinct = [
    ...new Map(described.map((each) => [fingerprintOf(each, schemas), each])).values(),
  ]
  const union = { ...toUnion(distinct) }
  for (const flag of ['readOnly', 'writeOnly'] as const) {
    if (distinct.length && distinct.every((each) => resolveSchema(each, schemas)[flag]))
      union[flag] = true
  }
  return union
}

/** One optional property for each name that is not `known`, which takes any of its variants. */
export function asOptional(variants: Property[], known: Property[], schemas: Schemas): Property[] {
  const described = new Set(known.filter(({ implied }) => !implied).map(({ name }) => name))
  return [...Map.groupBy(variants, ({ name }) => name)]
    .filter(([name]) => !described.has(name))
    .map(([name, group]) => ({
      name,
      schema: eitherOf(group, schemas),
      required: false,
      conditional: true,
    }))
}
