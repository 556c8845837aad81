import { onServerPrefetch } from 'vue'
import { findHeader } from '../../core/headers.ts'
import { isJson, isText } from '../../core/media.ts'
import { isBlobOnly } from '../../core/operation.ts'
import { resolveParts } from '../params.ts'
import { timelineOf } from '../replies/timeline.ts'
import { pagePath, recordOf } from './page-record.ts'
import { findHydrated } from './rendered.ts'
import { afterHydration, type SetUp } from './set-up.ts'
import { previewSibling } from './siblings.ts'
import type { View } from './view.ts'

/**
 * The browser needs this hook too: it starts a new series of `useId()`, which must match the
 * server's. Nuxt strips direct calls of it from the browser's code.
 */
const renderAfter = onServerPrefetch

/** Whether the result could travel in the payload, which a Blob or a stream cannot. */
function fitsPayload({ operation, params, options }: SetUp): boolean {
  const { responseType, parseResponse } = options
  if (parseResponse || responseType) return !/blob|stream|Buffer/.test(responseType!)
  const { headers } = resolveParts(operation, params, options)
  const accept = String(findHeader(headers, 'accept') ?? operation.accept ?? '*/*')
  if (accept === 'text/event-stream' || isBlobOnly(operation, accept)) return false
  return accept.endsWith('*/*') || isJson(accept) || isText(accept)
}

function loadOnServer(view: View, isServerRendered: boolean): void {
  const { nuxtApp, component } = view.setUp
  recordOf(nuxtApp).path = pagePath()
  if (!isServerRendered) return
  const loaded = view.showReady('initial') || view.loadFirst()
  if (component) renderAfter(() => loaded)
  else nuxtApp.hook('app:created', async () => void (await loaded))
}

/** The scope has changed since the page was rendered, or a lazy component missed a write. */
function isPageOutdated({ nuxtApp }: SetUp): boolean {
  const { pageBegan, writeEnded } = timelineOf(nuxtApp)
  return pageBegan > 0 || (writeEnded > 0 && !nuxtApp.isHydrating)
}

function loadInBrowser(view: View, isServerRendered: boolean): void {
  const { setUp } = view
  if (isServerRendered && setUp.component && !setUp.component.isMounted) renderAfter(() => {})
  if (view.showReady('initial')) {
    if (view.hydrated && view.isRead && isPageOutdated(setUp))
      afterHydration(setUp, () => view.startOver())
    return
  }
  previewSibling(view)
  if (!view.isStarted) return

  const load = (): unknown => view.loadFirst()
  const wasRenderedIdle = !isServerRendered || setUp.options.lazy || findHydrated(view)
  if (wasRenderedIdle) afterHydration(setUp, load)
  else load()
}

/** Gives a new view its first answer: on the server, from the payload, or from the API. */
export function beginLoading(view: View): void {
  const { setUp } = view
  const isServerRendered = view.isStarted && setUp.options.server !== false && fitsPayload(setUp)
  if (import.meta.server) loadOnServer(view, isServerRendered)
  else loadInBrowser(view, isServerRendered)
}
