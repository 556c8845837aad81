import type { NuxtApp, Plugin } from '#app'
import { defineNuxtPlugin } from '#imports'
import { withCache } from '../cache/link.ts'
import { recordOf } from '../composables/page-record.ts'
import { warnAboutNearlyProvided } from '../dev/provided.ts'
import { preloadHooks } from '../pipeline/hooks.ts'
import { scopeOf } from '../replies/scope.ts'

/** Runs when every plugin has, and so has provided what it will. */
async function start(nuxtApp: NuxtApp): Promise<void> {
  if (import.meta.dev) warnAboutNearlyProvided(nuxtApp)
  if (import.meta.server) return
  // The scope may change on a page that makes no call.
  scopeOf(nuxtApp)
  preloadHooks({ nuxtApp, options: {} })
  // The cache notes the browser's headers at hydration, so it has to be there by then.
  if (recordOf(nuxtApp).usesCache) await withCache(() => {})
}

const plugin: Plugin = defineNuxtPlugin((nuxtApp) => {
  nuxtApp.hook('app:created', () => start(nuxtApp as NuxtApp))
})
export default plugin
