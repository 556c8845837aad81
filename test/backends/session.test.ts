import { cpSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeEach, describe, expect, it } from 'vitest'
import { runOrThrow } from '../../scripts/processes.ts'
import { visit } from '../support/browser.ts'
import { scratch } from '../support/files.ts'
import { serveBuild } from '../support/nuxt.ts'
import { nuxt } from '../support/paths.ts'
import { startRecorder } from './recorder.ts'
import { documentAt, makeCertificate, startBackends, startFront, stopAll } from './start.ts'

const BACKENDS = {
  fastapi: {
    word: 'Bearer',
    tokens: ['access_token'],
    result: { token_type: 'bearer' },
    refusal: { status: 400, data: { detail: 'Wrong name or password' } },
  },
  authtoken: {
    word: 'Token',
    tokens: ['token'],
    result: {},
    refusal: {
      status: 400,
      data: { non_field_errors: ['Unable to log in with provided credentials.'] },
    },
  },
  simplejwt: {
    word: 'Bearer',
    tokens: ['access', 'refresh'],
    result: {},
    refusal: {
      status: 401,
      data: { detail: 'No active account found with the given credentials' },
    },
  },
  nest: {
    word: 'Bearer',
    tokens: ['access_token'],
    result: {},
    refusal: { status: 401, data: { message: 'Unauthorized', statusCode: 401 } },
  },
}
const [SIGNED_IN, SIGNED_OUT] = ['ada sees Pet 1', 'nobody sees nothing']
const PATIENT = { timeout: 20_000 }

const dir = scratch()
const certificate = await makeCertificate(dir)
const front = await startFront(certificate)
const recorders = {}

async function startApp() {
  const names = Object.keys(BACKENDS)
  const urls = await startBackends(names, { WORKSPACE: dir, APP_ORIGINS: front.url })
  cpSync(join(import.meta.dirname, 'session-app'), dir, { recursive: true })
  const env = {}
  for (const [name, url] of Object.entries(urls)) {
    writeFileSync(join(dir, `${name}.json`), await documentAt(url, certificate.cert))
    recorders[name] = await startRecorder(url, certificate.cert)
    env[`NUXT_${name.toUpperCase()}_API_BASE_URL`] = `${recorders[name].url}/api`
  }
  await runOrThrow(nuxt('build'), dir)
  front.target = (await serveBuild(dir, env)).url
}

await startApp().catch(async (error) => {
  await stopAll()
  throw error
})

beforeEach(() => Object.values(recorders).forEach(({ calls }) => (calls.length = 0)))

/** `page.received` collects the headers and the body of each reply. */
async function open(api) {
  const page = await visit(`${front.url}/${api}`, { ignoreHTTPSErrors: true })
  page.received = []
  page.on('requestfinished', (request) =>
    page.received.push(
      request.response().then(async (reply) => [await reply.allHeaders(), await reply.text()]),
    ),
  )
  return page
}

const shows = (page, text) => expect.poll(() => page.textContent('main'), PATIENT).toBe(text)

/** Resolves to the server's HTML. */
async function reload(page) {
  // Chromium forgets a reply's body when its page goes.
  await Promise.all(page.received)
  const html = await (await page.reload()).text()
  await page.waitForFunction(() => window.useNuxtApp?.().isHydrating === false)
  return html
}

const call = (page, name, body) =>
  page.evaluate(
    ([name, body]) => window[name]({ body }).catch(({ status, data }) => ({ status, data })),
    [name, body],
  )
const signIn = (page, password = 'test-password') =>
  call(page, 'signIn', { username: 'ada', password })
const signOut = (page) => page.evaluate(() => window.signOut())
const createPet = (page) => call(page, 'createPet', { name: 'Rex' })

/** Every token that a backend has handed out in this test. */
const tokensOf = (api) =>
  recorders[api].calls.flatMap(({ reply }) =>
    BACKENDS[api].tokens.flatMap((field) => JSON.parse(reply)[field] ?? []),
  )

