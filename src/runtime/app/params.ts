import { toValue } from 'vue'
import type { Operation, RequestParts } from '../core/operation.ts'
import { splitParams } from '../core/params.ts'
import { isPlainObject, mapValues } from '../core/values.ts'
import type { AnyOptions } from './types/options.ts'

/** A plain copy with every ref and getter read, so that reading it tracks them all and later edits don't reach it. */
export function unwrap(source: unknown): unknown {
  const value = toValue(source)
  if (Array.isArray(value)) return value.map(unwrap)
  return isPlainObject(value) && !value.toJSON ? mapValues(value, unwrap) : value
}

export function resolveParts(
  operation: Operation,
  params: unknown,
  { query, headers }: AnyOptions,
  overrides?: unknown,
): RequestParts {
  return splitParams(
    operation,
    ...[params, (query || headers) && { query, headers }, overrides].map(unwrap),
  )
}
