import { readFileSync } from 'node:fs'
import { get } from 'node:http'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest'
import { serve } from '../../scripts/processes.ts'
import { startApi } from '../support/api.ts'
import { browser } from '../support/browser.ts'
import { documentOf } from '../support/documents.ts'
import { driftApp, drifted, MISO, readArrivals, REX } from '../support/drift.ts'
import { scratch, writeTree } from '../support/files.ts'
import { nuxt, root } from '../support/paths.ts'

const api = await startApi(drifted)
const other = await startApi(
  () => new Response('<p>', { headers: { 'content-type': 'text/html' } }),
)
const dir = driftApp({
  modules: ['nuxt-openapi-composables', '@nuxt/devtools'],
  devtools: { enabled: true, telemetry: false, viteInspect: false, componentInspector: false },
  vite: { optimizeDeps: { include: ['eventsource-parser', 'minimatch', '@vue/devtools-core'] } },
  openapi: { dates: true, defaults: { addPet: { validate: 'error' } } },
})

const context = await browser.newContext({ permissions: ['clipboard-read', 'clipboard-write'] })
context.setDefaultTimeout(30_000)
await context.route(
  (url) => url.hostname !== '127.0.0.1',
  (route) => route.abort(),
)

let server, app, tab
const warnings = []
const ask = (path, init) => fetch(`${server.url}/_openapi/api/${path}`, init)
const logged = async () => (await (await ask('requests')).json()).entries
const row = (text, page = tab) => page.getByRole('option').filter({ hasText: text })
const detail = (page = tab) => page.getByRole('region', { name: 'Request' })
const call = (name, ...args) =>
  app.evaluate(
    ([name, args]) => window[name](...args).catch(({ message, issues }) => ({ message, issues })),
    [name, args],
  )

async function open(path) {
  await app.goto(server.url + path)
  await app.waitForFunction(() => window.useNuxtApp?.().isHydrating === false)
}

async function clear() {
  await tab.getByRole('tab', { name: 'Requests' }).click()
  await tab.getByRole('button', { name: 'Clear' }).click()
  await tab.getByText('No requests yet').waitFor()
}

async function openOperation(name, page = tab) {
  await page.getByRole('tab', { name: 'Operations' }).click()
  await page.getByRole('searchbox').fill(name)
  await row(name, page).click()
  await page.getByRole('region', { name: 'Operation' }).getByText(name).first().waitFor()
}

/** Runs in the page: the words that are split over two lines, and a page that scrolls sideways. */
function findMisfits() {
  const misfits = document.documentElement.scrollWidth > innerWidth ? ['the page'] : []
  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT)
  while (texts.nextNode()) {
    for (const { 0: word, index } of texts.currentNode.data.matchAll(/\w+/g)) {
      const range = new Range()
      range.setStart(texts.currentNode, index)
      range.setEnd(texts.currentNode, index + word.length)
      const lines = new Set([...range.getClientRects()].map(({ top }) => top))
      if (lines.size > 1) misfits.push(word)
    }
  }
  for (const name of document.querySelectorAll('.row strong')) {
    const room = Math.min(name.scrollWidth, name.parentElement.clientWidth)
    if (name.clientWidth < room - 1) misfits.push(name.textContent)
  }
  return misfits
}

beforeAll(async () => {
  server = await serve(nuxt('dev', '--no-fork'), dir, {
    NUXT_PUBLIC_API_BASE_URL: api.url,
    NODE_OPTIONS: `--import ${join(root, 'test/support/loopback-only.js')}`,
    // DevTools keeps its settings there.
    HOME: scratch(),
  })
  const home = () => fetch(server.url).then((response) => response.text())
  await vi.waitUntil(async () => (await home()).includes('1 pets'), 200_000)
  app = await context.newPage()
  app.on('console', (message) => message.type() === 'warning' && warnings.push(message.text()))
  await open('/')
  tab = await context.newPage()
  await tab.goto(`${server.url}/_openapi`)
})
afterAll(() => Promise.all([context.close(), server.stop()]))

