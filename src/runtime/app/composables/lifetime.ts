import type { NuxtApp } from '#app'
import { useRouter } from '#imports'
import { type EffectScope, getCurrentScope, onScopeDispose } from 'vue'
import { cacheOf } from '../cache/cache.ts'
import { perApp } from '../per-app.ts'

/** Nuxt runs plugins, route middleware and hooks in one scope, which never ends. */
export const appScopeOf: (nuxtApp: NuxtApp) => { scope?: EffectScope; arePluginsDone?: boolean } =
  /* @__PURE__ */ perApp(() => ({}))

interface Stay {
  page: number
  end: () => void
  /** The call was made by a route middleware, which makes a new one at each navigation. */
  isOfNavigation?: boolean
}

const staysOf: (nuxtApp: NuxtApp) => Set<Stay> = /* @__PURE__ */ perApp((nuxtApp) => {
  const stays = new Set<Stay>()
  useRouter().afterEach((to, from, failure) => {
    for (const stay of stays) {
      const isNew = stay.page === cacheOf(nuxtApp).page
      if (isNew) stay.isOfNavigation = true
      else if (!failure && (stay.isOfNavigation || to.path !== from.path)) {
        stays.delete(stay)
        stay.end()
      }
    }
  })
  return stays
})

/**
 * Runs `end` when the caller's own effect scope does. A plugin's call has no end. Any other, such as
 * a middleware's, ends when its page is left, and `end` is then told that it had no scope.
 */
export function onEnd(nuxtApp: NuxtApp, end: (hadScope: boolean) => void): void {
  const { scope: appScope, arePluginsDone } = appScopeOf(nuxtApp)
  const scope = getCurrentScope()
  if (scope && scope !== appScope) onScopeDispose(() => end(true))
  else if (arePluginsDone)
    staysOf(nuxtApp).add({ page: cacheOf(nuxtApp).page, end: () => end(false) })
}
