import type { NuxtApp } from '#app'
import { sessionApis } from '#build/openapi-sessions.mjs'
import { useRequestFetch } from '#imports'
import type { $Fetch } from 'ofetch'
import { shallowRef, type ShallowRef } from 'vue'
import { SESSION_ROUTE, type SessionState } from '../../core/session.ts'
import { mapValues } from '../../core/values.ts'
import { apiError } from '../errors.ts'
import { perApp } from '../per-app.ts'
import { passOnVisitor } from '../request/server-fetch.ts'
import type { SessionOperations } from './types.ts'

/** What one tab, or one render, knows of the visitor's session with an API. */
export class VisitorSession {
  readonly operations: SessionOperations
  readonly route: string
  readonly state: ShallowRef<SessionState> = shallowRef({})
  /** Resolves when the state is known, or could not be had. */
  ready: Promise<unknown> = Promise.resolve()
  /** The visitor was signed in, in this tab, and is no longer. */
  hasEnded = false
  /** The server rendered the page for anyone, and so for an anonymous visitor. */
  wasRenderedAnonymous = false
  readonly #nuxtApp: NuxtApp
  #changing: Promise<unknown> = Promise.resolve()
  #latest?: Promise<SessionState>

  constructor(nuxtApp: NuxtApp, api: string, operations: SessionOperations) {
    this.#nuxtApp = nuxtApp
    this.operations = operations
    this.route = `${SESSION_ROUTE}/${api}`
  }

  set(next: SessionState): void {
    const { id, user } = this.state.value
    this.hasEnded = !next.id && (this.hasEnded || !!id)
    // A failure to read the same visitor again does not take away what is known.
    this.state.value = next.failure && next.id === id ? { ...next, user } : next
  }

  async #request(method: 'GET' | 'DELETE'): Promise<SessionState> {
    const headers = new Headers()
    // Chromium's cache would hold a sign-out for up to 20 s behind a pending GET of the same URL.
    const options = import.meta.server
      ? await passOnVisitor(this.#nuxtApp, headers)
      : { cache: 'no-store' as const }
    const $fetch = (
      import.meta.server
        ? (globalThis as { $fetch?: unknown }).$fetch
        : this.#nuxtApp.runWithContext(useRequestFetch)
    ) as $Fetch
    const baseURL = this.#nuxtApp.$config.app.baseURL
    try {
      return await $fetch(this.route, { baseURL, method, headers, retry: false, ...options })
    } catch (cause) {
      const { status = 503, data } = Object(cause)
      const message = data?.message ?? 'The session could not be reached.'
      throw apiError(message, { statusCode: status, data, cause })
    }
  }

  /** Asks the server. If several requests overlap, the latest one's answer counts. */
  async load(): Promise<SessionState> {
    let asked = (this.#latest = this.#request('GET'))
    let state = await asked
    while (asked !== this.#latest) state = await (asked = this.#latest)
    if (state.user) state = { ...state, user: this.#revive(state.user) }
    this.set(state)
    return state
  }

  /** Loads in the background. A failure is logged, and leaves the state as it is. */
  check(): Promise<unknown> {
    return this.load().catch((error) => console.error('[openapi] The session is not known:', error))
  }

  /** Sign-ins and sign-outs take turns, or the slowest reply would set the last cookie. */
  inTurn<Result>(change: () => Promise<Result>): Promise<Result> {
    const result = this.#changing.then(change)
    this.#changing = Promise.allSettled([result])
    return result
  }

  async end(): Promise<void> {
    await this.#request('DELETE')
    this.#latest = Promise.resolve({})
    this.set({})
  }

  #revive(user: unknown): unknown {
    const operation = this.operations.user
    return operation?.revive?.(operation, user, new Response(), 'application/json') ?? user
  }
}

export const sessionsOf: (nuxtApp: NuxtApp) => Record<string, VisitorSession> =
  /* @__PURE__ */ perApp((nuxtApp) =>
    mapValues(sessionApis, (operations, api) => new VisitorSession(nuxtApp, api, operations)),
  )
