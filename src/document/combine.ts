import { isUnknown } from '../runtime/core/schemas/index.ts'
import type { Schema } from './model.ts'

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
