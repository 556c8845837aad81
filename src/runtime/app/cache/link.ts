import type { NuxtApp } from '#app'
import type { Outcome } from '../composables/outcome.ts'
import type { View } from '../composables/view.ts'
import { type OnDemand, onDemand } from '../on-demand.ts'
import { perApp } from '../per-app.ts'
import type { AnyOptions } from '../types/options.ts'

// All that a page without caching knows of the cache.

export const withCache: OnDemand<typeof import('./index.ts')> = /* @__PURE__ */ onDemand(
  () => import('./index.ts'),
)

interface Link {
  /** Set once the app has a cache. It sees each outcome of a read, and may lay edits over it. */
  receive?: (view: View, outcome: Outcome) => Promise<Outcome>
}

export const linkOf: (nuxtApp: NuxtApp) => Link = /* @__PURE__ */ perApp(() => ({}))

export function usesCache(options: AnyOptions): boolean {
  const { staleTime, gcTime, refetchOnFocus, refetchOnReconnect, refetchInterval } = options
  return (staleTime ?? gcTime ?? refetchOnFocus ?? refetchOnReconnect ?? refetchInterval) != null
}
