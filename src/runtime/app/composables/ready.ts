import * as settings from '#build/openapi-settings.mjs'
import { traceReady } from '../dev/trace.ts'
import type { RefreshCause } from '../types/options.ts'
import { lend, type Outcome } from './outcome.ts'
import { findHydrated, findPrerendered } from './rendered.ts'
import { isNoData } from './slots.ts'
import type { View } from './view.ts'

function askGetCachedData(view: View, cause: RefreshCause): Outcome | undefined {
  const { nuxtApp, options } = view.setUp
  const { published } = view.slot
  // A key leaves out header values, so what lies under it may answer another request.
  const isOtherRequest = published && !view.setUp.givenKey && published.request !== view.request
  const isAsked = cause === 'initial' || settings.granular
  if (isOtherRequest || !isAsked || view.pager?.earlier) return undefined

  const result = options.getCachedData!(view.key, nuxtApp, { cause })
  if (isNoData(result)) return undefined
  if (import.meta.dev) traceReady(view, {}, 'cached')
  return { result, page: (published?.outcome ?? findPrerendered(view))?.page }
}

/** An outcome that is there at once, and that a view may show without asking the API. */
export function findReady(view: View, cause: RefreshCause): Outcome | undefined {
  const hydrated = findHydrated(view)
  if (hydrated && !hydrated.idle) {
    view.hydrated = hydrated
    if (import.meta.dev) traceReady(view, hydrated, 'hydrated')
    return lend(hydrated)
  }
  if (view.setUp.options.getCachedData) return askGetCachedData(view, cause)
  const prerendered =
    import.meta.client && cause === 'initial' && view.isRead && findPrerendered(view)
  return prerendered ? lend(prerendered) : undefined
}
