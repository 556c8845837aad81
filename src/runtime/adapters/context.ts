import { tryUseNuxtApp } from '#imports'
import { getCurrentScope } from 'vue'
import type { CallContext } from '../app/request/call.ts'
import { useCallContext } from '../app/request/context.ts'

/** Options that are made at the top of a file serve every visitor, so they hold no app. */
export function useLateContext(): () => CallContext {
  const captured = tryUseNuxtApp() ? useCallContext() : undefined
  const isShared = import.meta.server && !getCurrentScope()
  return () => (isShared && tryUseNuxtApp() ? useCallContext() : (captured ?? useCallContext()))
}
