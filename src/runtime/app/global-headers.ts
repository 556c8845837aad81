import { headersModule } from '#build/openapi-headers.mjs'
import { type Call, inContext } from './call.ts'
import { unwrap } from './params.ts'
import type { ApiRequestInfo } from './types/callbacks.ts'

/** Calls `useApiHeaders` now, while the set-up context is there. A failure is kept for the request that needs it. */
export function setUpAppHeaders(): Call['appHeaders'] {
  const { default: fallback, useApiHeaders = fallback } = headersModule
  const source = (async () => useApiHeaders?.())()
  // Each request awaits `source` and fails with it; until then it must not count as unhandled.
  source.catch(() => {})
  return source
}

/** The layers below a call's own headers, lowest first. */
export async function globalHeaders(call: Call, info: ApiRequestInfo): Promise<unknown[]> {
  const layers = []
  for (const provider of [await call.appHeaders, call.nuxtApp.$getApiHeaders]) {
    layers.push(unwrap(typeof provider === 'function' ? await inContext(call, () => provider(info)) : provider))
  }
  return layers
}
