import { describe, expect, it } from 'vitest'
import { runOrThrow } from '../../scripts/processes.ts'
import { reply, startApi } from '../support/api.ts'
import { visit } from '../support/browser.ts'
import { petstore } from '../support/lab.ts'
import { serveBuild } from '../support/nuxt.ts'
import { fixture, nuxt } from '../support/paths.ts'
import { addSettle } from '../support/settle.ts'

const api = await startApi(petstore)
await runOrThrow(nuxt('build'), fixture('adapters'))
const app = await serveBuild(fixture('adapters'), { NUXT_PUBLIC_API_BASE_URL: api.url })

describe.each(['colada', 'vue-query'])('%s', (library) => {
  async function open() {
    const tab = await visit(`${app.url}/${library}`, { prepare: (tab) => addSettle(tab, api) })
    tab.shows = (id, text) => expect.poll(() => tab.textContent(id)).toContain(text)
    await tab.ready()
    tab.rendering = api.requests
    api.requests = []
    return tab
  }

  it('renders on the server through our pipeline, and hydrates with no second request', async () => {
    const tab = await open()
    expect(tab.html).toContain('PET 2 P 10 true')
    expect(tab.html).not.toContain('hidden')
    expect(tab.rendering.map(({ headers }) => [headers['x-ours'], headers.origin])).toEqual(
      Array(4).fill(['yes', undefined]),
    )
    expect(tab.problems).toEqual([])
  })

  it('follows params, and gives our errors', async () => {
    const tab = await open()
    await tab.fill('input', '3')
    await tab.shows('#pet', 'Pet 3')
    await tab.fill('input', '404')
    await tab.shows('#pet', '404 No such pet')
    expect(api.lines).toEqual(['GET /pets/3', 'GET /pets/404'])
  })

  it('invalidates by a key with params or without, and cancels what that replaces', async () => {
    const tab = await open()
    api.answer = () => undefined
    await tab.click('text=One')
    await expect.poll(() => api.lines).toEqual(['GET /pets/1'])
    api.answer = petstore
    await tab.click('text=All')
    await expect.poll(() => api.requests.length).toBe(4)
    await expect.poll(() => api.requests[0].closed).toBe(true)
  })

  it('refetches for a later mount with options that were made while hydrating', async () => {
    const tab = await visit(`${app.url}/later?library=${library}`)
    api.requests = []
    await tab.click('text=Mount')
    await expect.poll(() => api.lines).toEqual(['GET /pets/1'])
  })

  it('grows an infinite list to its end, and runs a mutation', async () => {
    const tab = await open()
    for (const shown of ['20 true', '25 false']) {
      await tab.click('text=More')
      await tab.shows('#rest', shown)
    }
    await tab.click('text=Add')
    await tab.shows('#rest', 'Rex')
    expect(api.lines).toEqual([
      'GET /pets?page=2&limit=10',
      'GET /pets?page=3&limit=10',
      'POST /pets',
    ])
  })
})

it("lets only TanStack retry, and keeps a header's credential out of the key", async () => {
  const tab = await visit(`${app.url}/later?library=vue-query`)
  api.answer = () => reply(503, {})
  api.requests = []
  const keys = await tab.evaluate(() => window.keysFor(['Bearer a', 'Bearer b', 'Bearer a']))
  expect(keys.map((key) => key.at(-1).credential)).toEqual([1, 2, 1])
  expect(keys[0].at(-1)).toEqual({ path: { petId: '1' }, credential: 1 })
  expect([await tab.evaluate(() => window.fetchWithRetries()), api.requests.length]).toEqual([
    503, 4,
  ])
})

it("gives a Pinia store refs that it does not take for its own state, as useFetch's", async () => {
  const tab = await visit(`${app.url}/store`)
  expect(await tab.textContent('p')).toBe('Pet 1, Pet 2, state {"pets":{}}')
  expect([api.requests.length, tab.problems]).toEqual([2, []])
})
