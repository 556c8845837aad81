import { afterAll, expect, it } from 'vitest'
import { reply } from '../support/api.ts'
import { newVisitor, visit } from '../support/browser.ts'
import { serveSessionApp, startNotesApi } from '../support/session.ts'

const notes = await startNotesApi()
const app = await serveSessionApp(notes)
afterAll(app.stop)

const shown = (page) => async () => [
  await page.textContent('header'),
  await page.textContent('main'),
]
const signIn = (page, username, password = 'right') =>
  page.evaluate(
    (body) => window.session.signIn({ body }).catch(({ status, data }) => ({ status, data })),
    { username, password },
  )
const signOut = (page) => page.evaluate(() => window.session.signOut())

async function signedInTab(name) {
  const context = await newVisitor()
  const page = await visit(app.url, { context })
  await signIn(page, name)
  return { context, page }
}

it('keeps two visitors apart, from the sign-in to a render, and shows neither a token', async () => {
  const bodies = []
  const pages = await Promise.all(
    ['ada', 'bob'].map(async (name) => {
      const page = await visit(`${app.url}/private`)
      page.on('requestfinished', (request) =>
        bodies.push(
          request.response().then(async (it) => [await it.allHeaders(), await it.text()]),
        ),
      )
      expect(page.url()).toBe(`${app.url}/`)
      expect(await signIn(page, name, 'wrong')).toEqual({ status: 401, data: { message: 'Wrong' } })
      expect(await signIn(page, name)).toEqual({ greeting: `Hello, ${name}` })
      await expect.poll(shown(page)).toEqual([name, `news for ${name}`])
      await page.click('text=Private')
      await expect.poll(shown(page)).toEqual([name, `notes of ${name}, success`])
      await Promise.all(bodies)
      return page
    }),
  )
  notes.api.requests.length = 0
  const again = await Promise.all(pages.map(async (page) => (await page.reload()).text()))
  expect(again.map((html) => /<main>(.*?),/.exec(html)[1])).toEqual([
    'notes of ada',
    'notes of bob',
  ])
  for (const page of pages)
    await page.waitForFunction(() => !window.useNuxtApp?.().isHydrating && window.session)
  expect([notes.api.requests.length, pages.flatMap(({ problems }) => problems)]).toEqual([4, []])

  const cookies = await Promise.all(pages.map((page) => page.context().cookies()))
  const all = JSON.stringify([await Promise.all(bodies), cookies, again])
  expect(notes.tokens.filter((token) => all.includes(token))).toEqual([])
})

it('has other tabs follow, and their reads go back to the default without a request', async () => {
  const { context, page } = await signedInTab('ada')
  const other = await visit(`${app.url}/private`, { context })
  await signIn(page, 'bob')
  await expect.poll(shown(other)).toEqual(['bob', 'notes of bob, success'])
  const asked = notes.count('/notes')
  await signOut(page)
  await expect.poll(shown(other)).toEqual(['nobody', 'no notes, idle'])
  await expect.poll(shown(page)).toEqual(['nobody', 'news for all'])
  await expect.poll(() => notes.count('/logout')).toBe(1)
  expect(notes.count('/notes')).toBe(asked)
  await signIn(page, 'ada')
  await expect.poll(shown(other)).toEqual(['ada', 'notes of ada, success'])
})

it('shows no private data on Back after signing out', async () => {
  const { page } = await signedInTab('ada')
  await page.goto(`${app.url}/private`)
  await page.goto(`${app.url}/?next`)
  await page.waitForFunction(() => window.session)
  await signOut(page)
  await page.goBack()
  await expect.poll(shown(page)).toEqual(['nobody', 'news for all'])
})

