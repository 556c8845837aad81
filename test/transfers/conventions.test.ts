import { upperFirst } from 'scule'
import { describe, expect, it } from 'vitest'
import { startApi } from '../support/api.ts'
import { visit } from '../support/browser.ts'
import { CONVENTIONS, ROWS } from '../support/conventions.ts'
import { serveBuild } from '../support/nuxt.ts'
import { transfersApp } from '../support/paths.ts'

const api = await startApi(({ path, query, text }) =>
  CONVENTIONS[path.slice(1)].answer(text ? JSON.parse(text) : query),
)
const app = await serveBuild(transfersApp, { NUXT_PUBLIC_API_BASE_URL: api.url })

function pathTo(list, options = {}, convention = {}) {
  const query = {
    list: upperFirst(list),
    options: JSON.stringify(options),
    convention: JSON.stringify(convention),
  }
  return `/?${new URLSearchParams(query)}`
}

async function open(...call) {
  const page = await visit(app.url + pathTo(...call))
  const lab = await page.evaluateHandle(() => window.useNuxtApp().$lab)
  page.run = (script) => page.evaluate(script, lab)
  return page
}

async function walk({ call: { data, pagination } }) {
  const pages = [data.value]
  while (pagination.value.hasNextPage) pages.push((await pagination.value.nextPage(), data.value))
  const { currentPage, totalPages } = pagination.value
  await pagination.value.prevPage()
  return { pages, end: [currentPage, totalPages], back: data.value }
}

const PAGES = [ROWS.slice(0, 10), ROWS.slice(10, 20), ROWS.slice(20)]
const WALKED = { pages: PAGES, end: [3, 3], back: PAGES[1] }

it.each(Object.keys(CONVENTIONS))('renders and walks %s with no config', async (list) => {
  const page = await open(list, { initialPerPage: 10 })
  expect(page.html).toContain('<pre>1,2,3,4,5,6,7,8,9,10</pre>')
  expect(await page.run(walk)).toEqual(WALKED)
  expect(api.requests).toHaveLength(4)
  expect(page.problems).toEqual([])
})

it('gives connectors the convention of their list', async () => {
  const page = await open('')
  const seconds = await page.run(async ({ useGooglesConnector, useDjangoOffsetsConnector }) => {
    const seconds = []
    for (const use of [useGooglesConnector, useDjangoOffsetsConnector]) {
      const { getAll } = await use({ paginated: true, initialPerPage: 10 })
      await getAll.nextPage()
      seconds.push(getAll.items.value)
    }
    return seconds
  })
  expect(seconds).toEqual([PAGES[1], PAGES[1]])
})

it("jumps among links by the document's page number, and starts at the first without one", async () => {
  const page = await open('github', { initialPerPage: 5 })
  await page.run(({ call }) => call.pagination.value.goToPage(4))
  expect(await page.textContent('pre')).toBe('16,17,18,19,20')

  const cursors = await open('djangoCursors', { initialPage: 3 })
  expect(await cursors.run(walk)).toEqual(WALKED)
})

it('takes a list that is left out for an empty one', async () => {
  api.answer = () => ({})
  const page = await open('google')
  expect(await page.run(({ call }) => [call.data.value, call.error.value])).toEqual([[], undefined])
})

describe("the app's own word", () => {
  const items = { meta: { fields: { dataKey: 'results' } } }

  it.each([
    ['a call', { paginationConfig: items }, {}, 'page=1&limit=20'],
    ['the plugin', {}, items, 'page=1&limit=20'],
    ['a size alone', {}, { request: { defaults: { perPage: 7 } } }, 'offset=0&limit=7'],
  ])('from %s', async (_, options, convention, sent) => {
    await open('djangoOffsets', options, convention)
    expect(api.lines).toEqual([`GET /djangoOffsets?${sent}`])
  })

  it('keeps a size that is among the params', async () => {
    const page = await open('github', { query: { per_page: 10 } })
    expect(await page.run(walk)).toEqual(WALKED)
  })
})

it.each([
  ['a total and a next link', ({ page }) => CONVENTIONS.djangoPages.answer({ page })],
  ['a total', ({ page }) => ({ count: 25, results: PAGES[page - 1] })],
  ['a next link', ({ page }) => ({ next: page < 3 ? '?more' : null, results: PAGES[page - 1] })],
  ['only rows', ({ page }) => ({ results: PAGES[page - 1] })],
])('reaches all of pages of 10 where 20 is assumed, told by %s', async (_, answer) => {
  api.answer = ({ query }) => answer(query)
  const assumes20 = { meta: { fields: { dataKey: 'results', total: 'count' } } }
  for (const convention of [{}, assumes20]) {
    const page = await open('djangoPages', {}, convention)
    expect(await page.run(walk)).toEqual(WALKED)
  }
})

it.each([true, 'infinite'])(
  'gives useNuxtData the items, with paginated: %s',
  async (paginated) => {
    const page = await open('djangoPages', { key: 'rows', paginated })
    const seen = await page.run(async ({ call, useNuxtData }) => {
      const { data } = useNuxtData('rows')
      const hydrated = data.value
      await call.pagination.value.nextPage()
      const moved = data.value
      data.value = [{ id: 99 }]
      return { hydrated, moved, edited: call.data.value, page: call.pagination.value.currentPage }
    })
    const moved = paginated === true ? PAGES[1] : ROWS.slice(0, 20)
    expect(seen).toEqual({ hydrated: PAGES[0], moved, edited: [{ id: 99 }], page: 2 })
  },
)
