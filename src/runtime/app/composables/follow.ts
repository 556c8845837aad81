import type { NuxtApp } from '#app'
import { hasPages } from '#build/openapi-settings.mjs'
import { clearNuxtData } from '#imports'
import { effectScope, type EffectScope, type Ref, toValue, watch } from 'vue'
import { cacheOf } from '../cache/cache.ts'
import { perApp } from '../per-app.ts'
import { resolveParts } from '../request/call.ts'
import { scopeOf } from '../request/scope.ts'
import type { UrlPage } from '../url/page.ts'
import { releaseId } from './keys.ts'
import { onEnd } from './lifetime.ts'
import type { LiveCall } from './live-call.ts'
import { mirrorsOf } from './mirror.ts'
import { refetchWhenDue } from './refetch.ts'
import { afterHydration } from './set-up.ts'

// Watches all that makes a call load again in the browser: its params, its options, the URL, the
// scope and `refreshNuxtData()`. It also releases the call when that ends.

function liveReads(nuxtApp: NuxtApp): LiveCall[] {
  return [...cacheOf(nuxtApp).readers] as LiveCall[]
}

/** Done once for each app. Returns Nuxt's keys that may hold data after their reads have ended. */
const followApp: (nuxtApp: NuxtApp) => Set<string> = /* @__PURE__ */ perApp((nuxtApp) => {
  const leftKeys = new Set<string>()

  // Nuxt only refreshes its own keys. This refreshes the reads that it cannot reach: those named by
  // their documented key, and those whose key has a plain `useFetch`'s handler.
  nuxtApp.hook('app:data:refresh', async (keys) => {
    const named = liveReads(nuxtApp).filter(({ key, mirror, state }) =>
      mirror ? keys?.includes(key) : state.standsInForNuxt && (!keys || keys.includes(key)),
    )
    for (const call of named) call.update()
    await Promise.all(named.map((call) => call.load({ cause: 'refresh:hook' })))
  })

  // Only reads start over. A write keeps its state, since it may be the sign-in that changed the
  // scope.
  scopeOf(nuxtApp).listeners.add(() => {
    for (const mirror of mirrorsOf(nuxtApp).values()) mirror.empty()
    nuxtApp.runWithContext(() => clearNuxtData([...leftKeys]))
    leftKeys.clear()
    for (const call of liveReads(nuxtApp)) afterHydration(call.setUp, () => call.startOver())
  })
  return leftKeys
})

function followParams(call: LiveCall): void {
  const { operation, params, options, givenKey } = call.setUp
  const request = (): string => call.describe(resolveParts(operation, params, options))
  watch(
    [request, () => toValue(givenKey) || '', () => call.isEnabled],
    ([request, key, isEnabled], [, , wasEnabled]) => {
      // `refresh()` may have taken these values already.
      const isTaken = request === call.request && (!key || key === call.key) && wasEnabled
      if (isTaken || !isEnabled) return
      const cause = call.update() || !wasEnabled ? 'initial' : 'watch'
      if (call.isStarted) call.load({ cause, reuse: 'params' })
      else call.state.moveTo(call.nuxtKey)
    },
  )
}

/** It runs after the params' watcher, so a URL that changes both makes one request. */
function followUrl(call: LiveCall, urlPage: UrlPage): void {
  watch(
    () => urlPage.look(),
    () => {
      if (!urlPage.hasMoved) return urlPage.steer(call.pager!, false)
      call.update()
      if (call.isStarted) call.load({ cause: 'initial', dedupe: 'cancel', reuse: 'params' })
    },
    { flush: 'post' },
  )
  // A URL that stayed past the end would move the list by itself once there are more rows.
  watch(
    () => call.state.refs.status.value === 'success' && call.state.page,
    (page) => {
      const isPastEnd = page && !page.hasNextPage && page.currentPage < urlPage.page
      if (isPastEnd && !urlPage.hasMoved && !call.state.isLoading) urlPage.write(page.currentPage)
    },
    { flush: 'post' },
  )
}

function followOptions(call: LiveCall, watched?: Ref<number>): void {
  const { operation, params, options } = call.setUp
  if (options.watch) {
    // Before the params' watcher, so that a source which is also a param makes one request.
    watch(options.watch, () => {
      const isNew = call.describe(resolveParts(operation, params, options)) !== call.request
      if (watched && !isNew) return watched.value++
      call.update()
      call.load({ cause: 'watch' })
    })
  }
  if (!call.isRead) return
  if (options.watch !== false) followParams(call)
  if (call.urlPage) followUrl(call, call.urlPage)
  if (options.enabled !== undefined)
    watch(
      () => call.isEnabled,
      (isEnabled) => !isEnabled && call.state.isLoading && call.state.cancel(),
    )
  refetchWhenDue(call)
}

/** `nuxtScope` is the one that its `useAsyncData` was called in. */
export function follow(call: LiveCall, nuxtScope: EffectScope, watched?: Ref<number>): void {
  const { state, setUp, isRead } = call
  const { nuxtApp } = setUp
  const { readers, store } = cacheOf(nuxtApp)
  const [stateScope, optionsScope] = [effectScope(true), effectScope(true)]
  if (isRead) readers.add(call)
  stateScope.run(() => state.follow())
  if (import.meta.server) return
  const leftKeys = followApp(nuxtApp)
  optionsScope.run(() => followOptions(call, watched))

  function release(hadScope: boolean): void {
    // A call outside a component, as in a middleware, may have handed its refs to the app, so its
    // data is kept.
    if (call.mirror && hadScope) state.stop()
    else if (isRead) leftKeys.add(state.key)
    if (call.mirror && !hadScope) call.mirror.isPinned = true
    call.mirror?.leave(call)
    stateScope.stop()
    state.leave()
    if (hadScope) nuxtScope.stop()
    releaseId(nuxtApp, call.id)
  }

  onEnd(nuxtApp, (hadScope) => {
    call.hasEnded = true
    optionsScope.stop()
    readers.delete(call)
    // An app without pages changes its view by unmounting, which is all that marks a new visit.
    if (isRead && !hasPages) store.stopSharing()
    if (isRead || !state.isLoading || setUp.options.dedupe === 'cancel') return release(hadScope)
    // Whoever awaits a write reads its refs afterwards, also if the write left the page.
    state.settled().then(() => setTimeout(release, 0, hadScope))
  })
}
