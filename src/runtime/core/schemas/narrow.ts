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
 * The keywords to lay over `next` so that it is as strict as `base`: the tighter bounds, and the
 * enum values that both list. If the enums share none, `next` is a subtype's own tag and keeps its
 * values.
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
