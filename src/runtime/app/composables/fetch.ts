import type { Operation } from '../../core/operation.ts'
import { createEditor } from '../cache/edit.ts'
import { fetchData, prefetcher } from '../cache/run.ts'
import { type Call, createCall } from '../request/call.ts'
import { useCallContext } from '../request/context.ts'
import type { AnyOptions, ApiCache } from '../types/options.ts'

export type Requester = (
  operation: Operation,
  params: unknown,
  options?: AnyOptions,
  extras?: Partial<Call>,
) => Promise<unknown>

/** Captures Nuxt's context and the app's headers, for requests that are made later. */
export function useRequester(): Requester {
  const context = useCallContext()
  return async (operation, params, options, extras) =>
    fetchData({ ...createCall(context, operation, params, options), ...extras })
}

/** What `$fetchX` does. */
export async function fetchOperation(
  operation: Operation,
  params?: unknown,
  options?: AnyOptions,
): Promise<unknown> {
  return useRequester()(operation, params, options)
}

/** Makes a `$fetchX`, which also names its operation to the cache and the adapters. */
export function bindFetch(operation: Operation): unknown {
  const $fetchX = (params?: unknown, options?: AnyOptions): Promise<unknown> =>
    fetchOperation(operation, params, options)
  return Object.assign($fetchX, { operation })
}

/**
 * Reads and changes the app's cached replies. An operation is named by its `$fetchX`.
 *
 * @example useApiCache().prefetch($fetchGetPetById, { petId: 1 }, { staleTime: 10_000 })
 */
export function useApiCache(): ApiCache {
  const context = useCallContext()
  return { ...createEditor(context), prefetch: prefetcher(context) }
}
