import { tryUseNuxtApp, useNuxtApp } from '#imports'
import { getCurrentScope } from 'vue'
import { setUpAppHeaders } from '../app/pipeline/app-headers.ts'
import type { Call } from '../app/pipeline/call.ts'

type CallContext = Pick<Call, 'nuxtApp' | 'appHeaders'>

function capture(): CallContext {
  return { nuxtApp: useNuxtApp(), appHeaders: setUpAppHeaders() }
}

/** Options that are made at the top of a file serve every visitor, so they hold no app. */
export function useCallContext(): () => CallContext {
  const captured = tryUseNuxtApp() ? capture() : undefined
  const isShared = import.meta.server && !getCurrentScope()
  return () => (isShared && tryUseNuxtApp() ? capture() : (captured ?? capture()))
}
