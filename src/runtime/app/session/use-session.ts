import type { NuxtApp } from '#app'
import { useNuxtApp } from '#imports'
import { computed, customRef, getCurrentInstance, getCurrentScope, type Ref, shallowRef } from 'vue'
import type { SessionState } from '../../core/session.ts'
import { fetchOperation } from '../composables/fetch.ts'
import { toAwaitable } from '../composables/awaitable.ts'
import { apiError } from '../errors.ts'
import { perApp } from '../per-app.ts'
import type { WithOrWithoutAwait } from '../types/composables.ts'
import type { AnyOptions } from '../types/options.ts'
import type { ApiSessions } from './types.ts'
import { sessionsOf, type VisitorSession } from './visitor-session.ts'

export type { ApiSession, ApiSessions, SignIn, Without } from './types.ts'

type Name = keyof ApiSessions
type Unnamed = 'default' extends Name ? 'default' : Name

const hydrationOf: (nuxtApp: NuxtApp) => Ref<boolean> = /* @__PURE__ */ perApp((nuxtApp) => {
  const isHydrating = shallowRef(!!nuxtApp.isHydrating)
  nuxtApp.hooks.hookOnce('app:suspense:resolve', () => void (isHydrating.value = false))
  return isHydrating
})

/** Only a template runs with a component and without an effect scope. */
function isRendering(): boolean {
  return !!getCurrentInstance() && !getCurrentScope()
}

/**
 * On a page that was rendered for anyone, scripts get the session as soon as it is known. Templates
 * get it after hydration, since until then they have to match the server's HTML.
 */
function readOnly<Value>(
  nuxtApp: NuxtApp,
  session: VisitorSession,
  read: (state: SessionState) => Value,
): Readonly<Ref<Value>> {
  const value = computed(() => read(session.state.value))
  if (!session.wasRenderedAnonymous || !nuxtApp.isHydrating) return value
  const isHydrating = hydrationOf(nuxtApp)
  return customRef(() => ({
    get: () => (isHydrating.value && isRendering() ? read({}) : value.value),
    set: () => console.warn('[openapi] The state of useApiSession is read-only.'),
  }))
}

function assertInBrowser(name: string): void {
  if (import.meta.server)
    throw new TypeError(
      `${name}() is for the browser. In a server handler, use setApiSession or clearApiSession.`,
    )
}

async function signIn(
  nuxtApp: NuxtApp,
  session: VisitorSession,
  params: unknown,
  given: unknown,
): Promise<unknown> {
  assertInBrowser('signIn')
  const operation = session.operations.signIn
  if (!operation) throw new TypeError('signIn() needs its operation. Name it in session.signIn.')
  // The reply lacks the tokens that the document promises.
  const options = { ...(given as AnyOptions), baseURL: session.route, validate: false as const }
  return session.inTurn(async () => {
    const result = await nuxtApp.runWithContext(() =>
      fetchOperation({ ...operation, defaults: undefined }, params, options),
    )
    await session.load()
    return result
  })
}

async function refreshUser(session: VisitorSession): Promise<void> {
  const { failure } = await session.load()
  if (!failure) return
  const { status: statusCode, data } = failure
  throw apiError(`${session.operations.user!.id} answered ${statusCode}.`, { statusCode, data })
}

function findSession(nuxtApp: NuxtApp, api?: string): VisitorSession {
  const sessions = sessionsOf(nuxtApp)
  const names = Object.keys(sessions)
  const name = api ?? (names.length === 1 ? names[0]! : 'default')
  if (names.includes(name)) return sessions[name]!
  throw new TypeError(`The API "${name}" has no option session. Pass one of: ${names.join(', ')}.`)
}

/**
 * The visitor's sign-in with an API. Its tokens stay on the server.
 *
 * @example const { user, isSignedIn, signIn, signOut } = useApiSession()
 */
export function useApiSession<Api extends Name = Unnamed>(
  api?: Api,
): WithOrWithoutAwait<ApiSessions[Api]> {
  const nuxtApp = useNuxtApp()
  const session = findSession(nuxtApp, api)
  const fields = {
    user: readOnly(nuxtApp, session, ({ user }) => user ?? null),
    isSignedIn: readOnly(nuxtApp, session, ({ id }) => !!id),
    signIn: (params: unknown, options: unknown) => signIn(nuxtApp, session, params, options),
    async signOut() {
      assertInBrowser('signOut')
      await session.inTurn(() => session.end())
    },
    refreshUser: () => refreshUser(session),
  }
  return toAwaitable(fields, session.ready) as WithOrWithoutAwait<ApiSessions[Api]>
}
