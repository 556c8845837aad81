import {
  createError,
  defineNuxtPlugin,
  definePayloadReducer,
  definePayloadReviver,
  isNuxtError,
} from '#imports'
import type { Plugin } from '#app'

const NAME = 'ApiErrorWithIssues'

/** Nuxt's payload keeps only the fields of an error that it knows, and `issues` is not one. */
const plugin: Plugin = defineNuxtPlugin(() => {
  if (import.meta.server)
    definePayloadReducer(NAME, (value) => {
      if (!(value instanceof Error && 'issues' in value && isNuxtError(value))) return undefined
      return { error: Object(value).toJSON(), issues: value.issues }
    })
  else
    definePayloadReviver(NAME, ({ error, issues }) => Object.assign(createError(error), { issues }))
})
export default plugin
