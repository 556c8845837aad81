// Filters and the page in the URL.
import { describe, expect, it } from 'vitest'
import { reply } from '../support/api.ts'
import { petstore, startLab } from '../support/lab.ts'

const { api, open, inBrowser } = await startLab()
const asked = () => api.requests.map(({ query }) => `${query.status ?? 'any'} ${query.page}`)
const search = (page) => new URL(page.url()).search
const shows = (page, ids) => expect.poll(async () => (await page.shown())?.ids).toEqual(ids)
const entries = (page) => page.evaluate(() => history.length)

it('renders what the URL says on the server, and hydrates with no request', async () => {
  const page = await open('url?status=sold&page=2')
  expect(page.rendered).toMatchObject({ ids: [4], currentPage: 2 })
  expect([asked(), page.problems]).toEqual([['sold 2'], []])
})

it.each(['page=-3', 'page=2&page=3', 'page=1e99', 'status=nope', 'status=sold&status=available'])(
  'takes the default for ?%s, and does not send it',
  async (query) => {
    expect([(await open(`url?${query}`)).rendered.ids, asked()]).toEqual([[1, 2, 3], ['any 1']])
  },
)

it('goes back to page one for a new filter, in one navigation and one request', async () => {
  const page = await open('url?page=3&tab=x#top')
  const before = await entries(page)
  await page.run(({ state }) => {
    window.navigations = 0
    window.useNuxtApp().$router.afterEach(() => window.navigations++)
    state.filters.status = 'sold'
  })
  await shows(page, [1, 2, 3])
  expect(page.url()).toMatch(/\?tab=x&status=sold#top$/)
  expect([asked(), await entries(page), await page.evaluate('navigations')]).toEqual([
    ['any 3', 'sold 1'],
    before,
    1,
  ])
})

it('shows the same rows after Back and Forward, with one request for each', async () => {
  const page = await open('url?page=2')
  await page.run(({ navigateTo }) => navigateTo('?status=sold&page=2'))
  await shows(page, [4])
  await page.run(({ state }) => state.list.pagination.value.prevPage())
  await expect.poll(() => search(page)).toBe('?status=sold')
  for (const [move, ids] of [
    ['goBack', [4]],
    ['goBack', [4, 5, 6]],
    ['goForward', [4]],
  ]) {
    await page[move]()
    await shows(page, ids)
  }
  expect(await page.run(({ state }) => state.filters.status)).toBe('sold')
  expect(asked()).toEqual(['any 2', 'sold 2', 'sold 1', 'sold 2', 'any 2', 'sold 2'])
})

it('gives links that keep the rest of the query', async () => {
  const page = await open('url?status=sold')
  await page.run(({ state, navigateTo }) => navigateTo(state.list.pagination.value.linkTo(2)))
  await shows(page, [4])
  expect(search(page)).toBe('?status=sold&page=2')
})

it('sends nothing when the page is left', async () => {
  const page = await open('url')
  await page.run(({ state }) => void (state.filters.status = 'sold'))
  await expect.poll(() => search(page)).toBe('?status=sold')
  await page.run(({ navigateTo }) => navigateTo('/pet?page=5'))
  await expect.poll(page.shown).toMatchObject([{ id: 1 }])
  expect([api.lines.length, search(page)]).toEqual([3, '?page=5'])
})

describe('a page past the end shows the last', () => {
  const past = (request) => Number(request.query.page) > 9
  it.each([
    ['is empty', petstore],
    ['is a 404', (request) => (past(request) ? reply(404, {}) : petstore(request))],
    ['is empty, and no page has a total', (request) => petstore(request).data],
  ])('where it %s', async (_, answer) => {
    api.answer = answer
    expect((await open('url?page=99')).rendered).toMatchObject({ ids: [25], currentPage: 9 })
  })
})

it('moves the URL back with the list when its last page has gone', async () => {
  const page = await open('url?page=9')
  api.answer = (request) => {
    const { data, ...totals } = petstore(request)
    return { ...totals, data: data.filter(({ id }) => id < 25), total: 24, totalPages: 8 }
  }
  await page.evaluate(() => window.useNuxtApp().callHook('app:data:refresh'))
  await expect.poll(() => search(page)).toBe('?page=8')
})

it('keeps two lists apart, leaves a default out, and writes an emptied one', async () => {
  const page = await open('two-urls?a_page=2&b_page=3')
  const before = await entries(page)
  await page.run(({ state }) => void (state.first.filters.status = undefined))
  await expect.poll(page.shown).toEqual([1, 7])
  await expect.poll(() => search(page)).toBe('?b_page=3&a_status=')
  expect([api.last.query.status, await entries(page)]).toEqual([undefined, before + 1])
  await page.run(({ state }) => void (state.first.filters.status = 'available'))
  await expect.poll(() => search(page)).toBe('?b_page=3')
})

it('shows typing at once, and sends only where it pauses', async () => {
  const page = await open('empty')
  await page.clock.install()
  await page.run(async (lab) => {
    lab.state = lab.mount(() => {
      const filters = lab.useApiFilters(lab.$fetchListPets, ['status'], { debounce: 60_000 })
      return { filters, list: lab.useFetchListPets(filters) }
    })
    await lab.state.list
    for (const status of ['available', 'sold'])
      await lab.nextTick((lab.state.filters.status = status) && undefined)
  })
  expect([await page.run(({ state }) => state.filters.status), search(page)]).toEqual(['sold', ''])
  await page.clock.fastForward(60_000)
  await expect.poll(() => api.lines).toEqual(['GET /pets', 'GET /pets?status=sold'])
})

it('keeps the totals when a page fails, and a retry works', async () => {
  const page = await open('url')
  api.answer = () => reply(403, {})
  await page.run(({ state }) => state.list.refresh())
  expect(await page.shown()).toMatchObject({ currentPage: 1, totalPages: 9 })
  await page.run(({ state }) => state.list.pagination.value.goToPage(3))
  expect(await page.shown()).toMatchObject({ currentPage: 3, total: 25 })
  api.answer = petstore
  await page.run(({ state }) => state.list.refresh())
  await shows(page, [7, 8, 9])
})

it('names the fix for a use that cannot work', async () => {
  const messages = await inBrowser(({ mount, useFetchListPets, useApiFilters, $fetchListPets }) =>
    [
      () => useFetchListPets({}, { paginated: 'infinite', pageInUrl: true }),
      () =>
        useFetchListPets(
          {},
          { paginated: true, pageInUrl: true, paginationConfig: { strategy: 'cursor' } },
        ),
      () => useApiFilters($fetchListPets, ['colour']),
    ].map((use) =>
      mount(() => {
        try {
          return use()
        } catch (error) {
          return error.message
        }
      }),
    ),
  )
  expect(messages).toEqual([
    ...Array(2).fill(expect.stringContaining('pages by number or offset')),
    expect.stringMatching(/no filter "colour".*status,page/),
  ])
})

it("has the API's own sentence in an error, also one from the server", async () => {
  const page = await open('failure')
  expect([page.rendered, await page.shown(), page.problems]).toEqual([
    'No such pet',
    'No such pet',
    [],
  ])
  for (const [body, summary] of [
    [{ title: 'Invalid', detail: 'Too old' }, 'Too old'],
    [{ error: { message: 'Declined' } }, 'Declined'],
    [{ detail: [{ loc: [] }], error: true }, 'Forbidden'],
  ]) {
    api.answer = () => reply(403, body)
    expect(
      await page.run(({ $fetchGetPet }) => $fetchGetPet({ petId: 1 }).catch((it) => it.summary)),
    ).toBe(summary)
  }
})

it('shows a row once in an infinite list that grew between two loads', async () => {
  api.answer = ({ query }) => ({
    data: (query.page === '1' ? [5, 4] : [4, 3]).map((id) => ({ id })),
    total: 6,
  })
  const rows = await inBrowser(async ({ mount, settle, useFetchListPets }) => {
    const list = mount(() => useFetchListPets({}, { paginated: 'infinite', initialPerPage: 2 }))
    await settle(list)
    await list.pagination.value.loadMore()
    return list.data.value.map(({ id }) => id)
  })
  expect(rows).toEqual([5, 4, 3])
})

it('drops a selected row that is gone from a list without pages', async () => {
  const page = await open('empty')
  await page.run(async (lab) => {
    lab.state = lab.mount(() => lab.usePetsConnector()).getAll
    await lab.settle(lab.state)
    lab.state.items.value.forEach(lab.state.select)
  })
  api.answer = () => [{ id: 2 }]
  expect(await page.run(({ state }) => state.load().then(() => state.selected.value))).toEqual([
    { id: 2 },
  ])
})
