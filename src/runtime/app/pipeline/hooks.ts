import type { Hooks } from '../hooks/index.ts'
import { type OnDemand, onDemand } from '../on-demand.ts'
import type { Awaitable } from '../types/callbacks.ts'
import type { Call } from './call.ts'

export const withHooks: OnDemand<typeof import('../hooks/index.ts')> = /* @__PURE__ */ onDemand(
  () => import('../hooks/index.ts'),
)

/** Whether any code of the app's takes part in this call. */
export function hasHooks(
  call: Pick<Call, 'nuxtApp' | 'options' | 'appHeaders' | 'observers'>,
): boolean {
  const { nuxtApp, options } = call
  return [
    call.appHeaders,
    call.observers,
    nuxtApp.$getApiAuth,
    nuxtApp.$getApiHeaders,
    nuxtApp.$getGlobalApiCallbacks,
    options.onRequest,
    options.onSuccess,
    options.onError,
    options.onFinish,
    options.invalidate,
    options.optimistic,
  ].some(Boolean)
}

export function hooksFor(call: Call): Awaitable<Hooks | undefined> {
  return hasHooks(call) ? withHooks(({ Hooks }) => new Hooks(call)) : undefined
}
