import { meaningOf } from '../../runtime/core/schemas/index.ts'
import { mapValues } from '../../runtime/core/values.ts'
import type { Api, Schema } from '../../document/model.ts'

/** A parameter, a header, or a body's field by its dotted path. */
export interface Named {
  name: string
  schema: Schema
}

/** A query's numbers are often declared as text, or not at all. */
export function isCount({ type, format = '', anyOf }: Schema): boolean {
  if (anyOf) return anyOf.some((member) => !!member.type && isCount(member))
  if (type === 'string') return !/date|uri|url/.test(format)
  return !type || type === 'integer' || type === 'number'
}

export function isText({ type, format = '' }: Schema): boolean {
  return !type || type === 'integer' || (type === 'string' && !format.startsWith('date'))
}

/** How to know the value that does one job, such as giving the total. */
export type Fits = (schema: Schema, word: string) => boolean

/** For each role, the values that fit it, the best first and with their schemas resolved. */
export function findCandidates<Role extends string>(
  { schemas }: Api,
  words: Record<Role, string[]>,
  fits: Record<Role, Fits>,
  values: Named[],
  wordOf: (name: string) => string,
): Partial<Record<Role, Named[]>> {
  const found: Partial<Record<Role, Named[]>> = {}
  if (!values.length) return found
  const byWord = Map.groupBy(values, ({ name }) => wordOf(name))
  for (const role of Object.keys(words) as Role[]) {
    const fitting = words[role].flatMap((word) =>
      (byWord.get(word) ?? [])
        .map(({ name, schema }) => ({ name, schema: meaningOf(schema, schemas) }))
        .filter(({ schema }) => fits[role](schema, word)),
    )
    if (fitting.length) found[role] = fitting
  }
  return found
}

export function takeBest<Role extends string>(
  candidates: Partial<Record<Role, Named[]>>,
): Partial<Record<Role, Named>> {
  return mapValues(candidates, (named) => (named as Named[])[0]) as Partial<Record<Role, Named>>
}
