import { afterAll, describe, expect, it } from 'vitest'
import { reply } from '../support/api.ts'
import { hasNitro3 } from '../support/runtime.ts'
import { APP_KEY, serveSessionApp, signedIn, startNotesApi, visitorOf } from '../support/session.ts'

const notes = await startNotesApi()
const { api } = notes
const app = await serveSessionApp(notes, { NUXT_API_SECRET: APP_KEY })
afterAll(app.stop)

const sent = () => [api.last.headers.authorization, api.last.headers['x-app-key']]
const bearer = () => `Bearer ${notes.tokens.at(-2)}`
const many = (count, run) => Promise.all(Array.from({ length: count }, run))
const statuses = (replies) => [...new Set(replies.map(({ status }) => status))]

describe('signing in', () => {
  it('gives an opaque cookie, and the reply without its tokens', async () => {
    const { data, cookies, headers } = await visitorOf(app).signIn('ada')
    expect([data, sent()]).toEqual([{ greeting: 'Hello, ada' }, [undefined, undefined]])
    expect(cookies.map((cookie) => cookie.replace(/=\w{76};/, '=…;'))).toEqual([
      'openapi-session=…; Max-Age=2592000; Path=/; HttpOnly; SameSite=Lax; Secure',
    ])
    expect(headers.get('cache-control')).toBe('private, no-store')
  })

  it("with a wrong password gives the API's error, and leaves the present sign-in", async () => {
    const ada = await signedIn(app, 'ada')
    expect(await ada.signIn('bob', 'wrong')).toMatchObject({
      status: 401,
      data: { message: 'Wrong' },
      cookies: [],
    })
    expect((await ada.state()).user).toEqual({ name: 'ada', isTransformed: true })
  })

  it('again makes the old cookie worthless', async () => {
    const [ada, copy] = [await signedIn(app, 'ada'), visitorOf(app)]
    copy.cookies = new Map(ada.cookies)
    await ada.signIn('bob')
    expect([(await ada.state()).user.name, await copy.state()]).toEqual(['bob', {}])
  })

  it('does nothing with a reply that has no token', async () => {
    notes.before = () => ({ greeting: 'Enter your code' })
    expect(await visitorOf(app).signIn('ada')).toMatchObject({
      data: { greeting: 'Enter your code' },
      cookies: [],
    })
  })

  it('and out are refused from another site', async () => {
    const ada = await signedIn(app, 'ada')
    const headers = { 'sec-fetch-site': 'cross-site' }
    const replies = [await ada.signIn('bob', 'right', headers), await ada.signOut({ headers })]
    expect([statuses(replies), (await ada.state()).user.name]).toEqual([[403], 'ada'])
  })

  it.each(['login', 'refresh', 'logout'])('leaves %s without a route', async (path) => {
    const { status } = await visitorOf(app).send(`/api/${path}`, { method: 'POST' })
    expect([status, api.lines]).toEqual([404, []])
  })

  it('takes a forged, expired or foreign cookie for an anonymous visitor', async () => {
    const foreign = (await signedIn(app, 'ada', 'brief')).cookies.get('openapi-session-brief')
    for (const value of ['%', 'f'.repeat(76), '0'.repeat(76), '../x', foreign]) {
      const headers = { cookie: `openapi-session=${value}` }
      const { status, data } = await visitorOf(app).send('/_openapi/session/default', { headers })
      expect([status, data]).toEqual([200, {}])
    }
  })

  it("works from the app's own handler, for the rest of that request too", async () => {
    const eve = visitorOf(app)
    expect((await eve.send('/callback')).data).toEqual({ text: 'notes of eve' })
    expect((await eve.send('/')).text).toContain('<header>eve')
    const headers = { accept: 'text/html' }
    expect((await eve.send('/missing?then=clear', { headers })).text).toContain('<header>nobody')
    expect(await eve.state()).toEqual({})
  })
})