async function expectNoToken(page, api) {
  const received = await Promise.all(page.received)
  const all = JSON.stringify([received, await page.context().storageState()])
  expect(all).toContain('Rex')
  expect(tokensOf(api).length).toBeGreaterThanOrEqual(BACKENDS[api].tokens.length)
  expect(tokensOf(api).filter((token) => all.includes(token))).toEqual([])
}

describe.each(Object.entries(BACKENDS))('%s', (api, { word, result, refusal }) => {
  it("gives the API's own error for a wrong password", async () => {
    const page = await open(api)
    expect(await signIn(page, 'wrong')).toEqual(refusal)
    expect(await reload(page)).toContain(SIGNED_OUT)
    expect(await page.context().cookies()).toEqual([])
  })

  it('signs in, reads, writes, reloads and signs out, and shows no token', async () => {
    const page = await open(api)
    await shows(page, SIGNED_OUT)
    expect(await signIn(page)).toEqual(result)
    await shows(page, SIGNED_IN)
    expect(await createPet(page)).toMatchObject({ id: expect.any(Number), name: 'Rex' })
    const { authorization } = recorders[api].calls.at(-1).headers
    expect(tokensOf(api).map((token) => `${word} ${token}`)).toContain(authorization)

    expect(await reload(page)).toContain(SIGNED_IN)
    await shows(page, SIGNED_IN)
    await expectNoToken(page, api)

    const cookies = await page.context().cookies()
    expect(cookies).toMatchObject([{ httpOnly: true, secure: true }])
    await signOut(page)
    await shows(page, SIGNED_OUT)
    await page.context().addCookies(cookies)
    expect(await createPet(page)).toMatchObject({ status: 401 })
    expect(await reload(page)).toContain(SIGNED_OUT)
    await expectNoToken(page, api)
    expect(page.problems).toEqual([])
  })
})

describe('Simple JWT', () => {
  const { url, calls } = recorders.simplejwt
  const callsTo = (path) => calls.filter((each) => each.path === `/api/token/${path}/`)
  const latest = () => calls.map(({ reply }) => JSON.parse(reply)).findLast(({ access }) => access)

  const spend = (refresh) =>
    fetch(`${url}/api/token/refresh/`, { method: 'POST', body: new URLSearchParams({ refresh }) })

  async function signedIn() {
    const page = await open('simplejwt')
    await signIn(page)
    await shows(page, SIGNED_IN)
    return page
  }

  /** Resolves to the session's tokens, once Django refuses the access token. */
  async function expired() {
    const tokens = latest()
    const headers = { authorization: `Bearer ${tokens.access}` }
    const status = async () => (await fetch(`${url}/api/me/`, { headers })).status
    await expect.poll(status, { ...PATIENT, interval: 250 }).toBe(401)
    return tokens
  }

  /** The refresh tokens that `action` has the server spend. */
  async function spentBy(action) {
    const before = callsTo('refresh').length
    await action()
    return callsTo('refresh')
      .slice(before)
      .map(({ body, status }) => [JSON.parse(body).refresh, status])
  }

  it('renews once for several calls, and then for a render with the rotated token', async () => {
    const page = await signedIn()
    const first = await expired()
    const write = async () => expect(await createPet(page)).toMatchObject({ name: 'Rex' })
    const writes = () => Promise.all([write(), write(), write()])
    expect(await spentBy(writes)).toEqual([[first.refresh, 200]])

    const second = await expired()
    expect(second.refresh).not.toBe(first.refresh)
    const render = async () => expect(await reload(page)).toContain(SIGNED_IN)
    expect(await spentBy(render)).toEqual([[second.refresh, 200]])
    await expectNoToken(page, 'simplejwt')
  })

  it('blacklists the refresh token on signing out', async () => {
    await signOut(await signedIn())
    await expect.poll(() => callsTo('blacklist'), PATIENT).toMatchObject([{ status: 200 }])
    expect(await (await spend(latest().refresh)).json()).toMatchObject({
      detail: 'Token is blacklisted',
    })
  })

  it('ends the session when Django refuses the refresh token', async () => {
    const page = await signedIn()
    const { refresh } = await expired()
    expect((await spend(refresh)).status).toBe(200)
    expect(await createPet(page)).toMatchObject({ status: 401 })
    await shows(page, SIGNED_OUT)
  })
})
