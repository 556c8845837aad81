import { useNuxtApp } from '#imports'
import type { Operation } from '../core/operation.ts'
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
  return async (operation, params, options, extras) => {
    const parts = resolveParts(operation, params, options)
    const { data } = await runRequest({ nuxtApp, appHeaders, operation, options, parts, ...extras })
    return data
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
