import type { NuxtApp } from '#app'
import { headersModule } from '#build/openapi-headers.mjs'
import { type Call, inContext } from './call.ts'
import { unwrap } from '../params.ts'
import type { ApiRequestInfo } from '../types/callbacks.ts'

/** The run of `useApiHeaders` that is under way. Only set synchronously, so visitors cannot meet in it. */
let outer: { result?: unknown } | undefined

/** Calls `useApiHeaders` now, while the set-up context is there. A failure is kept for the request that needs it. */
export function setUpAppHeaders(): Call['appHeaders'] {
  // A call that `useApiHeaders` itself sets up shares its result, but cannot wait for one that may be waiting for it.
  if (outer)
    return Promise.resolve(outer).then(({ result }) =>
      result instanceof Promise ? undefined : result,
    )
  const { default: fallback, useApiHeaders = fallback } = headersModule
  const run: { result?: unknown } = (outer = {})
  const source = (async () => (run.result = useApiHeaders?.()))()
  outer = undefined
  // Each request awaits `source` and fails with it; until then it must not count as unhandled.
  source.catch(() => {})
  return source
}

/** No page has this many requests waiting for headers, unless each is waiting for the next. */
const MAX_WAITING = 5000

const waiting = /* @__PURE__ */ new WeakMap<NuxtApp, number>()

/** Runs a function that supplies headers. One that calls the API for them would otherwise loop until memory ran out. */
export async function provide<T>(
  { nuxtApp, operation }: Call,
  provider: () => T,
): Promise<Awaited<T>> {
  const count = (change: number): number =>
    waiting.set(nuxtApp, (waiting.get(nuxtApp) ?? 0) + change).get(nuxtApp)!
  try {
    if (count(1) > MAX_WAITING)
      throw new Error(
        `A header provider keeps calling ${operation.id}. Return early for that operationId.`,
      )
    return await inContext({ nuxtApp }, provider)
  } finally {
    count(-1)
  }
}

/** The layers below a call's own headers, lowest first. */
export async function globalHeaders(call: Call, info: ApiRequestInfo): Promise<unknown[]> {
  const layers = []
  for (const provider of [await call.appHeaders, call.nuxtApp.$getApiHeaders]) {
    layers.push(
      unwrap(typeof provider === 'function' ? await provide(call, () => provider(info)) : provider),
    )
  }
  return layers
}
