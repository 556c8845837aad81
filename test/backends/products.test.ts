import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { beforeEach, describe, expect, it } from 'vitest'
import { runOrThrow } from '../../scripts/processes.ts'
import { visit } from '../support/browser.ts'
import { scratch, writeTree } from '../support/files.ts'
import { serveBuild } from '../support/nuxt.ts'
import { nuxt } from '../support/paths.ts'
import { startDirectus } from './directus.ts'
import { startGitea } from './gitea.ts'
import { startRecorder } from './recorder.ts'
import { stopAll } from './start.ts'

const ADA = { username: 'ada', email: 'ada@example.com', password: 'lovelace1815' }
const PATIENT = { timeout: 20_000 }

/** Ten rows that the screens list, newest first, and after them three that their filter hides. */
const rowsWith = (hidden) =>
  Array.from({ length: 13 }, (_, index) => ({
    title: `Row ${index + 1}`,
    body: `Text ${index + 1}`,
    ...(index >= 10 && hidden),
  }))
const titles = (...numbers) => numbers.map((number) => `Row ${number}`)

const PRODUCTS = {
  gitea: {
    start: (dir) => startGitea(dir, ADA, rowsWith({ closed: true })),
    base: '/api/v1',
    name: ADA.username,
    rows: '/repos/ada/shop/issues',
    readAll: (ask) => ask('/repos/ada/shop/issues?state=all'),
    authorization: /^token (\w+)$/,
  },
  directus: {
    start: (dir) => startDirectus(dir, ADA, rowsWith({ status: 'draft' })),
    base: '',
    name: ADA.email,
    rows: '/items/articles',
    readAll: async (ask) => (await ask('/items/articles?sort=-id')).data,
    authorization: /^Bearer (\S+)$/,
  },
}
const backends = {}

async function startApp() {
  const dir = scratch()
  cpSync(join(import.meta.dirname, 'products-app'), dir, { recursive: true })
  const env = {}
  for (const [api, { start, base }] of Object.entries(PRODUCTS)) {
    const { url, ask, document } = await start(scratch())
    const recorder = await startRecorder(url)
    backends[api] = { ask, calls: recorder.calls }
    writeTree(dir, { [`${api}.json`]: document })
    env[`NUXT_${api.toUpperCase()}_API_BASE_URL`] = recorder.url + base
  }
  const log = await runOrThrow(nuxt('build'), dir)
  return { log, url: (await serveBuild(dir, env)).url }
}

const app = await startApp().catch(async (error) => {
  await stopAll()
  throw error
})

beforeEach(() => Object.values(backends).forEach(({ calls }) => (calls.length = 0)))

const click = (scope, name) => scope.getByRole('button', { name }).click()
const field = (page, name) => page.getByLabel(name, { exact: true })
const rowOf = (page, title) => page.locator('li', { has: page.getByText(title, { exact: true }) })
const textsOf = async (locator) => (await locator.allInnerTexts()).map((text) => text.trim())
const alerts = (page) => expect.poll(() => textsOf(page.getByRole('alert')), PATIENT)
const shows = (page, rows, position) =>
  expect.poll(() => textsOf(page.locator('li span, output')), PATIENT).toEqual([...rows, position])

async function signIn(api, password = ADA.password) {
  const page = await visit(`${app.url}/${api}`)
  await field(page, 'Name').fill(PRODUCTS[api].name)
  await field(page, 'Password').fill(password)
  await click(page, 'Sign in')
  return page
}

it('has overlays whose every target matches', () => {
  expect(app.log).not.toContain('overlay.yaml')
})

