import { useNuxtApp } from '#imports'
import type { Operation } from '../core/operation.ts'
import { usesCache, withCache } from './cache/link.ts'
import { withDefaults } from './defaults.ts'
import { resolveParts } from './params.ts'
import { setUpAppHeaders } from './pipeline/app-headers.ts'
import type { Call } from './pipeline/call.ts'
import { runRequest } from './pipeline/request.ts'
import type { AnyOptions } from './types/options.ts'

export type Requester = (
  operation: Operation,
  params: unknown,
  options: AnyOptions,
  extras?: Partial<Call>,
) => Promise<unknown>

/** Captures Nuxt's context and the app's headers, for requests that are made later. */
export function useRequester(): Requester {
  const nuxtApp = useNuxtApp()
  const appHeaders = setUpAppHeaders()
  return async (operation, params, given, extras) => {
    const options = withDefaults(operation, given)
    const parts = resolveParts(operation, params, options)
    const call = { nuxtApp, appHeaders, operation, options, parts, ...extras }
    if (usesCache(options)) return withCache(({ fetchCached }) => fetchCached(call))
    return (await runRequest(call)).data
  }
}

/** What `$fetchX` does. */
export async function fetchOperation(
  operation: Operation,
  params?: unknown,
  options: AnyOptions = {},
): Promise<unknown> {
  return useRequester()(operation, params, options)
}

/** Makes a `$fetchX`, which also names its operation to the cache and the adapters. */
export function bindFetch(operation: Operation): unknown {
  const $fetchX = (params?: unknown, options?: AnyOptions): Promise<unknown> =>
    fetchOperation(operation, params, options)
  return Object.assign($fetchX, { operation })
}
