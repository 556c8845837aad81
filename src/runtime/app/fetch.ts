import { useNuxtApp } from '#app'
import type { Operation } from '../core/operation.ts'
import type { Call } from './pipeline/call.ts'
import { setUpAppHeaders } from './pipeline/global-headers.ts'
import { resolveParts } from './params.ts'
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
  return async (operation, params, options, extras) =>
    (
      await runRequest({
        nuxtApp,
        appHeaders,
        operation,
        options,
        parts: resolveParts(operation, params, options),
        ...extras,
      })
    ).data
}

/** What `$fetchX` does. */
export async function fetchOperation(
  operation: Operation,
  params?: unknown,
  options: AnyOptions = {},
): Promise<unknown> {
  return useRequester()(operation, params, options)
}
