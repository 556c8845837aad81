import { propertiesOf, resolveSchema, type Schemas } from '../runtime/core/schemas/index.ts'
import type { Schema } from './model.ts'

export type Discriminator = NonNullable<Schema['discriminator']>

/** Facts about a named schema that discriminators need, and that the model does not keep. */
export interface Origin {
  /** The discriminator's value for it where no mapping has one: usually its name. */
  tag: string
  /** With one part, `allOf` reads as a plain reference, but still extends that part. */
  hasAllOf: boolean
}

/** By type name. */
export type Origins = Map<string, Origin>

/** The values that a schema allows in the discriminator's property, if it lists them. */
export function tagsOf(schema: Schema, property: string, schemas: Schemas): Schema['enum'] {
  const declared = propertiesOf(schema, schemas).find(({ name }) => name === property)
  return declared && resolveSchema(declared.schema, schemas).enum
}

/** A mapping's keys are text, whatever the property's type. */
function toTag(text: string, type: Schema['type']): unknown {
  if (type === 'integer' || type === 'number') return Number(text)
  return type === 'boolean' ? text === 'true' : text
}

const valuesByTarget = new WeakMap<Discriminator['mapping'], Map<string, [string, string][]>>()

/** The values that a mapping has for one schema. */
export function mappedTo(target: string, { mapping }: Discriminator): string[] {
  if (!valuesByTarget.has(mapping))
    valuesByTarget.set(
      mapping,
      Map.groupBy(mapping, ([, name]) => name),
    )
  return (
    valuesByTarget
      .get(mapping)!
      .get(target)
      ?.map(([value]) => value) ?? []
  )
}

const placesByText = new WeakMap<unknown[], Map<string, number[]>>()

/** The values of an enum that are written as any of `texts`, in its own order. */
export function spelledAs(texts: string[], values: unknown[]): unknown[] {
  if (!placesByText.has(values))
    placesByText.set(
      values,
      Map.groupBy(values.keys(), (index) => String(values[index])),
    )
  const places = [...new Set(texts)].flatMap((text) => placesByText.get(values)!.get(text) ?? [])
  return places.sort((a, b) => a - b).map((index) => values[index])
}

/** The member, with the discriminator's property narrowed to the values that select it. */
export function tagMember(
  member: Schema,
  discriminator: Discriminator,
  schemas: Schemas,
  origins: Origins,
): Schema {
  const { property, fallback } = discriminator
  const resolved = resolveSchema(member, schemas)
  if (!member.ref || resolved.anyOf || member.ref === fallback) return member
  const declared = propertiesOf(member, schemas).find(({ name }) => name === property)
  const isObject = declared || resolved.type === 'object' || resolved.allOf
  if (!isObject) return member

  const mapped = mappedTo(member.ref, discriminator)
  const texts = mapped.length ? mapped : [origins.get(member.ref)!.tag]
  const { enum: allowed, type } = resolveSchema(declared?.schema ?? {}, schemas)
  const tags = allowed
    ? spelledAs(texts, allowed)
    : [...new Set(texts)].map((text) => toTag(text, type)).filter((tag) => !Number.isNaN(tag))
  const isTaggedAlready = tags.length === allowed?.length && declared?.required
  if (!tags.length || isTaggedAlready) return member

  const { readOnly, writeOnly } = declared?.schema ?? {}
  const tag = {
    name: property,
    required: true,
    tag: true,
    schema: { enum: tags, readOnly, writeOnly },
  }
  return { allOf: [member, { type: 'object', properties: [tag] }] }
}

/** TypeScript narrows a union only by a property that is a literal in each member. */
export function tagMembers(union: Schema, schemas: Schemas, origins: Origins): void {
  const discriminator = union.discriminator!
  union.anyOf = union.anyOf!.map((member) => tagMember(member, discriminator, schemas, origins))
}
