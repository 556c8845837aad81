import type { Schema } from '../schema.ts'
import { once, type Question } from './memory.ts'
import { fromParts } from './structure.ts'

const sets = /* @__PURE__ */ new WeakMap<unknown[], Set<unknown>>()

/** Whether an enum has a value, without a search through all that it lists. */
export function isListed(values: unknown[], value: unknown): boolean {
  if (!sets.has(values)) sets.set(values, new Set(values))
  return sets.get(values)!.has(value)
}

/** The enums that a schema is a union of, or nothing if it allows any other value but `null`. */
export const enumsOf: Question<Schema[] | undefined> = /* @__PURE__ */ fromParts(
  (schema, enumsOfPart, schemas) => {
    if (schema.ref) return enumsOfPart(schemas.get(schema.ref)!)
    if (schema.enum) return [schema]
    if (schema.type === 'null') return []
    if (schema.allOf) return schema.allOf.map(enumsOfPart).findLast(Boolean)
    const members = schema.anyOf?.map(enumsOfPart)
    return members?.every(Boolean) ? [...new Set((members as Schema[][]).flat())] : undefined
  },
)

/** Every value of a schema, where it lists them. */
export const valuesOf: Question<unknown[] | undefined> = /* @__PURE__ */ once((schema, schemas) => {
  const enums = enumsOf(schema, schemas)
  return enums?.length ? [...new Set(enums.flatMap((each) => each.enum))] : undefined
})
