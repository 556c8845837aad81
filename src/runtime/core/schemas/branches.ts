import type { Schema } from '../schema.ts'
import { preOrder } from './graph.ts'
import { once, type Question, type Schemas } from './memory.ts'
import { fromParts, resolveSchema, subtypesOf } from './structure.ts'

/** Above this, distributing one `allOf` over a union that holds others is not worth its cost. */
const MAX_VARIANTS = 64

/** Opens unions until none is left. One that is met twice adds nothing the second time. */
export function unfold(roots: Schema[], unionsOf: (schema: Schema) => Schema[][]): Schema[] {
  const opened = new Set<Schema[]>()
  const branches: Schema[] = []
  const edgesOf = (schema: Schema): Schema[] => {
    const unions = unionsOf(schema)
    if (!unions.length) branches.push(schema)
    return unions.filter((members) => !opened.has(members) && opened.add(members)).flat()
  }
  Array.from(preOrder(roots, edgesOf))
  return branches
}

function membersOf({ anyOf }: Schema): Schema[][] {
  return anyOf ? [anyOf] : []
}

/** A union's members as they are written, with those of the unions inside it, or else the schema. */
const branchesOf: Question<Schema[]> = /* @__PURE__ */ once((schema, schemas) =>
  unfold([schema], (each) => membersOf(resolveSchema(each, schemas))),
)

/** As `branchesOf`, for a reply, where a base stands for any of its subtypes. */
export const replyBranchesOf: Question<Schema[]> = /* @__PURE__ */ once((schema, schemas) =>
  unfold([schema], (each) => membersOf(subtypesOf(each, schemas) ?? resolveSchema(each, schemas))),
)

/** `branchesOf`, with each reference followed. */
export function alternativesOf(schema: Schema, schemas: Schemas): Schema[] {
  if (!resolveSchema(schema, schemas).anyOf) return [resolveSchema(schema, schemas)]
  return branchesOf(schema, schemas).map((branch) => resolveSchema(branch, schemas))
}

function unionsAmong({ allOf = [] }: Schema, schemas: Schemas): Schema[] {
  return allOf.filter((part) => resolveSchema(part, schemas).anyOf)
}

/** How many variants there would be with every `allOf` distributed. It can double at each level. */
const countVariants: Question<number> = /* @__PURE__ */ fromParts((schema, countOf, schemas) => {
  if (schema.ref) return countOf(schemas.get(schema.ref)!)
  if (schema.anyOf) return schema.anyOf.reduce((sum, member) => sum + countOf(member), 0)
  return unionsAmong(schema, schemas).reduce((product, union) => product * countOf(union), 1)
})

function distribute(branch: Schema, schemas: Schemas): Schema[] {
  const resolved = resolveSchema(branch, schemas)
  const [union, ...others] = unionsAmong(resolved, schemas)
  if (!union) return [branch]
  const isFlat = (): boolean =>
    !others.length &&
    alternativesOf(union, schemas).every((member) => !unionsAmong(member, schemas).length)
  if (countVariants(resolved, schemas) > MAX_VARIANTS && !isFlat()) return [branch]
  const shared = resolved.allOf!.filter((part) => part !== union)
  return variantsOf(union, schemas).map((variant) => ({ allOf: [...shared, variant] }))
}

/**
 * The branches, with the other parts of an `allOf` carried into each member of its union. Where
 * that would multiply them, the `allOf` stays one variant.
 */
export const variantsOf: Question<Schema[]> = /* @__PURE__ */ once((schema, schemas) =>
  branchesOf(schema, schemas).flatMap((branch) => distribute(branch, schemas)),
)

export const isNullable: Question<boolean> = /* @__PURE__ */ fromParts(
  ({ ref, nullable, type, anyOf = [] }, allowsNull, schemas) =>
    !!nullable || type === 'null' || (ref ? allowsNull(schemas.get(ref)!) : anyOf.some(allowsNull)),
)
