import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { runOrThrow, serve } from '../../scripts/processes.ts'
import { ADD, createUiApp, installUi, INSTALLED, lintApp, NUXT } from '../../scripts/ui-app.ts'
import { visit } from '../support/browser.ts'
import { scratch } from '../support/files.ts'
import { documentAt, makeCertificate, startBackends, startUntil } from './start.ts'

const here = import.meta.dirname
const SLOW = 900_000
const PATIENT = { timeout: 20_000 }

const dir = scratch()
const certificate = await makeCertificate(dir)
await installUi()

async function startMock() {
  const command = [process.execPath, join(INSTALLED, 'cli/index.js'), 'mock', 'screens.yaml']
  const flags = ['--port', '0', '--overlay', 'screens.overlay.yaml']
  const [, url] = await startUntil(/operations is at (\S+)\n/, [...command, ...flags], here)
  return { url, document: readFileSync(join(here, 'screens.yaml'), 'utf8') }
}

async function startReal(name) {
  const env = { WORKSPACE: dir, APP_ORIGINS: 'http://127.0.0.1' }
  const { [name]: origin } = await startBackends([name], env)
  return { url: `${origin}/api`, document: await documentAt(origin, certificate.cert) }
}

async function choose(page, label, option) {
  await page.getByRole('combobox', { name: label }).last().click()
  await page.getByRole('option', { name: option, exact: true }).click()
}

const REAL = {
  filter: (page) => page.getByLabel('Search').fill('1'),
  query: 'search=1',
  matches: /^Pet \d*1/,
  find: (page, name) => page.getByLabel('Search').fill(name),
  refused: ['Reserved', 'is reserved'],
}
const BACKENDS = {
  mock: {
    start: startMock,
    options: { session: { signIn: 'signIn' } },
    resources: ['pets', 'pet-visits', 'notices'],
    filter: (page) => choose(page, 'Vaccinated', 'Yes'),
    query: 'vaccinated=true',
    matches: /\bYes\b/,
    find: (page, name) => page.getByRole('search').getByLabel('Name').fill(name),
    refused: ['A name that is much too long for the server', /30/],
  },
  fastapi: {
    ...REAL,
    start: () => startReal('fastapi'),
    options: { basePath: '/api', session: { signIn: 'signIn' } },
    resources: ['pets', 'photos'],
    wrongPassword: 'Wrong name or password',
  },
  django: {
    ...REAL,
    start: () => startReal('simplejwt'),
    options: {
      basePath: '/api',
      session: { signIn: 'token_create', refresh: 'token_refresh_create' },
    },
    resources: ['pets', 'photos', 'cursors'],
    wrongPassword: 'No active account found with the given credentials',
  },
}

const rowsOf = (page) => page.locator('tbody tr:has(td[data-slot=td])').allInnerTexts()
const expectRows = (page) => expect.poll(() => rowsOf(page), PATIENT)
const expectQuery = (page) => expect.poll(() => new URL(page.url()).search.slice(1), PATIENT)
const button = (scope, name) => scope.getByRole('button', { name, exact: true })

async function submitSignIn(page, password) {
  await page.getByLabel('Username').fill('ada')
  await page.getByLabel('Password').fill(password)
  await page.keyboard.press('Enter')
}

async function save(page) {
  await button(page, 'Save').click()
  await page.getByRole('dialog').waitFor({ state: 'detached' })
}

/** The body of the next write that the page sends. */
const nextWrite = (page) =>
  page.waitForRequest((each) => each.method() !== 'GET').then((each) => each.postDataJSON())

