import { upperFirst } from 'scule'
import { afterAll, expect, it } from 'vitest'
import { runOrThrow, serve } from '../../scripts/processes.ts'
import { reply, startApi } from '../support/api.ts'
import { createApp, page, PETS } from '../support/app.ts'
import { CONVENTIONS, conventionsDocument } from '../support/conventions.ts'
import { writeTree } from '../support/files.ts'
import { nuxt } from '../support/paths.ts'

const answer = ({ path }) => (path === '/doc' ? reply(503, {}) : { name: 'Rex' })
const api = await startApi(answer)
const lists = await startApi(() => [])
const patiently = (read) => expect.poll(read, { timeout: 90_000, interval: 300 })

const PLUGIN = `export default defineNuxtPlugin(() => ({
  provide: {
    getAPIHeaders: () => ({}),
    apiAuth: () => ({}),
    api: {},
    getGlobalApiCallbacks: () => [
      { patterns: ['/api/pets/**', '/pets/1'], onRequest: () => ({ headers: { 'x-rule': 'yes' } }) },
      { patterns: ['/pest/**'] },
    ],
  },
}))`

/** Makes the paginated call that a request's query names. */
const LISTS = `import * as lists from '#openapi/lists'
export default defineNuxtPlugin(async () => {
  const { list, strategy } = Object.fromEntries(useRequestURL().searchParams)
  if (list) await lists[list]({}, { paginated: true, paginationConfig: strategy ? { strategy } : {} })
})`

const dir = createApp(
  {
    openapi: {
      input: `${api.url}/doc`,
      apis: { lists: { input: 'lists.json' } },
      generators: ['useFetch', 'nuxtServer'],
      server: { forwardHeaders: ['x-rule', 'x-app'] },
    },
  },
  {
    'plugins/api-callbacks.ts': 'export default defineNuxtPlugin(() => {})',
    'composables/useApiHeaders.ts': 'export const useApiHeaders = () => ({})',
    'app/composables/http.ts':
      "export const useApiHeaders = () => ({ 'x-app': 'first', 'X-Tenant': 'north' })",
    'app/plugins/api.ts': PLUGIN,
    'lists.json': conventionsDocument(),
    'app/plugins/lists.ts': LISTS,
    'app/app.vue': page(
      `const { data } = await useFetchGetPet({ id: 1 })
        await Promise.all([$fetchAddPet({ body: {} }, { invalidate: ['getPte', 'getPet'] }), refreshApiData('tag:toys')])`,
      '<p>{{ data.name }}</p>',
    ),
  },
)
// The document is downloaded once, and is gone by the time that dev starts.
api.answer = () => PETS
await runOrThrow(nuxt('prepare'), dir)
api.answer = answer
writeTree(dir, { '.nuxtrc': 'openapi.outptu=x' })
const app = await serve(nuxt('dev', '--no-fork'), dir, {
  NUXT_API_BASE_URL: api.url,
  NUXT_PUBLIC_LISTS_API_BASE_URL: lists.url,
})
afterAll(app.stop)
const render = async () => (await fetch(app.url)).text()

it("falls back on a URL's last good copy, and reports a faulty option", async () => {
  await patiently(render).toContain('<p>Rex</p>')
  expect(app.output()).toMatch(/outptu is not an option.*answered 503.*last good copy is used/s)
})

it('names the fix, once, for each set-up that would be ignored', async () => {
  await patiently(render).toContain('<p>Rex</p>')
  expect(api.requests[0].headers).toMatchObject({ 'x-app': 'first', 'x-rule': 'yes' })

  const warnings = app
    .output()
    .match(/(?<=\[openapi\] (?: ?WARN {2})?)\S.*/g)
    .filter((line) => !/outptu|last good copy/.test(line))
  expect(warnings.toSorted()).toEqual([
    expect.stringMatching(/^"getPte", given to invalidate.*Did you mean "getPet"/),
    expect.stringMatching(/^"tag:toys", given to invalidate or refreshApiData/),
    expect.stringContaining('"/api/pets/**", which does not match /api/pets itself'),
    expect.stringMatching(/^A global rule's pattern "\/pest\/\*\*" matches no path/),
    expect.stringMatching(/^A plugin provides "apiAuth".*Name it "getApiAuth"/),
    expect.stringMatching(/^A plugin provides "getAPIHeaders".*Name it "getApiHeaders"/),
    'Nuxt does not read composables/useApiHeaders.ts. Move it to app/composables/.',
    'Nuxt does not read plugins/api-callbacks.ts. Move it to app/plugins/.',
    expect.stringMatching(/"x-tenant".*Add it to openapi\.server\.forwardHeaders/),
  ])

  writeTree(dir, {
    'app/composables/http.ts': 'export const other = 1',
    'app/composables/use-api-headers.ts': "export default () => ({ 'x-app': 'second' })",
  })
  await patiently(async () => (await render(), api.last.headers['x-app'])).toBe('second')
})

it('warns where a convention of pagination does not fit, or cannot be told', async () => {
  const calls = [
    ...Object.keys(CONVENTIONS).map((list) => [list]),
    ...['springPageable', 'untold', 'fastApi', 'djangoCursors'].map((list) => [list, 'page']),
    ['untold'],
  ]
  for (const [list, strategy = ''] of calls)
    await fetch(`${app.url}/?list=useFetchLists${upperFirst(list)}&strategy=${strategy}`)
  expect(new Set(lists.requests.map(({ path }) => path)).size).toBe(
    Object.keys(CONVENTIONS).length + 1,
  )

  const fix = 'Give the call a paginationConfig with its strategy and request.params.'
  await expect
    .poll(() => app.output().match(/(?<=\[openapi\] ).*paginationConfig.*/g))
    .toEqual([
      `Pagination sends "page" to fastApi, which declares skip instead. ${fix}`,
      `Pagination sends "page" to djangoCursors, which declares cursor instead. ${fix}`,
      `The document does not show how untold pages, so it is sent "page". ${fix}`,
    ])
})
