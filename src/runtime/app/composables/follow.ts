import type { NuxtApp } from '#app'
import { getCurrentScope, onScopeDispose, toValue, watch } from 'vue'
import { resolveParts } from '../params.ts'
import { perApp } from '../per-app.ts'
import { hasHooks, withHooks } from '../pipeline/hooks.ts'
import { type MountedRead, mountedReadsOf } from '../replies/mounted.ts'
import { scopeOf } from '../replies/scope.ts'
import { afterHydration } from './set-up.ts'
import { allSlots } from './slots.ts'
import type { View } from './view.ts'

// What makes a view in the browser load again, other than its own `refresh()`.

function liveReads(nuxtApp: NuxtApp): View[] {
  return allSlots(nuxtApp)
    .flatMap((slot) => [...slot.views])
    .filter((view) => view.isRead)
}

/** Done once for each app: `refreshNuxtData()` and `getApiScope` reach all of its views. */
const followApp: (nuxtApp: NuxtApp) => boolean = /* @__PURE__ */ perApp((nuxtApp) => {
  nuxtApp.hook('app:data:refresh', async (keys) => {
    const named = liveReads(nuxtApp).filter((view) => !keys || keys.includes(view.key))
    await Promise.all(named.map((view) => view.load({ cause: 'refresh:hook' })))
  })
  scopeOf(nuxtApp).listeners.add(() => {
    // A write keeps its state: signing in is what changes the scope.
    for (const slot of allSlots(nuxtApp))
      if ([...slot.views].every((view) => view.isRead)) slot.empty()
    for (const view of liveReads(nuxtApp)) afterHydration(view.setUp, () => view.startOver())
  })
  return true
})

function followParams(view: View): void {
  const { operation, params, options, givenKey } = view.setUp
  const request = (): string => view.describeRequest(resolveParts(operation, params, options))
  watch(
    [request, () => toValue(givenKey) || '', () => view.isEnabled],
    ([request, key, isEnabled], [, , wasEnabled]) => {
      // `refresh()` may have taken these values already.
      const isTaken = request === view.request && (!key || key === view.key) && wasEnabled
      if (isTaken || !isEnabled) return
      const hasMoved = view.update()
      if (view.isStarted) view.load({ cause: hasMoved || !wasEnabled ? 'initial' : 'watch' })
    },
  )
}

export function follow(view: View): void {
  const { nuxtApp, operation, options, appHeaders } = view.setUp
  const { state } = view
  const rerun = (cause: 'watch' | 'refresh:hook'): Promise<void> => {
    view.update()
    return view.load({ cause })
  }

  followApp(nuxtApp)
  // Loaded now, so that the first request does not wait for it.
  if (hasHooks({ nuxtApp, options, appHeaders })) withHooks(() => {})
  if (view.isRead && options.watch !== false) followParams(view)
  if (options.watch) watch(options.watch, () => rerun('watch'))
  if (view.isRead && options.enabled !== undefined) {
    watch(
      () => view.isEnabled,
      (isEnabled) => isEnabled || view.cancel(),
    )
  }
  watch(state.data, (value) => state.isWriting || view.slot.assign(value), { flush: 'sync' })

  const read: MountedRead = { operation, reload: () => view.isStarted && rerun('refresh:hook') }
  if (view.isRead) mountedReadsOf(nuxtApp).add(read)
  if (!getCurrentScope()) return
  onScopeDispose(() => {
    mountedReadsOf(nuxtApp).delete(read)
    view.dispose()
  })
}