describe('response checks', () => {
  const about = (id) => warnings.filter((text) => text.startsWith('[openapi]') && text.includes(id))

  it('warn once in server rendering, with no value, and leave the data alone', async () => {
    for (const _ of [1, 2]) expect(await (await fetch(`${server.url}/2`)).text()).toContain('Miso')
    await expect
      .poll(server.output)
      .toContain('tags.0.label: Expected a string, but got an integer.')
    expect(server.output().match(/200 response of getPet/g)).toHaveLength(1)
    expect(server.output()).not.toMatch(/adopted|response of listPets/)
  })

  it('warn in the browser after the data has come, except for an exempt call', async () => {
    await call('$fetchGetPet', { petId: 418 }, { validate: false })
    const asked = Promise.withResolvers()
    await app.route('**/api/replies?*', asked.resolve, { times: 1 })
    expect(await call('$fetchGetPet', { petId: 2 })).toEqual(MISO)
    await (await asked.promise).continue()
    await expect
      .poll(() => about('getPet'))
      .toEqual([expect.stringContaining('status: Expected one of')])
    await call('$fetchGetPet', { petId: 418 })
    await expect.poll(() => about('getPet')[1]).toContain('status (200, 404), but got 418')
  })

  it('take a revived Date for its string, and see each item of a stream', async () => {
    expect((await call('$fetchListPets')).items[0].bornAt).toEqual(new Date(REX.bornAt))
    expect(await app.evaluate(readArrivals)).toEqual([1, 5, 1])
    await expect
      .poll(() => about('watchArrivals')[0])
      .toMatch(/document\.\n {2}name: [^\n]+nothing\.$/)
    expect(about('listPets')).toEqual([])
  })

  it('see a reply that has no date where one belongs, and log one that is no JSON', async () => {
    api.answer = () => ({ items: [{ ...REX, bornAt: 1709971200 }], total: 1 })
    expect((await call('$fetchListPets')).message).toContain('invalid date at "items.0.bornAt"')
    await expect.poll(() => about('listPets')[0]).toContain('items.0.bornAt: Expected a string')
    api.answer = () => new Response('{', { headers: { 'content-type': 'application/json' } })
    await call('$fetchListPets')
    await expect
      .poll(async () => (await logged()).slice(0, 2))
      .toMatchObject([
        { status: 200, error: expect.stringContaining('not valid JSON') },
        { status: 200, issueCount: 1 },
      ])
  })

  it('see the whole reply of each page, and not only its rows', async () => {
    expect(await (await fetch(`${server.url}/paged?page=1`)).text()).toContain('Rex')
    expect(await (await fetch(`${server.url}/paged?page=2`)).text()).toContain('Miso')
    await expect.poll(server.output).toContain('items.0.tags.0.label: Expected a string')
    expect(server.output().match(/200 response of listPets/g)).toHaveLength(1)
  })

  it("load only the called operation's schemas", async () => {
    const plan = await (await ask('replies?api=default&route=GET /pets/{petId}')).text()
    expect(plan).toContain('bornAt')
    expect(plan).not.toContain('onlyInInventory')
  })

  it("fail where defaults say 'error', and refuse what a build could not do", async () => {
    expect((await call('$fetchAddPet', { body: { name: 1 } })).issues).toEqual([
      { path: 'name', message: 'Expected a string, but got an integer.' },
    ])
    const { message } = await call('$fetchGetPet', { petId: 1 }, { validate: 'error' })
    expect(message).toContain("Set openapi.defaults to { 'getPet': { validate: 'error' } }")
    expect(api.lines).toEqual(['POST /pets'])
  })
})

