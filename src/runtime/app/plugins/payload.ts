import { defineNuxtPlugin, definePayloadReducer, definePayloadReviver } from '#imports'
import type { NuxtApp, Plugin } from '#app'
import { withCache } from '../cache/link.ts'
import { recordOf } from '../composables/page-record.ts'
import { payloadHeaders } from '../composables/raw.ts'
import { warnAboutNearlyProvided } from '../dev/provided.ts'

const plugin: Plugin = defineNuxtPlugin((app) => {
  const nuxtApp = app as NuxtApp
  if (import.meta.server)
    definePayloadReducer(
      'ApiHeaders',
      (value) => value instanceof Headers && payloadHeaders.get(value),
    )
  else definePayloadReviver('ApiHeaders', (entries) => new Headers(entries))

  if (import.meta.dev) nuxtApp.hook('app:created', () => warnAboutNearlyProvided(nuxtApp))
  // The cache notes the browser's headers at hydration, so it has to be there by then.
  if (import.meta.client)
    nuxtApp.hook('app:created', () =>
      recordOf(nuxtApp).usesCache ? withCache(() => {}) : undefined,
    )
})
export default plugin
