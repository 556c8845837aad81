import type { NuxtApp, Plugin } from '#app'
import { defineNuxtPlugin, useRequestHeaders, useResponseHeader } from '#imports'
import { findCookie, splitCookies } from '../../core/cookies.ts'
import { NO_STORE, sessionCookieOf, type SessionState } from '../../core/session.ts'
import { scopeOf, watchScope } from '../request/scope.ts'
import { isSharedRender } from '../request/server-cookies.ts'
import { checkRestoredPages, followOtherTabs, isFromHistory } from '../session/tabs.ts'
import { sessionsOf } from '../session/visitor-session.ts'

type Rendered = Record<string, SessionState | undefined>

const PAYLOAD_KEY = 'openapiSessions'

/** Loads each session before route middleware runs. A visitor without its cookie costs nothing. */
async function render(nuxtApp: NuxtApp): Promise<void> {
  if (isSharedRender(nuxtApp)) return
  const cookies = splitCookies(useRequestHeaders(['cookie']).cookie)
  const cacheControl = useResponseHeader('cache-control')
  const rendered: Rendered = (nuxtApp.payload[PAYLOAD_KEY] = {})

  const loads = Object.entries(sessionsOf(nuxtApp)).map(async ([api, session]) => {
    if (!findCookie(cookies, sessionCookieOf(api))) return void (rendered[api] = {})
    cacheControl.value = NO_STORE
    const { id, user, failure } = await session.load()
    if (failure) console.error(`[openapi] session.user answered ${failure.status}.`)
    rendered[api] = { id, user, failure: failure && { status: failure.status } }
  })
  // If the store is down, its error page must still render.
  await (nuxtApp.payload.error ? Promise.allSettled(loads) : Promise.all(loads))
}

async function start(nuxtApp: NuxtApp): Promise<void> {
  const sessions = sessionsOf(nuxtApp)
  const all = Object.values(sessions)
  const rendered = (nuxtApp.payload[PAYLOAD_KEY] ?? {}) as Rendered
  for (const [api, session] of Object.entries(sessions)) {
    const state = rendered[api]
    if (state) session.set(state)
    if (!state || state.failure || isFromHistory()) session.ready = session.check()
    session.wasRenderedAnonymous = !state?.id
    followOtherTabs(session, nuxtApp.$config.app.baseURL)
  }
  checkRestoredPages(all)
  // Without server-rendered HTML there is nothing to hydrate, so the app waits for the session
  // instead of starting as anonymous.
  if (!nuxtApp.payload.serverRendered) await Promise.all(all.map(({ ready }) => ready))

  watchScope(nuxtApp, () => all.map(({ state }) => state.value.id))
  const checking = new Set<string>()
  scopeOf(nuxtApp).session = {
    isSignedInTo: ({ api }) => !!sessions[api.name]?.state.value.id,
    hasEndedFor: ({ api, needsSession }) => !!needsSession && !!sessions[api.name]?.hasEnded,
    onRefused({ api: { name } }) {
      if (!sessions[name]?.state.value.id || checking.has(name)) return
      checking.add(name)
      sessions[name].check().then(() => checking.delete(name))
    },
  }
}

const plugin: Plugin = defineNuxtPlugin((nuxtApp) =>
  import.meta.server ? render(nuxtApp as NuxtApp) : start(nuxtApp as NuxtApp),
)
export default plugin
