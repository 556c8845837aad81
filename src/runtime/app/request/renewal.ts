import type { NuxtApp } from '#app'
import { findHeader, mergeHeaders } from '../../core/headers.ts'
import type { Values } from '../../core/values.ts'
import { perApp } from '../per-app.ts'
import type { ApiAuth, ApiRequestInfo } from '../types/callbacks.ts'
import { type Call, inContext } from './call.ts'

/** One run of `refresh()` of `getApiAuth`. */
interface Renewal {
  succeeded: Promise<boolean>
  /** `starting` lasts until the first `await` in `refresh()`. */
  phase: 'starting' | 'running' | 'ended'
}

/**
 * How long a request that began during a renewal waits for it, in ms. A browser cannot tell whether
 * `refresh()` itself made that request after an `await`, and then waiting longer would never end.
 */
const OVERLAP_WAIT = 2000

/** The latest renewal of each API. */
const renewalsOf: (nuxtApp: NuxtApp) => Map<string, Renewal> = /* @__PURE__ */ perApp(
  () => new Map(),
)

/** Tells whether the app still has the credentials that the API refused. */
type IsStale = () => Promise<boolean>

/** How long a tab keeps the lock after its renewal, in ms, for a new cookie to reach the others. */
const HANDOVER = 100

/** Tabs share a refresh token, which may be spent only once. Web Locks need a secure context. */
function inTurn(api: string, run: (hasWaited: boolean) => Promise<unknown>): Promise<unknown> {
  const locks = import.meta.client ? navigator.locks : undefined
  if (!locks) return run(false)
  const name = `openapi-renewal:${api}`
  return new Promise((resolve, reject) => {
    async function hold(hasWaited: boolean): Promise<void> {
      await run(hasWaited).then(resolve, reject)
      await new Promise((done) => setTimeout(done, HANDOVER))
    }
    locks
      .request(name, { ifAvailable: true }, (lock) =>
        lock ? hold(false) : locks.request(name, () => hold(true)),
      )
      .catch(reject)
  })
}

function startRenewal(
  call: Call,
  auth: ApiAuth,
  info: ApiRequestInfo,
  isStale: IsStale,
): Promise<boolean> {
  const renewal = { phase: 'running' } as Renewal
  renewalsOf(call.nuxtApp).set(info.api, renewal)
  async function refresh(hasWaited: boolean): Promise<unknown> {
    if (hasWaited && !(await isStale())) return true
    renewal.phase = 'starting'
    const refreshed = inContext(call, () => auth.refresh!(info))
    renewal.phase = 'running'
    return refreshed
  }
  renewal.succeeded = inTurn(info.api, refresh)
    .catch((error) => {
      console.error('[openapi] refresh() of getApiAuth threw:', error)
      return false
    })
    .then((result) => {
      renewal.phase = 'ended'
      return result !== false
    })
  return renewal.succeeded
}

/**
 * Notes whether a renewal is under way when a call is made. The returned function is for a 401:
 * it starts or joins a renewal, and tells whether to send the request again.
 */
export function planRenewal(
  call: Call,
  info: ApiRequestInfo,
): (isStale: IsStale) => Promise<boolean> {
  const { nuxtApp, operation } = call
  const renewals = renewalsOf(nuxtApp)
  const before = renewals.get(info.api)
  const phaseBefore = before?.phase ?? 'ended'

  return async (isStale) => {
    // A public operation's 401, such as a wrong password, is not about the token.
    const isPublic = operation.api.secured && !operation.security
    if (!nuxtApp.$getApiAuth || isPublic || phaseBefore === 'starting') return false
    const auth = await inContext(call, nuxtApp.$getApiAuth as () => ApiAuth)
    if (!auth.refresh) return false

    const latest = renewals.get(info.api)
    if (latest !== before) return latest!.succeeded
    if (phaseBefore === 'ended') return startRenewal(call, auth, info, isStale)
    const gaveUp = new Promise<boolean>((resolve) => setTimeout(resolve, OVERLAP_WAIT, false))
    return Promise.race([before!.succeeded, gaveUp])
  }
}

/** Swaps the global headers for fresh ones, except where the call or `onRequest` overruled them. */
export function renewHeaders(sent: Values, stale: Values, fresh: Values): Values {
  const untouched = Object.keys({ ...stale, ...fresh })
    .map((name) => name.toLowerCase())
    .filter((name) => String(findHeader(sent, name)) === String(findHeader(stale, name)))
  return mergeHeaders(
    sent,
    untouched.map((name) => [name, findHeader(fresh, name)]),
  )
}
