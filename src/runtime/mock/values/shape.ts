import type { Schema } from '../../core/schema.ts'

export type Resolve = (name: string) => Schema

/** All that several schemas demand of one value, through their references and `allOf`. */
export interface Shape {
  /** The schemas that hold, each for its own keywords. */
  parts: Schema[]
  /** The choices that are still open. */
  unions: Schema[]
  /** The name of the first schema that it refers to. */
  name?: string
  type?: Schema['type']
  enum?: unknown[]
  examples: unknown[]
}

export interface Member {
  schemas: Schema[]
  required: boolean
}

function collect(shape: Shape, schema: Schema, resolve: Resolve): void {
  if (shape.parts.includes(schema)) return
  shape.parts.push(schema)
  if (schema.anyOf) shape.unions.push(schema)
  if (schema.examples) shape.examples.push(...schema.examples)
  for (const part of schema.allOf ?? []) collect(shape, part, resolve)
  if (!schema.ref) return
  shape.name ??= schema.ref
  const target = resolve(schema.ref)
  collect(shape, (!schema.exact && target.subtypes) || target, resolve)
}

function commonType(a: Schema['type'], b: Schema['type']): Schema['type'] {
  if (!a || !b || a === b) return a ?? b
  const pair = [a, b].sort().join()
  if (pair === 'integer,number') return 'integer'
  return pair === 'binary,string' ? 'string' : 'never'
}

/** `settled` are the unions of which a member is among `schemas` already. */
export function toShape(schemas: Schema[], resolve: Resolve, settled: Schema[] = []): Shape {
  const shape: Shape = { parts: [], unions: [], examples: [] }
  for (const schema of schemas) collect(shape, schema, resolve)
  shape.unions = shape.unions.filter((union) => !settled.includes(union))
  for (const part of shape.parts) {
    shape.type = commonType(shape.type, part.type)
    if (part.enum) shape.enum = (shape.enum ?? part.enum).filter((one) => part.enum!.includes(one))
  }
  return shape
}

/** What the parts say for one keyword. */
export function stated<Key extends keyof Schema>(
  { parts }: Shape,
  key: Key,
): NonNullable<Schema[Key]>[] {
  return parts.map((part) => part[key]).filter((value) => value != null)
}

/** An object's properties by name, each with what every part demands of it. */
export function membersOf(shape: Shape): Map<string, Member> {
  const members = new Map<string, Member>()
  const memberFor = (name: string): Member =>
    members.get(name) ?? members.set(name, { schemas: [], required: false }).get(name)!
  for (const { name, schema, required } of stated(shape, 'properties').flat()) {
    memberFor(name).schemas.push(schema)
    memberFor(name).required ||= required
  }
  for (const name of stated(shape, 'mustHave').flat()) memberFor(name).required = true

  for (const { properties = [], additional } of shape.parts) {
    if (additional === undefined || properties.length === members.size) continue
    for (const [name, member] of members) {
      if (properties.some((property) => property.name === name)) continue
      // A closed base that a required property extends is a common slip, and types allow it too.
      if (additional || !member.required) member.schemas.push(additional || { type: 'never' })
    }
  }
  return members
}
