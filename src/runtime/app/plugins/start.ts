import type { NuxtApp, Plugin } from '#app'
import { hasPages } from '#build/openapi-settings.mjs'
import { defineNuxtPlugin, useRouter } from '#imports'
import { getCurrentScope } from 'vue'
import { beginPage, cacheOf } from '../cache/cache.ts'
import { appScopeOf } from '../composables/lifetime.ts'
import { warnAboutNearlyProvided } from '../dev/warnings.ts'

function start(nuxtApp: NuxtApp): void {
  if (import.meta.dev) nuxtApp.hook('app:created', () => warnAboutNearlyProvided(nuxtApp))
  if (import.meta.server) return
  // The scope may change on a page that makes no call.
  cacheOf(nuxtApp)
  const app = Object.assign(appScopeOf(nuxtApp), { scope: getCurrentScope() })

  // Both hooks come before route middleware. The router's first navigation only finds the first page.
  const onNavigation = (): void => void (nuxtApp.isHydrating || beginPage(nuxtApp))
  if (hasPages) nuxtApp.hook('page:loading:start', onNavigation)
  nuxtApp.hook('app:created', () => {
    app.arePluginsDone = true
    if (!hasPages) useRouter().beforeEach(onNavigation)
  })
}

const plugin: Plugin = defineNuxtPlugin((nuxtApp) => start(nuxtApp as NuxtApp))
export default plugin