describe.each(['alone', 'inside DevTools'])('the page %s', (place) => {
  let page

  /** Inside DevTools the page lives in the app's, so it goes when that is loaded again. */
  async function findPage() {
    if (place === 'alone') return tab
    await app.waitForFunction(() => window.__NUXT_DEVTOOLS_HOST__)
    await app.evaluate(() => window.__NUXT_DEVTOOLS_HOST__.devtools.open())
    const devtools = app.frameLocator('#nuxt-devtools-iframe')
    // On a first visit, DevTools asks for the token that it prints in the terminal.
    await devtools.getByPlaceholder('Enter token here').waitFor()
    await vi.waitUntil(() => server.output().includes('auth?token='), 20_000)
    await devtools.getByPlaceholder('Enter token here').fill(/token=(\S+)/.exec(server.output())[1])
    await app.keyboard.press('Enter')
    await devtools.locator('a', { hasText: /get started/i }).click()
    await devtools.locator('a[href$="/modules/custom-openapi"]').first().click()
    return devtools.frameLocator('iframe[src$="/_openapi"]')
  }

  beforeAll(async () => {
    await app.setViewportSize({ width: 1400, height: 1200 })
    await clear()
    await open('/')
    page = await findPage()
  })

  it('shows a server-rendered request, and its hydration', async () => {
    await row('hydrated', page).click()
    await detail(page).getByText('"Rex"').waitFor()
    await row('server', page).click()
    await expect.poll(() => detail(page).innerText()).toMatch(/Rex[^]+x-shop\s+north/)
    const text = await detail(page).innerText()
    expect(text).toContain(`${api.url}/pets?status=available`)
    expect(text).toMatch(/Status\s+200\s+Side\s+server\s+Time\s+[\d.]+ m?s\s+Size\s+\d+ B/)
    expect(text).toMatch(/Rule 2: \/pets\/\*\* \/pets\s+onRequest$/)
    expect(text).not.toContain('Rule 1')
  })

  it('shows a browser request, a cache hit, a failure and a departure, and searches them', async () => {
    for (const petId of [1, 1, 9, 2]) await call('$fetchGetPet', { petId }, { staleTime: 60_000 })
    expect(api.lines).toEqual(['GET /pets/1', 'GET /pets/9', 'GET /pets/2'])
    await page.getByRole('searchbox').fill('getpet browser')
    await expect
      .poll(() => page.getByRole('option').allInnerTexts())
      .toEqual(
        [
          /3 departures\s+\/pets\/2\s+200/,
          /\/pets\/9\s+404/,
          /cached\s+\/pets\/1/,
          /getPet\s+\/pets\/1\s+200/,
        ].map((pattern) => expect.stringMatching(pattern)),
      )
    await page.getByRole('button', { name: 'Problems' }).click()
    expect(await page.getByRole('option').count()).toBe(2)
    await page.getByRole('button', { name: 'Problems' }).click()
    await row('departures', page).click()
    await detail(page).getByText('Expected a string, but got null.').waitFor()
    await row('cached', page).click()
    await detail(page).getByText('"Rex"').waitFor()
    await row('404', page).click()
    await detail(page).getByText('onError').waitFor()
    await page.getByRole('searchbox').fill('')
  })

  it("sends from the form through the app's pipeline", async () => {
    await page.getByRole('tab', { name: 'Operations' }).click()
    await page.getByRole('searchbox').fill('useAsyncDataAddPetRaw')
    await row('$fetchAddPet', page).click()
    const send = page.getByRole('button', { name: 'Send' })
    await page.locator('textarea').fill('{ name')
    await send.click()
    expect(await page.getByRole('alert').innerText()).toContain('The body is not valid JSON')
    await page.locator('textarea').fill('{ "name": "Pip" }')
    await send.click()
    await page.getByRole('region', { name: 'Result' }).getByText('"id": 3').waitFor()
    expect(api.requests).toMatchObject([
      {
        text: '{"name":"Pip"}',
        headers: { authorization: 'Bearer hush-token-1234', 'x-shop': 'north' },
      },
    ])
  })

  it('follows light and dark', async () => {
    const ground = () =>
      page.locator('body').evaluate((body) => getComputedStyle(body).backgroundColor)
    for (const [colorScheme, colour] of [
      ['dark', 'rgb(21, 21, 21)'],
      ['light', 'rgb(255, 255, 255)'],
    ]) {
      await (place === 'alone' ? tab : app).emulateMedia({ colorScheme })
      await expect.poll(ground).toBe(colour)
    }
  })
})