describe('a signed-in request', () => {
  it("sends the visitor's token alone, over the browser's header and without the cookie", async () => {
    const ada = await signedIn(app, 'ada')
    ada.cookies.set('theme', 'dark')
    for (const path of ['/api/notes', '/api/news']) {
      const forged = { authorization: 'Bearer forged', 'x-app-key': 'forged' }
      const { headers } = await ada.send(path, { headers: forged })
      expect([...sent(), api.last.headers.cookie]).toEqual([bearer(), undefined, 'theme=dark'])
      expect(headers.get('cache-control')).toBe('private, no-store')
    }
  })

  it('does not unlock the secret, which fills the rest once getAuthContext allows it', async () => {
    const ada = await signedIn(app, 'ada')
    expect(statuses([await ada.send('/api/reports'), await ada.send('/api/admin')])).toEqual([401])
    expect(api.lines).toEqual(['POST /login'])
    ada.cookies.set('staff', 'yes')
    await ada.send('/api/reports')
    expect(sent()).toEqual([bearer(), APP_KEY])
    await ada.send('/api/admin')
    expect(sent()).toEqual([undefined, APP_KEY])
  })

  it('tells getAuthContext the operation', async () => {
    const { headers } = await (await signedIn(app, 'ada')).send('/api/notes')
    expect(JSON.parse(headers.get('x-asked'))).toEqual({
      api: 'default',
      operationId: 'listNotes',
      method: 'GET',
      path: '/notes',
      tags: ['notes'],
      isSignedIn: true,
    })
  })

  it('does not let the API set the cookie', async () => {
    const ada = await signedIn(app, 'ada')
    const cookies = ['openapi-session=x', '=openapi-session=x', 'openapi-session-brief=x', 'a=1']
    notes.before = () => new Response('{}', { headers: cookies.map((it) => ['set-cookie', it]) })
    expect((await ada.send('/api/notes')).cookies).toEqual(['a=1; Path=/'])
  })

  it('shows no token, even where the API repeats it', async () => {
    const ada = await signedIn(app, 'ada')
    await Promise.all([ada.send('/api/me'), ada.send('/private'), ada.state()])
    notes.before = ({ headers }) => reply(500, { message: headers.authorization })
    await Promise.all([ada.send('/api/notes'), ada.send('/private'), ada.state()])
    expect(notes.tokens.filter((token) => (ada.seen + app.output()).includes(token))).toEqual([])
  })

  it('reaches an operation of server.exclude through useVisitorApi alone', async () => {
    const ada = await signedIn(app, 'ada')
    notes.expire()
    const { data, headers } = await ada.send('/visitor')
    expect([data.text, headers.get('cache-control')]).toEqual(['notes of ada', 'private, no-store'])
    expect((await ada.send('/api/internal')).status).toBe(404)
    await visitorOf(app).send('/visitor')
    expect(sent()).toEqual([undefined, undefined])
  })
})

describe('renewal', () => {
  it('spends the token once for requests and renders together', async () => {
    const ada = await signedIn(app, 'ada')
    notes.expire()
    const replies = await many(30, (_, index) => ada.send(index % 3 ? '/api/notes' : '/private'))
    expect([statuses(replies), notes.count('/refresh')]).toEqual([[200], 1])
  })

  it('comes before a known expiry', async () => {
    notes.expiresIn = 0.001
    const ada = await signedIn(app, 'ada')
    await ada.send('/api/notes')
    expect(api.lines).toEqual(['POST /login', 'POST /refresh', 'GET /notes'])
  })

  it('only replays a 401 for a token that was replaced meanwhile', async () => {
    const ada = await signedIn(app, 'ada')
    notes.expire()
    const release = notes.hold('/reports')
    ada.cookies.set('staff', 'yes')
    const slow = ada.send('/api/reports')
    await expect.poll(() => notes.count('/reports')).toBe(1)
    await ada.send('/api/notes')
    release()
    expect([(await slow).status, notes.count('/refresh')]).toEqual([200, 1])
  })

  it.each([
    [1000, 200],
    [1_100_000, 401],
  ])('answers a body of %i bytes with %i', async (size, status) => {
    const ada = await signedIn(app, 'ada')
    notes.expire()
    const posted = await ada.send('/api/notes', { method: 'POST', body: new Uint8Array(size) })
    expect([posted.status, notes.count('/refresh')]).toEqual([status, 1])
    expect(api.requests.findLast(({ path }) => path === '/notes').bytes.length).toBe(size)
  })

  it('outlives the request that began it', async () => {
    const ada = await signedIn(app, 'ada')
    notes.expire()
    const [release, leaving] = [notes.hold('/refresh'), new AbortController()]
    const left = ada.send('/api/notes', { signal: leaving.signal })
    await expect.poll(() => notes.count('/refresh')).toBe(1)
    leaving.abort()
    await expect(left).rejects.toThrow()
    release()
    expect([(await ada.send('/api/notes')).status, notes.count('/refresh')]).toEqual([200, 1])
  })

  it('keeps the old refresh token if no new one comes', async () => {
    const ada = await signedIn(app, 'ada')
    notes.expire()
    notes.before = ({ path }) => (path === '/refresh' ? { access_token: 'no-good' } : undefined)
    await ada.send('/api/notes')
    notes.before = undefined
    expect((await ada.send('/api/notes')).status).toBe(200)
  })

  it.each([
    [400, 401, false],
    [403, 401, false],
    [503, 503, true],
    ['no answer', 502, true],
  ])('that gets %s answers %i, and keeps the session: %s', async (answer, status, isKept) => {
    const ada = await signedIn(app, 'ada')
    notes.expire()
    notes.before = ({ path, res }) => {
      if (path === '/refresh') return answer > 0 ? reply(answer, {}) : (res.destroy(), {})
    }
    expect((await ada.send('/api/notes')).status).toBe(status)
    notes.before = undefined
    expect(!!(await ada.state()).id).toBe(isKept)
  })

  it('does not undo a sign-out, and has the new tokens revoked too', async () => {
    const [ada, copy] = [await signedIn(app, 'ada'), visitorOf(app)]
    copy.cookies = new Map(ada.cookies)
    notes.expire()
    const release = notes.hold('/refresh')
    const under = ada.send('/api/notes')
    await expect.poll(() => notes.count('/refresh')).toBe(1)
    await ada.signOut()
    release()
    expect([(await under).status, await copy.state(), ada.cookies.size]).toEqual([401, {}, 0])
    expect(JSON.parse(api.last.text)).toEqual({ refresh_token: notes.tokens.at(-1) })
  })

  it('is missing without refresh, where only a 401 from user ends the session', async () => {
    const ada = await signedIn(app, 'ada', 'brief')
    notes.before = ({ path }) => (path === '/notes' ? reply(401, {}) : undefined)
    await ada.send('/api/brief/notes')
    expect((await ada.state()).user.name).toBe('ada')
    notes.expire()
    expect(await ada.state()).toEqual({})
  })
})

