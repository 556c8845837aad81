import { randomUUID } from 'node:crypto'
import { beforeEach } from 'vitest'
import { reply, startApi } from './api.ts'
import { sessionApp } from './paths.ts'
import { serveOutput } from './runtime.ts'

export const APP_KEY = 'the-app-key'

/**
 * An API that rotates its refresh tokens, and ends a sign-in whose token is used a second time.
 * `before` may hold a request up, or answer it instead.
 */
export async function startNotesApi() {
  const [access, refresh] = [new Map(), new Map()]
  const state = { tokens: [], before: undefined, expiresIn: undefined }

  function issue(grant) {
    const tokens = { access_token: `a-${randomUUID()}`, refresh_token: `r-${randomUUID()}` }
    access.set(tokens.access_token, grant)
    refresh.set(tokens.refresh_token, grant)
    grant.next = tokens.refresh_token
    state.tokens.push(...Object.values(tokens))
    return { ...tokens, expires_in: state.expiresIn, greeting: `Hello, ${grant.name}` }
  }

  function answer({ path, text, headers }) {
    const body = text.startsWith('{') ? JSON.parse(text) : {}
    if (path === '/login' && body.password !== 'right') return reply(401, { message: 'Wrong' })
    if (path === '/login')
      return reply(200, issue({ name: body.username }), { 'set-cookie': 'from-login=1' })
    if (path === '/refresh') {
      const grant = refresh.get(body.refresh_token) ?? {}
      grant.isRevoked ||= grant.next !== body.refresh_token
      return grant.isRevoked ? reply(401, { message: 'Revoked' }) : issue(grant)
    }
    const token = headers.authorization?.replace('Bearer ', '')
    const grant = access.get(token)
    if (path === '/news') return { text: `news for ${grant?.name ?? 'all'}` }
    if (path === '/admin') return { text: 'admin' }
    if (!grant || grant.isRevoked) return reply(401, { message: `Refused ${token}` })
    if (path === '/logout') return new Response(null, { status: 204 })
    return path === '/me' ? { name: grant.name, token } : { text: `notes of ${grant.name}` }
  }

  const api = await startApi(async (request) => (await state.before?.(request)) ?? answer(request))
  beforeEach(() => void Object.assign(state, { before: undefined, expiresIn: undefined }))
  return Object.assign(state, {
    api,
    expire: () => access.clear(),
    count: (path) => api.requests.filter((request) => request.path === path).length,
    /** Holds requests to a path until the returned function is called. */
    hold(path) {
      const { promise, resolve } = Promise.withResolvers()
      state.before = (request) => (request.path === path ? promise : undefined)
      return () => resolve()
    },
  })
}

export function serveSessionApp({ api }, env) {
  const names = ['API', 'BRIEF_API', 'OWN_API'].map((name) => [`NUXT_${name}_BASE_URL`, api.url])
  return serveOutput(sessionApp, { ...Object.fromEntries(names), ...env })
}

/** A client with a cookie jar. `seen` is all that the app has sent it. */
export function visitorOf(app, api = 'default') {
  const visitor = {
    cookies: new Map(),
    seen: '',
    async send(path, { headers, to = app, ...init } = {}) {
      const cookie = [...visitor.cookies].map((pair) => pair.join('=')).join('; ')
      const all = { ...(cookie && { cookie }), ...headers }
      const response = await fetch(to.url + path, { redirect: 'manual', ...init, headers: all })
      const cookies = response.headers.getSetCookie()
      for (const [, name, value] of cookies.map((each) => /^([^=]*)=([^;]*)/.exec(each)))
        if (value) visitor.cookies.set(name, value)
        else visitor.cookies.delete(name)
      const text = await response.text()
      visitor.seen += JSON.stringify([...response.headers]) + text
      const isJson = response.headers.get('content-type')?.includes('json')
      const { status } = response
      return { status, headers: response.headers, cookies, text, data: isJson && JSON.parse(text) }
    },
    signIn: (username, password = 'right', headers = {}) =>
      visitor.send(`/_openapi/session/${api}/login`, {
        method: 'POST',
        headers: { 'content-type': 'application/json', ...headers },
        body: JSON.stringify({ username, password }),
      }),
    signOut: (init) => visitor.send(`/_openapi/session/${api}`, { method: 'DELETE', ...init }),
    state: async () => (await visitor.send(`/_openapi/session/${api}`)).data,
  }
  return visitor
}

export async function signedIn(app, name, api) {
  const visitor = visitorOf(app, api)
  await visitor.signIn(name)
  return visitor
}