it('hides a page that comes back from memory until it knows the session', async () => {
  const { context, page } = await signedInTab('ada')
  const fire = (type) =>
    page.evaluate((type) => dispatchEvent(new PageTransitionEvent(type, { persisted: true })), type)
  await fire('pagehide')
  await context.clearCookies()
  expect(await page.isVisible('header')).toBe(false)
  await fire('pageshow')
  await page.waitForSelector('header')
  expect(await page.textContent('header')).toBe('nobody')
})

it('stays signed out when a renewal was under way', async () => {
  const { page } = await signedInTab('ada')
  await expect.poll(shown(page)).toEqual(['ada', 'news for ada'])
  notes.expire()
  const release = notes.hold('/refresh')
  const refreshed = page.evaluate(() => window.session.refreshUser())
  await expect.poll(() => notes.count('/refresh')).toBe(1)
  const [request] = await Promise.all([page.waitForRequest(/session/), signOut(page)])
  // Through Chromium's cache, it would have waited behind the request that is held.
  expect(await request.headerValue('cache-control')).toBe('no-cache')
  release()
  await refreshed
  await expect.poll(shown(page)).toEqual(['nobody', 'news for all'])
  expect(await (await page.reload()).text()).toContain('<header>nobody')
})

it('learns from a 401 that the API has ended the session', async () => {
  const { page } = await signedInTab('ada')
  notes.before = ({ path }) => (path === '/news' ? undefined : reply(401, {}))
  expect(await page.evaluate(() => window.fetchNotes().catch(({ status }) => status))).toBe(401)
  await expect.poll(shown(page)).toEqual(['nobody', 'news for all'])
})

it('keeps the user when reading it again fails', async () => {
  const { page } = await signedInTab('ada')
  notes.before = ({ path }) => (path === '/me' ? reply(503, {}) : undefined)
  const status = await page.evaluate(() =>
    window.session.refreshUser().catch(({ status }) => status),
  )
  expect([status, await page.textContent('header')]).toEqual([503, 'ada'])
})

it('asks once on a page under an swr rule, which hydrates as it was rendered', async () => {
  const { context } = await signedInTab('ada')
  const asked = notes.count('/me')
  const page = await visit(`${app.url}/cached`, { context })
  expect(page.html).toContain('news for all, false')
  await expect.poll(shown(page)).toEqual(['ada', 'news for ada, true'])
  expect(await page.evaluate(() => window.awaited)).toBe(true)
  expect([notes.count('/me') - asked, page.problems]).toEqual([1, []])
  expect(await shown(await visit(`${app.url}/cached`))()).toEqual(['nobody', 'news for all, false'])
})

it("does not take an swr page's anonymous payload when it navigates there", async () => {
  const { context } = await signedInTab('ada')
  const page = await visit(`${app.url}/private`, { context })
  await page.click('text=Cached')
  await expect.poll(shown(page)).toEqual(['ada', 'news for ada, true'])
})

it('signs out last if that was asked last, however slow the sign-in is', async () => {
  const page = await visit(app.url)
  const release = notes.hold('/login')
  const signingIn = signIn(page, 'ada')
  await expect.poll(() => notes.count('/login')).toBe(1)
  await page.evaluate(() => void (window.signingOut = window.session.signOut()))
  release()
  await Promise.all([signingIn, page.evaluate(() => window.signingOut)])
  expect([await page.textContent('header'), await page.context().cookies()]).toEqual(['nobody', []])
})

it('closes a stream at a sign-out, and opens it for the next visitor', async () => {
  const { page } = await signedInTab('ada')
  notes.before = ({ path, res }) =>
    path === '/events'
      ? res.writeHead(200, { 'content-type': 'text/event-stream' }).write(':\n\n')
      : undefined
  const status = () => page.evaluate(() => window.stream.status.value)
  await page.evaluate(() => void window.stream.open())
  await expect.poll(status).toBe('open')
  await signOut(page)
  expect(await status()).toBe('closed')
  await signIn(page, 'bob')
  await expect.poll(status).toBe('open')
  expect(notes.count('/events')).toBe(2)
})