describe.each(Object.entries(PRODUCTS))('%s', (api, { base, rows, readAll, authorization }) => {
  const { ask, calls } = backends[api]
  const writes = () =>
    calls
      .filter(({ method, path }) => method !== 'GET' && path.startsWith(base + rows))
      .map(({ method, path }) => `${method} ${path.slice(base.length)}`)

  it('refuses a wrong password', async () => {
    const page = await signIn(api, 'wrong')
    await alerts(page).toEqual(['Refused with 401'])
    expect(await page.context().cookies()).toEqual([])
  })

  it('signs in, renders the list on the server without showing the token, and signs out', async () => {
    const page = await signIn(api)
    await shows(page, titles(10, 9, 8, 7, 6), '1 of 2, 10 rows')
    const [, token] = authorization.exec(calls.at(-1).headers.authorization)

    const html = await (await page.reload()).text()
    expect(html).toContain('<span>Row 10</span>')
    expect(html + JSON.stringify(await page.context().cookies())).not.toContain(token)

    await page.waitForFunction(() => window.useNuxtApp?.().isHydrating === false)
    await click(page, `Sign out ${ADA.email}`)
    await field(page, 'Password').waitFor()
    expect(await (await page.reload()).text()).not.toContain('Row 10')
    expect(page.problems).toEqual([])
  })

  it('pages through the rows that match, and knows that a full page is the last', async () => {
    const page = await signIn(api)
    await shows(page, titles(10, 9, 8, 7, 6), '1 of 2, 10 rows')
    await click(page, 'Next')
    await shows(page, titles(5, 4, 3, 2, 1), '2 of 2, 10 rows')
    expect(await page.getByRole('button', { name: 'Next' }).isDisabled()).toBe(true)
  })

  it('creates, edits and deletes a row, and leaves the others alone', async () => {
    const before = await readAll(ask)
    const page = await signIn(api)
    await click(page, 'Add')
    await click(page, 'Save')
    await alerts(page).toEqual(['title: Required'])

    await field(page, 'Title').fill('Frist')
    await field(page, 'Body').fill('To be kept')
    await click(page, 'Save')
    await shows(page, ['Frist', ...titles(10, 9, 8, 7)], '1 of 3, 11 rows')

    await click(rowOf(page, 'Frist'), 'Edit')
    await field(page, 'Title').fill('First')
    await click(page, 'Save')
    await shows(page, ['First', ...titles(10, 9, 8, 7)], '1 of 3, 11 rows')
    expect(await readAll(ask)).toMatchObject([{ title: 'First', body: 'To be kept' }, ...before])

    await click(rowOf(page, 'First'), 'Delete')
    await click(page, 'Confirm')
    await shows(page, titles(10, 9, 8, 7, 6), '1 of 2, 10 rows')
    expect(await readAll(ask)).toEqual(before)
    expect(writes()).toEqual([`POST ${rows}`, `PATCH ${rows}/14`, `DELETE ${rows}/14`])
    expect(page.problems).toEqual([])
  })
})

it("keeps a Gitea issue's assignee and milestone, which it reads as objects and writes as ids", async () => {
  const { ask } = backends.gitea
  const page = await signIn('gitea')
  await click(rowOf(page, 'Row 9'), 'Edit')
  await field(page, 'Body').fill('Rewritten')
  await click(page, 'Save')
  await expect
    .poll(() => textsOf(page.locator('form [role=alert], form button')), PATIENT)
    .toEqual([])
  expect(await ask(`${PRODUCTS.gitea.rows}/9`)).toMatchObject({
    body: 'Rewritten',
    assignees: [{ login: 'ada' }],
    milestone: { title: 'Soon' },
  })
})

it("renews Directus's token, and revokes the new refresh token at sign-out", async () => {
  const { ask, calls } = backends.directus
  const lastTo = (path) => calls.findLast((call) => call.path === path)
  const page = await signIn('directus')
  await shows(page, titles(10, 9, 8, 7, 6), '1 of 2, 10 rows')
  const render = async () => (await page.reload()).text()
  await expect
    .poll(async () => (await render()) && lastTo('/auth/refresh')?.status, {
      ...PATIENT,
      interval: 500,
    })
    .toBe(200)
  expect(await render()).toContain('<span>Row 10</span>')

  await page.waitForFunction(() => window.useNuxtApp?.().isHydrating === false)
  await click(page, 'Sign out')
  await expect.poll(() => lastTo('/auth/logout')?.status, PATIENT).toBe(204)
  const { refresh_token } = JSON.parse(lastTo('/auth/refresh').reply).data
  await expect(ask('/auth/refresh', { refresh_token })).rejects.toThrow('answered 401')
})
