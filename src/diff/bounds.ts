import type { Schema } from '../spec/model.ts'

/** Each bound, and what it is where a schema does not give it. */
export const UNBOUNDED = {
  minimum: -Infinity,
  exclusiveMinimum: -Infinity,
  minLength: 0,
  minItems: 0,
  minProperties: 0,
  maximum: Infinity,
  exclusiveMaximum: Infinity,
  maxLength: Infinity,
  maxItems: Infinity,
  maxProperties: Infinity,
}

export const BOUNDS = Object.keys(UNBOUNDED) as (keyof typeof UNBOUNDED)[]

/** The bounds of a value that must satisfy all of `schemas`. */
export function tightestBounds(schemas: Schema[]): Schema {
  const tightest: Schema = {}
  for (const key of BOUNDS) {
    const given = schemas.flatMap((schema) => schema[key] ?? [])
    if (!given.length) continue
    tightest[key] = UNBOUNDED[key] === Infinity ? Math.min(...given) : Math.max(...given)
  }
  return tightest
}
