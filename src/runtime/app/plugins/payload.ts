import type { Plugin } from '#app'
import { defineNuxtPlugin, definePayloadReducer, definePayloadReviver } from '#imports'
import { payloadHeaders } from '../composables/result.ts'

const plugin: Plugin = defineNuxtPlugin(() => {
  if (import.meta.server)
    definePayloadReducer(
      'ApiHeaders',
      (value) => value instanceof Headers && payloadHeaders.get(value),
    )
  else definePayloadReviver('ApiHeaders', (entries) => new Headers(entries))
})
export default plugin
