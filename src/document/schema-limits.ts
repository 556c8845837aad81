import { UserError } from '../errors.ts'
import {
  childrenOf,
  depthOf,
  hasChildren,
  postOrder,
  type Schemas,
} from '../runtime/core/schemas/index.ts'
import { LIMITS } from './limits.ts'
import type { Schema } from './model.ts'

/** TypeScript, and every check of a value, takes stack for each level. */
export function refuseDeepCompositions(schemas: Schemas): void {
  for (const [name, schema] of schemas) {
    const { references, unions } = depthOf(schema, schemas)
    if (references > LIMITS.compositionDepth) {
      throw new UserError(
        `${name} is made of schemas that are made of others, more than ` +
          `${LIMITS.compositionDepth} levels deep. Shorten that chain of $ref, allOf and oneOf.`,
      )
    }
    if (unions > LIMITS.unionDepth) {
      throw new UserError(
        `${name} has unions inside unions, more than ${LIMITS.unionDepth} levels deep. ` +
          'List their members in fewer oneOf and anyOf.',
      )
    }
  }
}

export function refuseCopies(count: number): void {
  if (count <= LIMITS.copiedSchemas) return
  throw new UserError(
    `The schemas repeat more than ${LIMITS.copiedSchemas} parts of each other, through allOf or ` +
      'nested maps. Move what is repeated to components, and use $ref for it in a property.',
  )
}

/** A schema that stands in several places is printed in each, so a small model can be huge. */
export function refuseRepetition(outermost: Schema[]): void {
  const sizes = new Map<Schema, number>()
  const sizeOfAll = (list: Schema[]): number =>
    list.reduce((sum, each) => sum + (sizes.get(each) ?? 1), 0)
  let written = outermost.length
  const holders = (list: Schema[]): Schema[] => list.filter(hasChildren)
  for (const schema of postOrder(holders(outermost), (each) => holders(childrenOf(each)))) {
    const children = childrenOf(schema)
    written += children.length
    sizes.set(schema, 1 + sizeOfAll(children))
  }
  refuseCopies(sizeOfAll(outermost) - written)
}
