import type { Schema } from '../schema.ts'
import { unfold } from './branches.ts'
import { isListed } from './enums.ts'
import { preOrder } from './graph.ts'
import { once, type Question, type Schemas } from './memory.ts'
import { partsBelow, subtypesOf } from './structure.ts'

/** All that several schemas demand of one value, through their references and `allOf`. */
export interface Shape {
  /** The schemas that hold, each for its own keywords. */
  parts: Schema[]
  /** The choices that are among them. */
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

function commonType(a: Schema['type'], b: Schema['type']): Schema['type'] {
  if (!a || !b || a === b) return a ?? b
  const pair = [a, b].sort().join()
  if (pair === 'integer,number') return 'integer'
  return pair === 'binary,string' ? 'string' : 'never'
}

function toShape(roots: Schema[], schemas: Schemas): Shape {
  const edgesOf = (schema: Schema): Schema[] => {
    const subtypes = subtypesOf(schema, schemas)
    return subtypes ? [subtypes] : partsBelow(schema, schemas)
  }
  const shape: Shape = { parts: [], unions: [], examples: [] }
  for (const part of preOrder(roots, edgesOf)) {
    const { anyOf, examples, ref, type, enum: values } = part
    shape.parts.push(part)
    if (anyOf) shape.unions.push(part)
    if (examples) for (const example of examples) shape.examples.push(example)
    if (values) shape.enum = shape.enum?.filter((value) => isListed(values, value)) ?? values
    shape.name ??= ref
    shape.type = commonType(shape.type, type)
  }
  return shape
}

const shapeOfOne: Question<Shape> = /* @__PURE__ */ once((schema, schemas) =>
  toShape([schema], schemas),
)

export function shapeOf(roots: Schema[], schemas: Schemas): Shape {
  return roots.length === 1 ? shapeOfOne(roots[0]!, schemas) : toShape(roots, schemas)
}

/** The shape of each alternative of `roots`, or without any their own. */
export function alternativeShapesOf(roots: Schema[], schemas: Schemas): Shape[] {
  const unionsOf = (shape: Shape): Schema[][] => shape.unions.map(({ anyOf }) => anyOf!)
  const whole = shapeOf(roots, schemas)
  if (!whole.unions.length) return [whole]
  const branches = unfold(unionsOf(whole).flat(), (each) => unionsOf(shapeOfOne(each, schemas)))
  return branches.map((branch) => shapeOfOne(branch, schemas))
}

/** What the parts say for one keyword. */
export function stated<Key extends keyof Schema>(
  { parts }: Shape,
  key: Key,
): NonNullable<Schema[Key]>[] {
  return parts.map((part) => part[key]).filter((value) => value != null)
}

function collectMembers(shape: Shape): Map<string, Member> {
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
    const named = new Set(properties.map(({ name }) => name))
    for (const [name, member] of members) {
      if (named.has(name)) continue
      // A closed base that a required property extends is a common slip, and types allow it too.
      if (additional || !member.required) member.schemas.push(additional || { type: 'never' })
    }
  }
  return members
}

const knownMembers = /* @__PURE__ */ new WeakMap<Shape, Map<string, Member>>()

/** An object's properties by name, each with what every part demands of it. */
export function membersOf(shape: Shape): Map<string, Member> {
  if (!knownMembers.has(shape)) knownMembers.set(shape, collectMembers(shape))
  return knownMembers.get(shape)!
}
