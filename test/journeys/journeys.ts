import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest'
import { runOrThrow, serve } from '../../scripts/processes.ts'
import { startApi } from '../support/api.ts'
import { visit } from '../support/browser.ts'
import { OUTPUT_SERVER } from '../support/nuxt.ts'
import { hostSite } from '../support/static-host.ts'
import { compareWithUseFetch } from './differential.ts'

let names = {}
beforeEach(() => void (names = {}))

/** Each pet tells what its request was sent with. */
const api = await startApi(({ method, path, headers, text }) => {
  if (path === '/token') return 'fresh'
  const id = Number(path.split('/')[2] ?? 1)
  if (method === 'PUT') names[id] = JSON.parse(text).name
  const pet = {
    id,
    name: `${names[id] ?? `Pet ${id}`} of ${headers['x-user']}`,
    language: headers['x-language'],
    rule: headers['x-rule'] ?? 'none',
    token: headers['x-token'],
  }
  return path === '/pets' ? [pet] : pet
})

/** The same journeys through the fixture in `dir`, on a server and on a generated site. */
export function describeJourneys(dir, nuxt, { isNuxt3 }) {
  describe.each(['build', 'generate'])('after nuxt %s', (command) => {
    const isStatic = command === 'generate'
    let site
    let prerenderLines

    beforeAll(async () => {
      const env = { NUXT_PUBLIC_API_BASE_URL: api.url }
      names = {}
      api.requests = []
      await runOrThrow(nuxt(command), dir, env)
      prerenderLines = api.lines
      site = isStatic ? await hostSite(dir) : await serve(OUTPUT_SERVER, dir, env)
    })
    afterAll(() => site?.stop())

    /** Opens a page. The API's log starts after the server's own requests. */
    async function open(path) {
      const tab = await visit(site.url + path)
      tab.shows = (text) => expect.poll(() => tab.textContent('main')).toContain(text)
      tab.go = (to) =>
        tab.evaluate(
          (to) =>
            window
              .useNuxtApp()
              .$router.push(to)
              .then(() => {}),
          to,
        )
      tab.save = (name) => tab.evaluate((name) => window.useNuxtApp().$save(name), name)
      tab.serverLines = api.lines
      api.requests = []
      return tab
    }
    const unlessStatic = (...lines) => (isStatic ? [] : lines)

    it('shows the saved name after an edit page navigates back, with one new GET', async () => {
      const tab = await open('/pets/1')
      expect(tab.serverLines).toEqual(unlessStatic('GET /pets/1'))
      await tab.go('/pets/1/edit')
      await tab.getByText('Edit Pet 1').click()
      await tab.shows('Saved')
      expect(api.lines).toEqual([...unlessStatic('GET /pets/1'), 'PUT /pets/1', 'GET /pets/1'])
      expect(tab.problems).toEqual([])
    })

    it("asks anew after a middleware's read, and shares that of the same navigation", async () => {
      const tab = await open('/guarded')
      expect(tab.serverLines).toEqual(unlessStatic('GET /pets/1'))
      await tab.save('Saved')
      await tab.go('/')
      await tab.shows('Home')
      await tab.go('/guarded')
      await tab.shows('Guarded Saved')
      expect([api.lines, tab.problems]).toEqual([['PUT /pets/1', 'GET /pets/1'], []])
    })

    it('asks anew under a layout that holds the key, and brings the layout along', async () => {
      const tab = await open('/framed')
      await tab.save('Saved')
      await tab.go('/framed/second')
      await tab.shows('second Saved')
      await expect.poll(() => tab.textContent('header')).toContain('Saved')
      expect([api.lines, tab.problems]).toEqual([['PUT /pets/1', 'GET /pets/1'], []])
    })

    it("follows the route's language, in the HTML and in the browser", async () => {
      expect((await open('/fr/pets')).html).toContain('Language fr')
      const tab = await open('/en/pets')
      expect(tab.html).toContain('Language en')
      await tab.go('/fr/pets')
      await tab.shows('Language fr')
      // This one is not prerendered, and must not take what another page was.
      await tab.go('/de/pets')
      await tab.shows('Language de')
      expect(api.lines).toEqual([...unlessStatic('GET /pets'), 'GET /pets'])
    })

    it('runs the callbacks of each page that makes the same Raw call', async () => {
      for (const page of ['a', 'b']) {
        const tab = await open(`/raw-${page}`)
        await tab.shows(`Raw ${page} application/json 1`)
        expect(tab.problems).toEqual([])
      }
      const sent = prerenderLines.filter((line) => line === 'GET /pets/3')
      expect(sent.length).toBe(isStatic ? (isNuxt3 ? 2 : 1) : 0)
    })

    it('keeps a call that skips the global rules apart from one that does not', async () => {
      const tab = await open('/rules')
      await tab.shows('token and none')
      expect(tab.serverLines).toEqual(unlessStatic('GET /pets/4', 'GET /pets/4'))
      await tab.go('/')
      await tab.shows('Home')
      await tab.go('/rules')
      await tab.shows('token and none')
      expect([api.lines, tab.problems]).toEqual([unlessStatic('GET /pets/4', 'GET /pets/4'), []])
    })

    it.each(['/kept', '/'])(
      'finds getCachedData again with a transform, from %s',
      async (first) => {
        const tab = await open(first)
        for (const path of ['/kept', '/', '/kept']) {
          await tab.go(path)
          await tab.shows(path === '/' ? 'Home' : 'PET 5')
        }
        expect(api.lines).toEqual(first === '/' ? unlessStatic('GET /pets/5') : [])
      },
    )

    it('gives two instances their own transform, in whatever order they are set up', async () => {
      const tab = await open('/twins')
      await tab.shows('id=6;name=Pet 6')
      expect(tab.serverLines).toEqual(unlessStatic('GET /pets/6'))
      await tab.go('/')
      await tab.shows('Home')
      await tab.go('/twins')
      await tab.shows('id=6;name=Pet 6')
      expect([api.lines, tab.problems]).toEqual([unlessStatic('GET /pets/6'), []])
    })

    it.each(['/family', '/'])('mounts a child with the same read once, from %s', async (first) => {
      const tab = await open(first)
      await tab.go('/family')
      await tab.shows('Child Pet 7')
      expect([...tab.serverLines, ...api.lines]).toEqual(unlessStatic('GET /pets/7'))
      expect([await tab.evaluate(() => window.mounts), tab.problems]).toEqual([1, []])
    })

    it('takes options from runtimeConfig and JSON', async () => {
      const tab = await open('/')
      await tab.save('Anything, so that the browser makes the requests')
      await tab.go('/options')
      await tab.shows('name 1 1')
      expect(tab.problems).toEqual([])
    })

    it("drops one user's data for the next one's when the scope changes", async () => {
      const tab = await open('/framed')
      const between = await tab.evaluate(() => {
        const nuxtApp = window.useNuxtApp()
        nuxtApp.$user.value = 'bob'
        return JSON.stringify(nuxtApp.payload.data)
      })
      expect(between).not.toContain('ann')
      await expect.poll(() => tab.textContent('header')).toBe('Pet 1 of bob')
      expect(api.lines).toEqual(['GET /pets/1'])
    })

    it.each(['/', '/pets/1'])('keeps a scope that changed on %s for later pages', async (path) => {
      const tab = await open(path)
      await tab.evaluate(() => void (window.useNuxtApp().$user.value = 'bob'))
      await tab.go('/framed')
      await tab.shows('Pet 1 of bob')
    })

    it('shows each page its own pet, though all have one key', async () => {
      expect((await open('/keyed/2')).html).toContain('Keyed Pet 2')
      const tab = await open('/keyed/1')
      // The last two are not prerendered, and must not take what another page was.
      for (const path of ['2', '3', '4?lazy=yes']) {
        await tab.go(`/keyed/${path}`)
        await tab.shows(`Keyed Pet ${path[0]}`)
      }
      await tab.click('button')
      await expect.poll(() => api.lines.slice(-2)).toEqual(['GET /pets/4', 'GET /pets/4'])
      await tab.evaluate(() => window.useNuxtApp().$refreshAll())
      expect(api.lines).toEqual([
        ...unlessStatic('GET /pets/2'),
        ...['GET /pets/3', 'GET /pets/4', 'GET /pets/4', 'GET /pets/4'],
      ])
      const shown = await tab.evaluate(() => window.shown)
      expect(shown.filter((line) => Number(line[0]) > Number(line.slice(3)))).toEqual([])
      expect(tab.problems).toEqual([])
    })

    it.skipIf(isStatic)(
      'asks with its own params for a key that a plain call had first',
      async () => {
        const tab = await open('/plain')
        await tab.go('/keyed/2')
        await tab.shows('Keyed Pet 2')
        names[2] = 'Renamed'
        await tab.click('button')
        await tab.shows('Keyed Renamed')
        names[2] = 'Again'
        await tab.evaluate(() => window.useNuxtApp().$refreshAll())
        await tab.shows('Keyed Again')
        expect(tab.problems).toEqual([])
      },
    )

    it("does not refetch a middleware's read once its page has been left", async () => {
      const tab = await open('/')
      for (let id = 20; id < 30; id++) await tab.go(`/items/${id}`)
      api.requests = []
      await tab.evaluate(() => window.useNuxtApp().$remove())
      await tab.evaluate(() => window.useNuxtApp().$refreshAll())
      expect(api.lines).toEqual(['PUT /pets/1', 'GET /pets/29', 'GET /pets/29'])
    })

    it('awaits a browser-only call in a client page, as useFetch does', async () => {
      await (await open('/client-page')).shows('12,12')
    })

    it('hydrates the status of a browser-only call', async () => {
      const tab = await open('/browser-only')
      await tab.shows('success')
      expect(tab.problems).toEqual([])
    })

    it('keeps two transforms apart when a navigation changes only the query', async () => {
      const tab = await open('/labels')
      await tab.go('/labels?more=yes')
      await tab.shows('first 14;second 14;')
    })

    it.runIf(isStatic)('calls the API neither for a load nor for a navigation', async () => {
      const tab = await open('/pets/1')
      await tab.go('/shapes')
      await tab.shows('Shapes PET 2 OF ANN, Pet, application/json')
      expect([tab.serverLines, api.lines, tab.problems]).toEqual([[], [], []])
      const tsconfig = isNuxt3 ? '.nuxt/tsconfig.json' : '.nuxt/tsconfig.app.json'
      expect(readFileSync(join(dir, tsconfig), 'utf8')).toContain('"#openapi/*"')
    })

    it('takes a transformed result from the payload of a cached page', async () => {
      const tab = await open('/regenerated')
      await tab.go('/')
      await tab.shows('Home')
      await tab.go('/regenerated')
      await tab.shows('Regenerated Pet 15')
      const fromBrowser = api.requests.filter(({ headers }) => headers.origin)
      expect([fromBrowser, tab.problems]).toEqual([[], []])
    })

    it('leaves a write and a disabled read alone, and keeps the result of a write that navigates', async () => {
      const tab = await open('/form')
      await tab.evaluate(() => window.useNuxtApp().$refreshAll())
      expect(await tab.textContent('button')).toBe('Form idle idle')
      await tab.click('button')
      await expect.poll(() => tab.evaluate(() => window.saved)).toEqual(['success', 'Saved of ann'])
      expect([api.lines, tab.problems]).toEqual([['PUT /pets/1'], []])
    })

    it.skipIf(isStatic)('agrees with useFetch on random scripts', { timeout: 600_000 }, async () =>
      compareWithUseFetch(await open('/differential'), { isNuxt3 }),
    )

    it.skipIf(isStatic).each([
      ['loop=mended', 'fresh'],
      ['loop=plain', 'A header provider waits in a loop for refreshToken.'],
      ['loop=late', 'A header provider waits in a loop for refreshToken.'],
      ['stall=yes', 'getPet timed out after 100 ms.'],
    ])('renders a page whose header provider waits: %s', async (query, text) => {
      expect(await (await fetch(`${site.url}/provider?${query}`)).text()).toContain(text)
    })
  })
}