describe.each(Object.entries(BACKENDS))('a new app on %s', (name, backend) => {
  let app, server

  beforeAll(async () => {
    const { url, document } = await backend.start()
    const openapi = {
      ...backend.options,
      generators: ['connectors', 'nuxtServer'],
      session: { ...backend.options.session, secure: false },
    }
    app = createUiApp(name, { openapi }, { 'openapi.yaml': document })
    for (const resource of [...backend.resources, 'sign-in'])
      expect(await runOrThrow([...ADD, resource], app)).not.toContain('Before it works')
    await runOrThrow([...NUXT, 'build'], app)
    server = await serve([process.execPath, '.output/server/index.mjs'], app, {
      NUXT_API_BASE_URL: url,
      NODE_EXTRA_CA_CERTS: join(dir, 'cert.pem'),
    })
  }, SLOW)
  afterAll(() => server?.stop())

  async function open(path, options) {
    const page = await visit(server.url + path, options)
    await submitSignIn(page, 'test-password')
    await page.locator('table').waitFor()
    return page
  }

  it("passes the type check and Nuxt's ESLint rules", { timeout: SLOW }, async () => {
    await runOrThrow([...NUXT, 'typecheck'], app)
    expect(await lintApp(app)).toEqual([])
  })

  it('asks a visitor to sign in, returns to the page, and signs out', async () => {
    const page = await visit(`${server.url}/pets?page=2`)
    expect(new URL(page.url()).pathname).toBe('/sign-in')
    if (backend.wrongPassword) {
      await submitSignIn(page, 'wrong')
      expect(await page.locator('form [role=alert]').innerText()).toBe(backend.wrongPassword)
    }
    await submitSignIn(page, 'test-password')
    await page.waitForURL('**/pets?page=2')
    await expectRows(page).not.toEqual([])

    await page.goto(`${server.url}/sign-in`)
    await page.waitForFunction(() => window.useNuxtApp?.().isHydrating === false)
    await button(page, 'Sign out').click()
    await page.getByLabel('Password').waitFor()
    await page.goto(`${server.url}/pets`)
    expect(new URL(page.url()).pathname).toBe('/sign-in')
    expect(page.problems).toEqual([])
  })

  it('keeps its filter and page through a reload and Back', async () => {
    const page = await open('/pets')
    const all = await rowsOf(page)
    await backend.filter(page)
    await expectQuery(page).toBe(backend.query)
    await expectRows(page).not.toEqual(all)
    const first = await rowsOf(page)

    await page.getByLabel('Page 2', { exact: true }).click()
    await expectQuery(page).toBe(`${backend.query}&page=2`)
    await expectRows(page).not.toEqual(first)
    const second = await rowsOf(page)
    expect(second).not.toEqual([])
    for (const row of [...first, ...second]) expect(row).toMatch(backend.matches)

    const html = await (await page.reload()).text()
    expect(html).toContain(second[0].split(/[\t\n]/)[0])
    await page.waitForFunction(() => window.useNuxtApp?.().isHydrating === false)
    await expectRows(page).toEqual(second)

    await page.goBack()
    await expectQuery(page).toBe(backend.query)
    await expectRows(page).toEqual(first)
    expect(page.problems).toEqual([])
  })

  it("creates, edits past the server's refusal, and deletes", async () => {
    const page = await open('/pets')
    const dialog = page.getByRole('dialog')
    const input = dialog.getByLabel('Name')
    const errorOfName = async () => {
      await dialog.locator('[aria-invalid=true]:focus').waitFor()
      return page.locator(`[id="${await input.getAttribute('aria-describedby')}"]`).innerText()
    }

    await button(page, 'New pet').click()
    await button(page, 'Save').click()
    expect(await errorOfName()).toMatch(/required|enter|fill/i)
    await input.fill('Biscuit')
    await dialog.getByLabel('Age').fill('3')
    await save(page)
    await backend.find(page, 'Biscuit')
    await expectRows(page).toEqual([expect.stringMatching(/^Biscuit\s.*\b3\b/s)])

    const [refused, message] = backend.refused
    await button(page, 'Edit Biscuit').click()
    await input.fill(refused)
    await page.keyboard.press('Enter')
    expect(await errorOfName()).toMatch(message)
    await input.fill('Biscuit')
    await dialog.getByLabel('Age').fill('14')
    await save(page)
    await expectRows(page).toEqual([expect.stringMatching(/^Biscuit\s.*\b14\b/s)])

    await button(page, 'Delete Biscuit').click()
    await button(dialog, 'Delete').click()
    await page.getByText('No pets found.').waitFor()
    expect(page.problems).toEqual([])
  })

  it('offers another try when the list fails', async () => {
    const page = await open('/pets')
    await page.route('**/api/pets*', (route) => route.abort())
    await page.route('**/api/pets/*', (route) => route.abort())
    await page.getByLabel('Page 2', { exact: true }).click()
    await page.getByText('The pets could not be loaded').waitFor()
    await page.unrouteAll()
    await button(page, 'Try again').click()
    await expectRows(page).not.toEqual([])
    await expectQuery(page).toBe('page=2')
  })

  it('says why a save failed where no field is at fault', async () => {
    const page = await open('/pets')
    await button(page, 'New pet').click()
    await page.getByRole('dialog').locator('input:focus').fill('Biscuit')
    await page.route('**/api/**', (route) =>
      route.fulfill({ status: 503, json: { detail: 'Closed' } }),
    )
    await page.keyboard.press('Enter')
    expect(await page.getByRole('dialog').getByRole('alert').innerText()).toBe('Closed')
  })

  it('stays open during a slow save, and sends a correction after it', async () => {
    const page = await open('/pets')
    const dialog = page.getByRole('dialog')
    const { promise: released, resolve: release } = Promise.withResolvers()
    const names = []
    await page.route('**/api/**', async (route) => {
      const isWrite = route.request().method() !== 'GET'
      if (isWrite) names.push(route.request().postDataJSON().name)
      if (isWrite) await released
      await route.continue()
    })
    await page.getByRole('button', { name: /^Edit/ }).last().click()
    for (const name of ['Typo', 'Fixed']) {
      await dialog.getByLabel('Name').fill(name)
      await page.keyboard.press('Enter')
      await button(page, 'Saving…').waitFor()
      await page.keyboard.press('Escape')
    }
    release()
    await dialog.waitFor({ state: 'detached' })
    expect(names).toEqual(['Typo', 'Fixed'])
  })

  it('goes to the sign-in page when the session has ended', async () => {
    const page = await open('/pets')
    await page.context().clearCookies()
    await page.route('**/api/pets**', (route) => route.fulfill({ status: 401, json: {} }))
    await page.getByLabel('Page 2', { exact: true }).click()
    await page.waitForURL('**/sign-in?next=**')
    expect(await page.getByLabel('Password').count()).toBe(1)
  })

  it('fits a phone', async () => {
    const page = await open('/pets', { viewport: { width: 360, height: 740 } })
    const overflows = await page
      .locator('html, div:has(> table)')
      .evaluateAll((boxes) => boxes.map((box) => box.scrollWidth > box.clientWidth))
    expect(overflows).toEqual([false, false])
  })

  it.runIf(name !== 'mock')('uploads a file', async () => {
    const page = await open('/photos')
    await button(page, 'New photo').click()
    await page.getByLabel('Caption').fill('Asleep')
    const file = { name: 'asleep.txt', mimeType: 'text/plain', buffer: Buffer.alloc(1234, 'z') }
    await page.locator('input[type=file]').setInputFiles(file)
    await save(page)
    await expectRows(page).toEqual([expect.stringMatching(/Asleep.*1234/s)])
  })

  it.runIf(name === 'django')('keeps the file of a row whose caption is edited', async () => {
    const page = await open('/photos')
    await page.getByRole('button', { name: /^Edit/ }).click()
    await page.getByLabel('Caption').fill('Awake')
    await save(page)
    await expectRows(page).toEqual([expect.stringMatching(/Awake.*1234/s)])
  })

  it.runIf(name === 'django')('sorts, and steps through a list with a cursor', async () => {
    const page = await open('/pets')
    await choose(page, 'Sort by', 'Name, descending')
    await expect.poll(async () => (await rowsOf(page))[0], PATIENT).toMatch(/^Pet 9\s/)

    const cursors = await open('/cursors')
    await button(cursors, 'Next').click()
    await expect.poll(async () => (await rowsOf(cursors))[0], PATIENT).toMatch(/^Pet 11\s/)
    await button(cursors, 'Previous').click()
    await expect.poll(async () => (await rowsOf(cursors))[0], PATIENT).toMatch(/^Pet 1\s/)
  })

  it.runIf(name === 'mock')('sends each kind of value, and an edit keeps them all', async () => {
    const page = await open('/pets/1/visits', { timezoneId: 'Asia/Tokyo' })
    const dialog = page.getByRole('dialog')
    await page.getByRole('button', { name: /^Edit/ }).first().click()
    await dialog.getByLabel('Title').fill('Check-up')
    await dialog.getByLabel(/^At/).fill('2019-03-01T09:30')
    // Key by key, the year passes through 2 and 20, when zones had odd offsets.
    for (const key of ['ArrowRight', 'ArrowRight', ...'2026']) await page.keyboard.press(key)
    await dialog.getByLabel('Notes').fill('Calm')
    await choose(page, 'Outcome', 'None')
    await dialog.getByLabel('Tags').fill('yearly')
    await page.keyboard.press('Enter')
    await dialog.getByLabel('Name').fill('Noor')
    await dialog.getByLabel('Fee').fill('12.5')
    await button(dialog, 'Add').click()
    await dialog.getByLabel('Drug').last().fill('Drops')
    // An optional number that is typed and erased is left out.
    for (const text of ['5', '']) await dialog.getByLabel('Mg').last().fill(text)
    await dialog.getByLabel('Extra').fill('{ "room": 4 }')
    const written = nextWrite(page)
    await save(page)
    const body = await written
    expect(body).toMatchObject({
      title: 'Check-up',
      at: '2026-03-01T00:30:00.000Z',
      notes: 'Calm',
      outcome: null,
      tags: expect.arrayContaining(['yearly']),
      vet: { name: 'Noor', fee: 12.5 },
      doses: expect.arrayContaining([{ drug: 'Drops' }]),
      extra: { room: 4 },
    })

    await button(page, 'Edit Check-up').click()
    await dialog.getByLabel('Title').fill('Renamed')
    const rewritten = nextWrite(page)
    await save(page)
    expect(await rewritten).toEqual({ ...body, title: 'Renamed' })
    expect(page.problems).toEqual([])
  })

  it.runIf(name === 'mock')("shows a document's markup as text", async () => {
    const page = await open('/notices')
    const dialog = page.getByRole('dialog')
    await button(page, 'New notice').click()
    await dialog.getByLabel(`</script><b>{{ 6 * 7 }}" ' \${1} &amp;`).fill('Hello')
    await dialog.getByText('</template>{{ 6 * 7 }}" @click="x').waitFor()
    await dialog.getByRole('group', { name: '<i>{{ 6 * 7 }}</i>' }).getByLabel('X"y').fill('z')
    await choose(page, `A"b'}}\``, '</script>')
    const written = nextWrite(page)
    await save(page)
    expect(await written).toEqual({
      heading: 'Hello',
      'a"b\'}}`': '</script>',
      box: { 'x"y': 'z' },
    })
    expect(page.problems).toEqual([])
  })
})