describe('the page', () => {
  it('masks credentials in the log and in the curl command', async () => {
    await clear()
    const body = { user: "O'Hara", password: 'hush-password' }
    await call('$fetchSignIn', { body }, { headers: { 'x-api-key': 'hush-key' } })
    expect(api.last.url).toBe('/session?shop=hush-shop-1234')
    await row('signIn').click()
    await detail().getByText('Welcome, ********').waitFor()
    await tab.getByRole('button', { name: 'Copy as curl' }).click()
    const curl = await tab.evaluate(() => navigator.clipboard.readText())
    expect(curl).toContain(`--data-raw '{"user":"O'\\''Hara","password":"********"}'`)
    const [{ id }] = await logged()
    expect(curl + (await (await ask(`request?id=${id}`)).text())).not.toContain('hush')
  })

  it('shows markup as text, and 100 kB of a body', async () => {
    const markup = '<img src=x onerror="window.ran = true">'
    api.answer = () =>
      new Response(markup + 'é'.repeat(80_000), { headers: { 'content-type': 'text/html' } })
    await call('$fetchDeletePet', { petId: 1 })
    await row('deletePet').click()
    await detail().getByText('Only the first 100 kB').waitFor()
    const shown = await detail().locator('pre').innerText()
    expect([shown.startsWith(markup), Math.ceil(Buffer.byteLength(shown) / 2)]).toEqual([
      true,
      50_000,
    ])
    await openOperation('useFetchListPets')
    await tab.getByText(`Markup like ${markup} is text.`).waitFor()
    expect(await tab.locator('main img').count()).toBe(0)
  })

  it('has the last call of a page that leaves at once', async () => {
    await clear()
    await app.evaluate(async () => {
      // The batch's own timer must not be what posts it.
      const { setTimeout } = window
      window.setTimeout = (run, ms) => ms === 100 || setTimeout(run, ms)
      await window.$fetchDeletePet({ petId: 77 })
    })
    await open('/')
    await row('/pets/77').getByText('204').waitFor()
    // The new page's own call must not arrive in the next test.
    await row('hydrated').waitFor()
  })

  it('marks a call that a reload cuts off as cancelled', async () => {
    await clear()
    api.answer = (request) => (request.method === 'DELETE' ? undefined : drifted(request))
    await app.evaluate(() => void window.$fetchDeletePet({ petId: 78 }).catch(() => {}))
    await row('/pets/78').getByText('pending').waitFor()
    await open('/')
    await row('/pets/78').getByText('cancelled').waitFor()
    await row('hydrated').waitFor()
  })

  it("leaves a blank in curl for each of the browser's cookies", async () => {
    await context.addCookies([{ name: 'sid', value: 'hush', url: server.url, httpOnly: true }])
    onTestFinished(() => context.clearCookies({ name: 'sid' }))
    await call('$fetchDeletePet', { petId: 79 }, { baseURL: '/nowhere' })
    await row('/pets/79').click()
    await tab.getByRole('button', { name: 'Copy as curl' }).click()
    expect(await tab.evaluate(() => navigator.clipboard.readText())).toMatch(
      /--cookie '.*sid=\*{8}/,
    )
  })

  it('shows a reply that is labelled JSON and is none', async () => {
    api.answer = () =>
      new Response('Fatal: line 3', { headers: { 'content-type': 'application/json' } })
    await call('$fetchDeletePet', { petId: 80 })
    await row('/pets/80').click()
    await detail().locator('pre').getByText('Fatal: line 3').waitFor()
  })

  it('keeps a body over Escape, and a long number as it was typed', async () => {
    const body = '{ "name": "Pip", "chip": 12345678901234567890 }'
    api.answer = ({ text }) =>
      new Response(text, { headers: { 'content-type': 'application/json' } })
    await openOperation('$fetchAddPet')
    await tab.locator('textarea').fill(body)
    for (const key of ['Escape', 'Enter']) await tab.keyboard.press(key)
    const result = tab.getByRole('region', { name: 'Result' })
    await expect.poll(() => result.getByText('12345678901234567890').count()).toBe(2)
    expect(api.last.text).toBe(body)
  })

  it('shows that an operation is loading, and not the last form', async () => {
    const asked = Promise.withResolvers()
    await tab.route('**/api/operation?*', asked.resolve, { times: 1 })
    await tab.getByRole('searchbox').fill('getInventory')
    await row('GetInventory').click()
    await tab.getByText('Loading GET /inventory').waitFor()
    expect(await tab.getByRole('button', { name: 'Send' }).count()).toBe(0)
    await (await asked.promise).continue()
    await tab.getByText('A browser cannot send a cookie').waitFor()
  })

  it('fits each view into 360 px, and splits no word', async () => {
    const size = tab.viewportSize()
    onTestFinished(() => tab.setViewportSize(size))
    await clear()
    await call('$fetchGetPet', { petId: 2 })
    await tab.setViewportSize({ width: 360, height: 700 })

    await tab.getByRole('searchbox').fill('')
    await row('departures').click()
    await detail().getByText('Departs from the document').waitFor()
    expect(await tab.evaluate(findMisfits)).toEqual([])
    await tab.getByRole('button', { name: 'Close' }).click()

    await tab.getByRole('tab', { name: 'Operations' }).click()
    await tab.getByRole('button', { name: 'Close' }).click()
    await openOperation('$fetchAddPet')
    expect(await tab.evaluate(findMisfits)).toEqual([])

    await tab.getByRole('tab', { name: 'Document' }).click()
    await tab.getByText('usePetsConnector').waitFor()
    expect(await tab.evaluate(findMisfits)).toEqual([])
  })

  it('keeps the newest 500', async () => {
    await clear()
    await app.evaluate(async () => {
      for (let petId = 1000; petId < 1510; petId++)
        await window.$fetchGetPet({ petId }, { validate: 'no such mode' }).catch(() => {})
    })
    await expect.poll(async () => (await logged())[0]?.url).toBe(`${api.url}/pets/1509`)
    const entries = await logged()
    expect([entries.length, entries.at(-1).url]).toEqual([500, `${api.url}/pets/1010`])
  })

  it('works by keyboard', async () => {
    await tab.getByRole('tab', { name: 'Requests' }).focus()
    for (const key of ['ArrowRight', '/', 'ControlOrMeta+a']) await tab.keyboard.press(key)
    await tab.keyboard.type('tag:pet get')
    for (const key of ['ArrowDown', 'End', 'ArrowUp']) await tab.keyboard.press(key)
    await tab.getByText('await useFetchGetPet({ path: { petId: 1 } })').waitFor()
    while (!(await tab.locator('[name="path petId"]:focus').count()))
      await tab.keyboard.press('Tab')
    await tab.keyboard.type('1\n')
    await tab.getByRole('region', { name: 'Result' }).getByText('"Rex"').waitFor()
    // The first only leaves the field.
    for (const key of ['Escape', 'Escape']) await tab.keyboard.press(key)
    await tab.locator('[role=listbox]:focus').waitFor()
  })

  it('answers no other origin, and no other host', async () => {
    const stranger = await context.newPage()
    onTestFinished(() => stranger.close())
    await stranger.goto(other.url)
    const [entry] = await logged()
    const forged = JSON.stringify([
      { ...entry, id: 'forged', startedAt: Date.now(), issues: [], rules: [] },
    ])
    const reading = await stranger.evaluate(
      async ([url, body]) => {
        const request = { api: 'default', route: 'GET /inventory', params: {} }
        new BroadcastChannel('nuxt-openapi-devtools').postMessage({
          type: 'send',
          id: 'a',
          request,
        })
        await fetch(url, { method: 'POST', mode: 'no-cors', body }).catch(String)
        return fetch(url).then(
          () => 'read',
          () => 'refused',
        )
      },
      [`${server.url}/_openapi/api/requests`, forged],
    )
    expect(reading).toBe('refused')
    expect((await logged()).map(({ id }) => id)).not.toContain('forged')
    expect(api.requests).toEqual([])

    const statusWith = (headers) =>
      new Promise((resolve) =>
        get(`${server.url}/_openapi/api/requests`, { headers }, (res) =>
          resolve(res.resume().statusCode),
        ),
      )
    const given = [{}, { origin: other.url }, { host: 'rebound.example' }]
    expect(await Promise.all(given.map(statusWith))).toEqual([200, 403, 403])
    expect((await ask('requests', { method: 'POST', body: '[{}]' })).status).toBe(400)
    const policy = (await fetch(`${server.url}/_openapi`)).headers.get('content-security-policy')
    expect(policy).toContain("frame-ancestors 'self'")
  })

  it('sends a file when no page of the app is open', async () => {
    await app.close()
    await openOperation('$fetchUploadPhoto')
    await tab.getByLabel('petId').fill('1')
    await tab
      .getByLabel('photo')
      .setInputFiles({ name: 'rex.png', mimeType: 'image/png', buffer: Buffer.from('pixels') })
    await tab.getByRole('button', { name: 'Send' }).click()
    await tab.getByRole('region', { name: 'Result' }).getByText('rex.png').waitFor()
    await expect.poll(() => api.last.text).toMatch(/filename="rex.png"[^]+pixels/)
    // The hidden page would go on as the user who was signed in when it loaded.
    await tab.locator('iframe').waitFor({ state: 'detached' })
    await tab.reload()
  })

  it('shows what was inferred, and follows the document as it is saved', async () => {
    await tab.getByRole('tab', { name: 'Document' }).click()
    const text = () => tab.getByRole('article').innerText()
    await expect.poll(text).toMatch(/usePetsConnector\s+id\s+getAll listPets[^]+perPage: per_page/)
    expect(await text()).toContain('The id is "id": {petId} ends like it.')
    const document = readFileSync(join(dir, 'openapi.yaml'), 'utf8')
    writeTree(dir, { 'openapi.yaml': document.replace('Id: signIn', 'Id: getInventory') })
    await expect.poll(text).toMatch(/WARNINGS[^]+getInventory[^]+CONNECTORS/i)
    writeTree(dir, { 'openapi.yaml': '{' })
    await tab.locator('article .callout.red').getByText('not valid JSON').waitFor()
    writeTree(dir, { 'openapi.yaml': '<html>' })
    await tab.locator('article .callout.red').getByText('HTML or XML').waitFor()
    await tab.getByRole('tab', { name: 'Operations' }).click()
    await tab.getByRole('tabpanel').getByText('HTML or XML').waitFor()
  })

  it('searches 10,000 operations', async () => {
    const paths = Array.from({ length: 9999 }, (_, n) => [`/n${n}x`, { get: {} }])
    const addPet = { '/pets': { post: { operationId: 'addPet' } } }
    writeTree(dir, { 'openapi.yaml': documentOf({ ...Object.fromEntries(paths), ...addPet }) })
    await tab.getByRole('tab', { name: 'Operations' }).click()
    await tab.getByRole('searchbox').fill('')
    await tab.getByText('10,000 operations').waitFor({ timeout: 120_000 })
    expect(await tab.getByRole('option').count()).toBeLessThan(50)
    await tab.getByRole('searchbox').fill('n8765x')
    expect(await tab.getByRole('option').allInnerTexts()).toEqual([
      expect.stringContaining('/n8765x'),
    ])
  })
})
