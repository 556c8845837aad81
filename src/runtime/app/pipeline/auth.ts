import type { NuxtApp } from '#app'
import {
  type Credential,
  placeCredentials,
  type PlacedCredentials,
} from '../../core/credentials.ts'
import { findHeader, mergeHeaders } from '../../core/headers.ts'
import type { RequestParts, SecurityScheme, Values } from '../../core/operation.ts'
import { type Call, inContext, type Reply } from './call.ts'
import { provide } from './global-headers.ts'
import { send } from './send.ts'
import type { ApiAuth, ApiRequestInfo } from '../types/callbacks.ts'

interface Refresh {
  succeeded: Promise<boolean>
  running: boolean
  /** True while `refresh()` has not yet reached its first `await`. */
  starting: boolean
}

interface Authenticator {
  /** Reads the credentials, and returns those that go in headers. */
  headers: () => Promise<Values>
  send: (
    parts: RequestParts,
    signal: AbortSignal,
    inherited: Values,
    inherit: () => Promise<Values>,
  ) => Promise<Reply>
}

/**
 * How long a request that began during a refresh waits for it. A browser cannot tell whether
 * `refresh()` itself made that request after an `await`, and then waiting longer would never end.
 */
const OVERLAP_WAIT = 2000

/** The latest refresh of each API. On the server every visitor has a Nuxt app of their own. */
const refreshes = new WeakMap<NuxtApp, Map<string, Refresh>>()

function startRefresh(
  call: Call,
  auth: ApiAuth,
  info: ApiRequestInfo,
  latest: Map<string, Refresh>,
): Refresh {
  const refresh: Refresh = { running: true, starting: true, succeeded: Promise.resolve(false) }
  latest.set(info.api, refresh)
  refresh.succeeded = inContext(call, () => auth.refresh!(info))
    .then(
      (result) => result !== false,
      (error) => {
        console.error('[openapi] refresh() of getApiAuth threw:', error)
        return false
      },
    )
    .finally(() => (refresh.running = false))
  // After the first tick, in which the requests that `refresh()` has just made look at this.
  Promise.resolve().then(() => (refresh.starting = false))
  return refresh
}

async function readCredentials(
  call: Call,
  auth: ApiAuth,
  info: ApiRequestInfo,
): Promise<PlacedCredentials> {
  for (const schemes of call.operation.security ?? []) {
    const values = await Promise.all(
      schemes.map(({ scheme }) => provide(call, () => auth.credential?.(scheme, info))),
    )
    if (values.every(Boolean))
      return placeCredentials(
        schemes.map((scheme, index): [SecurityScheme, Credential] => [scheme, values[index]!]),
      )
  }
  return placeCredentials([])
}

/** Swaps the inherited headers for fresh ones, except where the call or `onRequest` had overruled them. */
function renewHeaders(sent: Values, stale: Values, fresh: Values): Values {
  const untouched = Object.keys({ ...stale, ...fresh })
    .map((name) => name.toLowerCase())
    .filter((name) => String(findHeader(sent, name)) === String(findHeader(stale, name)))
  return mergeHeaders(
    sent,
    untouched.map((name) => [name, findHeader(fresh, name)]),
  )
}

/** Adds credentials to one request, and replays it once after a refresh. */
export function authenticate(call: Call, info: ApiRequestInfo): Authenticator {
  const { nuxtApp, operation } = call
  const latest = refreshes.get(nuxtApp) ?? new Map<string, Refresh>()
  refreshes.set(nuxtApp, latest)
  const before = latest.get(info.api)
  const overlaps = before?.running
  const insideRefresh = before?.starting
  let auth: ApiAuth
  let placed: PlacedCredentials

  async function refreshed(): Promise<boolean> {
    // A public operation's 401, such as a wrong password, is not about the token.
    if (!auth.refresh || insideRefresh || (operation.api.secured && !operation.security))
      return false
    const current = latest.get(info.api)
    if (current !== before) return current!.succeeded
    if (!overlaps) return startRefresh(call, auth, info, latest).succeeded
    return Promise.race([
      before!.succeeded,
      new Promise<boolean>((resolve) => setTimeout(resolve, OVERLAP_WAIT, false)),
    ])
  }

  return {
    async headers() {
      auth = await inContext(call, nuxtApp.$getApiAuth as () => ApiAuth)
      placed = await readCredentials(call, auth, info)
      return placed.headers
    },
    async send(parts, signal, inherited, inherit) {
      const attempt = (headers: Values): Promise<Reply> =>
        send(
          call,
          {
            ...parts,
            headers,
            query: { ...placed.query, ...parts.query },
            cookies: { ...placed.cookies, ...parts.cookies },
          },
          signal,
        )
      const reply = await attempt(parts.headers)
      if (
        reply.response.status !== 401 ||
        !(await refreshed()) ||
        parts.body instanceof ReadableStream
      )
        return reply
      return attempt(renewHeaders(parts.headers, inherited, await inherit()))
    },
  }
}
