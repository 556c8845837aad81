import type { NuxtApp } from '#app'
import { getCurrentScope, onScopeDispose, toValue, watch } from 'vue'
import { usesCache, withCache } from '../cache/link.ts'
import { resolveParts } from '../params.ts'
import { perApp } from '../per-app.ts'
import { preloadHooks } from '../pipeline/hooks.ts'
import { scopeOf } from '../replies/scope.ts'
import { afterHydration } from './set-up.ts'
import { allSlots, liveReads } from './slots.ts'
import type { View } from './view.ts'

// What makes a view in the browser load again, other than its own `refresh()`.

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
      if (view.isStarted) view.load({ cause: hasMoved || !wasEnabled ? 'initial' : 'watch' }, true)
    },
  )
}

export function follow(view: View): void {
  const { nuxtApp, options } = view.setUp
  const { state } = view
  const scope = getCurrentScope()
  followApp(nuxtApp)
  preloadHooks(view.toCall())
  if (usesCache(options)) withCache(({ attach }) => attach(view, scope))

  if (view.isRead && options.watch !== false) followParams(view)
  if (options.watch) {
    watch(options.watch, () => {
      view.update()
      view.load({ cause: 'watch' })
    })
  }
  watch(
    () => view.isEnabled,
    (isEnabled) => isEnabled || !view.isRead || view.cancel(),
  )
  watch(state.data, (value) => state.isWriting || view.slot.assign(value), { flush: 'sync' })
  if (scope) onScopeDispose(() => view.dispose())
}
