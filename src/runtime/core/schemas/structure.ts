import type { Property, Schema } from '../schema.ts'
import { postOrder, preOrder } from './graph.ts'
import { answersTo, once, type Question, type Schemas } from './memory.ts'

/** Requests leave out `readOnly` properties, and responses `writeOnly` ones. */
export type Direction = 'request' | 'response'

/** Whether a schema allows any value. */
export function isUnknown(schema: Schema): boolean {
  const { ref, type, enum: values, allOf, anyOf, dynamicRef } = schema
  return !(ref || type || values || allOf || anyOf || dynamicRef)
}

/** Whether a finished schema has others written inside it. Most have none, and a walk skips them. */
export function hasChildren(schema: Schema): boolean {
  const { allOf, anyOf, prefixItems, properties, items, additional, keys } = schema
  return !!(properties || items || allOf || anyOf || prefixItems || additional || keys)
}

/** The schemas that are written directly inside one. */
export function childrenOf(schema: Schema): Schema[] {
  const { allOf, anyOf, prefixItems, properties, items, additional, keys } = schema
  const children: Schema[] = []
  if (allOf) for (const part of allOf) children.push(part)
  if (anyOf) for (const member of anyOf) children.push(member)
  if (prefixItems) for (const item of prefixItems) children.push(item)
  if (properties) for (const property of properties) children.push(property.schema)
  if (items) children.push(items)
  if (additional) children.push(additional)
  if (keys) children.push(keys)
  const { patterns, conditional, dynamicAnchors } = schema
  if (patterns) for (const pattern of patterns) children.push(pattern.schema)
  if (conditional) for (const branch of conditional) children.push(branch)
  if (dynamicAnchors) for (const [, bound] of dynamicAnchors) children.push(bound)
  return children
}

/** `roots` and all that is written inside them, each once, without following references. */
export function schemasIn(roots: readonly Schema[]): Iterable<Schema> {
  return preOrder(roots, childrenOf)
}

/** The references that make up a schema itself, as opposed to those of its properties and items. */
export function ingredients(schema: Schema): Schema[] {
  if (!schema.allOf && !schema.anyOf) return schema.ref ? [schema] : []
  const inline = preOrder([schema], ({ allOf = [], anyOf = [] }) => [...allOf, ...anyOf])
  return [...inline].filter(({ ref }) => ref)
}

/** The union that a reference stands for, if it names a base with a discriminator. */
export function subtypesOf({ ref, exact }: Schema, schemas: Schemas): Schema | undefined {
  return ref && !exact ? schemas.get(ref)!.subtypes : undefined
}

/** The names of the schemas that `roots` lead to, in any number of steps. */
export function reachableFrom(roots: Schema[], schemas: Schemas): Set<string> {
  const reached = new Set<string>()
  const edgesOf = (schema: Schema): Schema[] => {
    if (!schema.ref) return childrenOf(schema).filter((child) => child.ref || hasChildren(child))
    const subtypes = subtypesOf(schema, schemas)
    return [schemas.get(schema.ref)!, ...(subtypes ? [subtypes] : [])]
  }
  for (const { ref } of preOrder(roots, edgesOf)) if (ref) reached.add(ref)
  return reached
}

/** What a reference stands for, with the annotations that were written beside it. */
export function resolveSchema(schema: Schema, schemas: Schemas): Schema {
  if (!schema.ref) return schema
  // Most references add nothing to their target, which then needs no copy.
  const target = schemas.get(schema.ref)!
  if (!target.ref && Object.keys(schema).length === 1) return target

  const answers = answersTo<Schema, Schema>(resolveSchema, schemas)
  const links: Schema[] = []
  let end = schema
  for (; end.ref && !answers.has(end); end = schemas.get(end.ref)!) links.push(end)

  let resolved = answers.get(end) ?? end
  for (const link of links.reverse()) {
    const annotations = Object.entries(link).filter(
      ([key, value]) => key !== 'ref' && value !== undefined,
    )
    resolved = { ...resolved, ...Object.fromEntries(annotations) }
    answers.set(link, resolved)
  }
  return resolved
}

/** The schema at the end of a chain of references, which all of them share. */
export function targetOf(schema: Schema, schemas: Schemas): Schema {
  let target = schema
  while (target.ref) target = schemas.get(target.ref)!
  return target
}

export function isSentIn(direction: Direction, { schema }: Property, schemas: Schemas): boolean {
  return !resolveSchema(schema, schemas)[direction === 'request' ? 'readOnly' : 'writeOnly']
}

/** The schemas that hold whenever this one does: the parts of its `allOf`, or its target. */
export function partsBelow({ ref, allOf = [] }: Schema, schemas: Schemas): Schema[] {
  return ref ? [...allOf, schemas.get(ref)!] : allOf
}

/** A schema and all that hold with it, through references and `allOf`. The innermost is first. */
export function partsOf(schema: Schema, schemas: Schemas): Schema[] {
  return postOrder([schema], (each) => partsBelow(each, schemas))
}

/**
 * Makes a question that follows from the answers for a schema's target, parts and members.
 * `answerOf` has those already, so a long chain takes no stack and a diamond no second visit.
 */
export function fromParts<Answer>(
  combine: (schema: Schema, answerOf: (part: Schema) => Answer, schemas: Schemas) => Answer,
): Question<Answer> {
  return (schema, schemas) => {
    const answers = answersTo<Schema, Answer>(combine, schemas)
    const answerOf = (part: Schema): Answer => answers.get(part)!
    if (answers.has(schema)) return answerOf(schema)
    const unanswered = (each: Schema): Schema[] =>
      [...partsBelow(each, schemas), ...(each.anyOf ?? [])].filter((part) => !answers.has(part))
    for (const each of postOrder([schema], unanswered))
      answers.set(each, combine(each, answerOf, schemas))
    return answerOf(schema)
  }
}

/** How many references, and how many unions, lie on the longest way down a composition. */
export const depthOf: Question<{ references: number; unions: number }> = /* @__PURE__ */ fromParts(
  (schema, depthOfPart, schemas) => {
    const below = [...partsBelow(schema, schemas), ...(schema.anyOf ?? [])].map(depthOfPart)
    const deepest = (kind: 'references' | 'unions'): number =>
      below.reduce((most, depth) => Math.max(most, depth[kind]), 0)
    return {
      references: deepest('references') + Number(!!schema.ref),
      unions: deepest('unions') + Number(!!schema.anyOf),
    }
  },
)

/** Equal for schemas that are written alike, in any process. */
export const fingerprintOf: Question<string> = /* @__PURE__ */ once((schema) =>
  JSON.stringify(schema),
)

/** Whether an object has one pattern and no other rule, so that `additional` says the same. */
export function hasOnlyOnePattern({ patterns, additional }: Schema, schemas: Schemas): boolean {
  if (!patterns || !additional) return false
  return fingerprintOf(additional, schemas) === fingerprintOf(patterns[0]!.schema, schemas)
}
