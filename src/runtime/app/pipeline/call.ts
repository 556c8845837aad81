import type { NuxtApp } from '#app'
import type { Operation, RequestParts, Values } from '../../core/operation.ts'
import type { ApiCallbacks } from '../types/callbacks.ts'
import type { AnyOptions } from '../types/options.ts'

/** One request on its way through the pipeline. */
export interface Call {
  nuxtApp: NuxtApp
  operation: Operation
  parts: RequestParts
  options: AnyOptions
  /** What `useApiHeaders` gave when the call was set up. */
  appHeaders: Promise<unknown>
  /** Local callbacks. Calls that share a key share the request, and each is told. */
  listeners?: ApiCallbacks[]
  /** Callbacks that no global rule can suppress. */
  observers?: () => ApiCallbacks[]
  /** Added to what callbacks receive. */
  context?: Values
  signal?: AbortSignal
  timeout?: number
}

export interface Reply {
  data: unknown
  response: Response
}

/** Runs user code in Nuxt's context, which an `await` may have left. */
export async function inContext<T>(
  { nuxtApp }: Pick<Call, 'nuxtApp'>,
  run: () => T,
): Promise<Awaited<T>> {
  return (await nuxtApp.runWithContext(run)) as Awaited<T>
}
