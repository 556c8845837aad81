import type { Hooks } from '../hooks/index.ts'
import { type OnDemand, onDemand } from '../on-demand.ts'
import type { Awaitable } from '../types/callbacks.ts'
import type { Call } from './call.ts'

export const withHooks: OnDemand<typeof import('../hooks/index.ts')> = /* @__PURE__ */ onDemand(
  () => import('../hooks/index.ts'),
)

type Caller = Pick<Call, 'nuxtApp' | 'options' | 'appHeaders' | 'observers'>

/** Whether any code of the app's takes part in this call. */
function hasHooks(call: Caller): boolean {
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

/** Starts the download, so that the first request does not wait for it. */
export function preloadHooks(call: Caller): void {
  if (hasHooks(call)) withHooks(() => {})
}
