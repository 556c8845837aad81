import type { Schema } from './model.ts'
import { propertiesOf, resolveSchema, type Schemas } from './shapes.ts'

/** Each schema's name in the document, by its type name. */
export type Labels = Map<string, string>

/** A mapping's keys are text, whatever the property's type. */
function toTag(text: string, type: Schema['type']): unknown {
  if (type === 'integer' || type === 'number') return Number(text)
  return type === 'boolean' ? text === 'true' : text
}

/** The member, with the discriminator's property narrowed to the values that select it. */
function tagMember(
  member: Schema,
  { property, mapping }: NonNullable<Schema['discriminator']>,
  schemas: Schemas,
  labels: Labels,
): Schema {
  const resolved = resolveSchema(member, schemas)
  if (!member.ref || resolved.anyOf) return member
  const declared = propertiesOf(member, schemas).find(({ name }) => name === property)
  const isObject = declared || resolved.type === 'object' || resolved.allOf
  if (!isObject) return member

  const mapped = mapping.filter(([, target]) => target === member.ref).map(([value]) => value)
  const texts = mapped.length ? mapped : [labels.get(member.ref)!]
  const { enum: allowed, type } = resolveSchema(declared?.schema ?? {}, schemas)
  const tags = allowed
    ? allowed.filter((value) => texts.includes(String(value)))
    : texts.map((text) => toTag(text, type)).filter((tag) => !Number.isNaN(tag))
  const isTaggedAlready = tags.length === allowed?.length && declared?.required
  if (!tags.length || isTaggedAlready) return member

  const { readOnly, writeOnly } = declared?.schema ?? {}
  const tag = { name: property, required: true, schema: { enum: tags, readOnly, writeOnly } }
  return { allOf: [member, { type: 'object', properties: [tag] }] }
}

/** TypeScript narrows a union only by a property that is a literal in each member. */
export function tagMembers(union: Schema, schemas: Schemas, labels: Labels): void {
  const discriminator = union.discriminator!
  union.anyOf = union.anyOf!.map((member) => tagMember(member, discriminator, schemas, labels))
}
