import type { Schema } from '../schema.ts'
import { isListed } from './enums.ts'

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

export const BOUNDS = /* @__PURE__ */ Object.keys(UNBOUNDED) as (keyof typeof UNBOUNDED)[]

/**
 * What `next` has to be given to say no more than `base` does: the tighter bounds, and the values
 * that both list. Enums with nothing in common are a subtype's own tag, and there `next` stands.
 */
export function narrowing(base: Schema, next: Schema): Schema {
  const narrower: Schema = {}
  for (const key of BOUNDS) {
    const [own, other] = [next[key] ?? UNBOUNDED[key], base[key] ?? UNBOUNDED[key]]
    if (UNBOUNDED[key] === Infinity ? other < own : other > own) narrower[key] = other
  }
  const common = base.enum && next.enum?.filter((value) => isListed(base.enum!, value))
  if (common?.length && common.length < next.enum!.length) narrower.enum = common
  return narrower
}
