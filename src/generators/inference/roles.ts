import type { Schema } from '../../spec/model.ts'

/** A parameter, a header, or a body's field by its dotted path. */
export interface Named {
  name: string
  schema: Schema
}

/** How to know the value that does one job, such as giving the total. */
export interface Role {
  /** Its usual names, squashed and parted by spaces. The surest comes first. */
  words: string
  fits: (schema: Schema) => boolean
}

/** A query's numbers are often declared as text, or not at all. */
export function isCount({ type, format = '' }: Schema): boolean {
  if (type === 'string') return !/date|uri|url/.test(format)
  return !type || type === 'integer' || type === 'number'
}

export function isText({ type, format = '' }: Schema): boolean {
  return !type || type === 'integer' || (type === 'string' && !format.startsWith('date'))
}

/** For each role, the value that fits it best, with its schema resolved. */
export function assignRoles<Name extends string>(
  roles: Record<Name, Role>,
  values: Named[],
  wordOf: (name: string) => string,
  resolve: (schema: Schema) => Schema,
): Partial<Record<Name, Named>> {
  const assigned: Partial<Record<Name, Named>> = {}
  if (!values.length) return assigned
  const byWord = Map.groupBy(values, ({ name }) => wordOf(name))
  for (const [role, { words, fits }] of Object.entries<Role>(roles)) {
    const best = words
      .split(' ')
      .flatMap((word) => byWord.get(word) ?? [])
      .map(({ name, schema }) => ({ name, schema: resolve(schema) }))
      .find(({ schema }) => fits(schema))
    if (best) assigned[role as Name] = best
  }
  return assigned
}
