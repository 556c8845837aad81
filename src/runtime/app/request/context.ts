import { isNuxtError, useNuxtApp } from '#imports'
import { findApiHeaders } from '#build/openapi-headers.mjs'
import { getCurrentInstance } from 'vue'
import type { CallContext } from './call.ts'

/**
 * The run of `useApiHeaders` under way. It is only set during synchronous code, so one visitor's
 * render never sees another's.
 */
let outer: { result?: unknown } | undefined

/** Vue I18n throws a bare number when it has no component, which tells a user nothing. */
function explain(cause: unknown): unknown {
  if (isNuxtError(cause)) return cause
  return new Error(
    `useApiHeaders threw "${Object(cause).message}" for a call outside a component's set-up. ` +
      'If it uses useI18n(), use useNuxtApp().$i18n instead.',
    { cause },
  )
}

function callNow(useApiHeaders: () => unknown): unknown {
  const run: { result?: unknown } = (outer = {})
  try {
    return (run.result = useApiHeaders())
  } catch (cause) {
    return Promise.reject(cause)
  } finally {
    outer = undefined
  }
}

/** Calls `useApiHeaders` now, while the set-up context is there. A request gets its failure. */
function setUpAppHeaders(): unknown {
  if (!findApiHeaders) return undefined
  if (outer) {
    // `useApiHeaders` itself sets up this call, which shares its result. An async result may
    // be waiting for the call, so that is left out.
    return Promise.resolve(outer).then(({ result }) =>
      result instanceof Promise ? undefined : result,
    )
  }

  const hasComponent = !!getCurrentInstance()
  const result = callNow(findApiHeaders())
  if (!(result instanceof Promise)) return result
  const explained = result.catch((cause) => Promise.reject(hasComponent ? cause : explain(cause)))
  // Each request awaits it and fails with it. Until then it must not count as unhandled.
  explained.catch(() => {})
  return explained
}

/** Captures Nuxt's context and the app's headers, for requests that are made later. */
export function useCallContext(): CallContext {
  return { nuxtApp: useNuxtApp(), appHeaders: setUpAppHeaders() }
}
