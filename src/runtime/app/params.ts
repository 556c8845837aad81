import { toValue } from 'vue'
import type { Operation, RequestParts } from '../core/operation.ts'
import { splitParams } from '../core/params.ts'
import { isPlainObject, mapValues } from '../core/values.ts'
import type { AnyOptions } from './types/options.ts'

/** A plain copy with every ref and getter read. A watcher that calls it tracks them all. */
export function unwrap(source: unknown): unknown {
  const value = toValue(source)
  if (Array.isArray(value)) return value.map(unwrap)
  return isPlainObject(value) && !value.toJSON ? mapValues(value, unwrap) : value
}

/** The present values of a call's params, under those of its options and of one run. */
export function resolveParts(
  operation: Operation,
  params: unknown,
  options: AnyOptions,
  overrides?: unknown,
): RequestParts {
  const { query, headers } = options
  const layers = [
    operation.defaults?.params,
    params,
    options.params && { query: options.params },
    (query || headers) && { query, headers },
    overrides,
  ]
  return splitParams(operation, ...layers.map(unwrap))
}
