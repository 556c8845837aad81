import { UserError } from '../errors.ts'
import {
  findCircles,
  ingredients,
  leadsTo,
  preOrder,
  type Schemas,
} from '../runtime/core/schemas/index.ts'
import { LIMITS } from './limits.ts'
import type { Schema } from './model.ts'

function replace(schema: Schema, next: Schema): void {
  for (const key of Object.keys(schema) as (keyof Schema)[]) Reflect.deleteProperty(schema, key)
  Object.assign(schema, next)
}

function namesIn(name: string, schemas: Schemas): string[] {
  return ingredients(schemas.get(name)!).map(({ ref }) => ref!)
}

/** For each schema's name, the names that are in a circle with it. */
function circlesOf(schemas: Schemas): Map<string, Set<string>> {
  return findCircles([...schemas.keys()], (name) => namesIn(name, schemas))
}

/**
 * A parent may list its children in `oneOf` while they extend it with `allOf`, which is a circle.
 * What the children mean to extend is the parent's own properties.
 */
export function inlineParents(schemas: Schemas): void {
  const circles = circlesOf(schemas)
  const isParentOf = (child: string, { ref }: Schema): boolean => {
    if (!ref || !circles.get(child)!.has(ref)) return false
    const { anyOf, allOf = [] } = schemas.get(ref)!
    return !!anyOf || allOf.some((part) => part.anyOf)
  }
  const parents = new Set(
    [...schemas].flatMap(([name, { allOf = [] }]) =>
      allOf.filter((part) => isParentOf(name, part)),
    ),
  )
  // A parent may have a parent too, and even be its own.
  const ownParts = (part: Schema): Schema[] =>
    (parents.has(part) && schemas.get(part.ref!)!.allOf?.filter(({ anyOf }) => !anyOf)) || []
  const inherited = [...parents].map((parent) => ({
    parent,
    own: [...preOrder([parent], ownParts)].filter((part) => !parents.has(part)),
  }))
  for (const { parent, own } of inherited)
    replace(parent, own.length ? { allOf: own } : { type: 'object', properties: [] })
}

/**
 * Removes each reference by which a schema is a part of itself. It adds no rule, and TypeScript
 * would refuse the type.
 */
export function cutCircles(schemas: Schemas): void {
  const circles = circlesOf(schemas)
  for (const [name, schema] of schemas) {
    const circle = circles.get(name)!
    if (circle.size > LIMITS.compositionDepth) {
      throw new UserError(
        `${name} is one of more than ${LIMITS.compositionDepth} schemas that are made of each ` +
          'other in a circle. Remove the $ref, allOf or oneOf that closes it.',
      )
    }
    const inside = ingredients(schema).filter(({ ref }) => circle.has(ref!))
    // An earlier cut may have opened the circle already.
    const leadsBack = leadsTo<string>(
      (other) => other === name,
      (other) => (other === name ? [] : namesIn(other, schemas).filter((each) => circle.has(each))),
    )
    const members = new Set(inside.length ? schema.anyOf : [])
    for (const part of inside)
      if (leadsBack(part.ref!)) replace(part, members.has(part) ? { type: 'never' } : {})
    circle.delete(name)
  }
}