describe('server rendering', () => {
  it.each(['/cached', '/regenerated'])('of %s is anonymous, and sets no cookie', async (path) => {
    const ada = await signedIn(app, 'ada')
    notes.before = ({ path }) =>
      path === '/news' ? reply(200, { text: 'news' }, { 'set-cookie': 'a=1' }) : undefined
    ada.cookies.set('staff', 'yes')
    const { text, cookies } = await ada.send(`${path}?then=read`)
    expect([text.includes('<header>nobody'), /\bada\b/.test(text), cookies]).toEqual([
      true,
      false,
      [],
    ])
    // The middleware's own, which Nitro 3 does not run before a cached page.
    expect(notes.count('/me')).toBe(hasNitro3 && path === '/cached' ? 0 : 1)
  })

  it("sends a reply's cookie to the visitor, and with the later calls", async () => {
    const ada = await signedIn(app, 'ada')
    notes.before = ({ path }) =>
      path === '/news' ? reply(200, {}, { 'set-cookie': 'seen=1; HttpOnly' }) : undefined
    const { cookies, headers } = await ada.send('/twice')
    expect([cookies, api.last.headers.cookie]).toEqual([['seen=1; HttpOnly; Path=/'], 'seen=1'])
    expect(headers.get('cache-control')).toBe('private, no-store')
  })

  it('keeps the visitor signed in while user fails', async () => {
    const ada = await signedIn(app, 'ada')
    notes.before = ({ path }) => (path === '/me' ? reply(503, {}) : undefined)
    expect((await ada.send('/private')).text).toContain('notes of ada')
  })
})

describe('under a cache rule', () => {
  it('a route keeps its body', async () => {
    notes.before = () => ({ text: 'Déjà vu' })
    const replies = [
      await visitorOf(app).send('/api/own/reports'),
      await visitorOf(app).send('/api/own/reports'),
    ]
    expect(replies.map(({ data }) => data.text)).toEqual(['Déjà vu', 'Déjà vu'])
  })

  it.skipIf(hasNitro3)("a middleware's new cookie is not for shared caches", async () => {
    const { cookies, headers } = await visitorOf(app).send('/cached?then=set')
    expect([cookies.length, headers.get('cache-control')]).toEqual([1, 'private, no-store'])
  })
})

describe('defineServerApiAuth', () => {
  async function withOwnSession() {
    const visitor = visitorOf(app)
    await visitorOf(app).signIn('kim')
    visitor.cookies.set('access', notes.tokens.at(-2)).set('refresh', notes.tokens.at(-1))
    return visitor
  }

  it("sends the app's credential, also where the operation declares none", async () => {
    const kim = await withOwnSession()
    const { data, headers } = await kim.send('/api/own/news')
    expect([data.text, headers.get('cache-control')]).toEqual(['news for kim', 'private, no-store'])
  })

  it('refreshes once for the requests that fail together', async () => {
    const kim = await withOwnSession()
    notes.expire()
    const replies = await many(20, () => kim.send('/api/own/notes'))
    expect([statuses(replies), notes.count('/refresh')]).toEqual([[200], 1])
  })

  it('gives the visitor the cookies of a refresh in server rendering', async () => {
    const kim = await withOwnSession()
    notes.expire()
    const { text, headers } = await kim.send('/twice')
    expect(text).toContain('notes of kim')
    expect(headers.get('cache-control')).toBe('private, no-store')
    expect(kim.cookies.get('refresh')).toBe(notes.tokens.at(-1))
  })
})
