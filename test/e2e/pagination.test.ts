import { expect, it } from 'vitest'
import { reply } from '../support/api.ts'
import { petstore, startLab } from '../support/lab.ts'

const { api, open, inBrowser } = await startLab()
const pagesAsked = () => api.requests.map(({ query }) => Number(query.page))

it('renders the first page with its totals, hydrates without a request, and makes one for each move', async () => {
  const page = await open('paged')
  expect(page.rendered).toEqual({
    ids: [1, 2, 3, 4, 5],
    currentPage: 1,
    perPage: 5,
    total: 25,
    totalPages: 5,
    hasNextPage: true,
    hasPrevPage: false,
  })
  expect(await page.shown()).toEqual(page.rendered)
  expect(page.html).not.toContain('private note')

  const visited = await page.run(
    async ({
      state: {
        list: { pagination, data },
      },
    }) => {
      const visited = []
      for (const [move, to] of [
        ['prevPage'],
        ['nextPage'],
        ['goToPage', 99],
        ['nextPage'],
        ['goToPage', '3'],
        ['prevPage'],
        ['goToPage', Number.NaN],
        ['nextPage'],
        ['setPerPage', 10],
      ]) {
        await pagination.value[move](to)
        visited.push(`${pagination.value.currentPage}:${data.value[0].id}`)
      }
      return visited
    },
  )
  expect(visited).toEqual(['1:1', '2:6', '5:21', '5:21', '3:11', '2:6', '1:1', '2:6', '1:1'])
  expect(pagesAsked()).toEqual([1, 2, 5, 3, 2, 1, 2, 1])
  expect(await page.shown()).toMatchObject({ perPage: 10, totalPages: 3 })
  expect(page.problems).toEqual([])
})

it.each([
  ['3', 3, [3]],
  ['nonsense', 1, [1]],
  ['-2', 1, [1]],
  ['40', 5, [40, 5]],
])('starts from ?page=%s', async (given, shown, asked) => {
  const page = await open(`paged?page=${given}`)
  expect((await page.shown()).currentPage).toBe(shown)
  expect(pagesAsked()).toEqual(asked)
  expect(page.problems).toEqual([])
})

it('makes one request, for the first page, when a filter changes on page 3', async () => {
  const page = await open('paged?page=3')
  await page.run(({ state, settle }) => ((state.status.value = 'sold'), settle(state.list)))
  expect(api.lines.slice(1)).toEqual(['GET /pets?status=sold&page=1&limit=5'])
  expect(await page.shown()).toMatchObject({ currentPage: 1, total: 4, hasNextPage: false })
})

it('never shows the wrong page when replies come out of order', async () => {
  const page = await open('paged')
  api.hold(({ query }) => query.page === '2')
  const seen = await page.run(
    async ({
      state: {
        list: { pagination, data },
      },
      settle,
      release,
      watchEffect,
    }) => {
      const seen = new Set()
      watchEffect(() => seen.add(`${pagination.value.currentPage}:${data.value?.[0].id}`))
      pagination.value.nextPage()
      await settle()
      await pagination.value.nextPage()
      await release()
      return [...seen]
    },
  )
  expect(seen).toEqual(['1:1', '3:11'])
})

it('appends once for two loadMore() at once, and keeps its rows when a page fails', async () => {
  const page = await open('infinite')
  const loadTwice = ({ state: { list } }) =>
    Promise.all([list.pagination.value.loadMore(), list.pagination.value.loadMore()])
  await page.run(loadTwice)
  expect((await page.shown()).ids).toHaveLength(20)

  api.answer = () => reply(400, {})
  await page.run(loadTwice)
  expect((await page.shown()).ids).toHaveLength(20)

  api.answer = petstore
  await page.run(loadTwice)
  await page.run(loadTwice)
  expect(await page.shown()).toMatchObject({
    ids: Array.from({ length: 25 }, (_, index) => index + 1),
    hasNextPage: false,
  })
  expect(pagesAsked()).toEqual([1, 2, 3, 3])
  expect(page.problems).toEqual([])
})

it("lets a call's config win over the plugin's field by field, and sends page values in the body or headers", async () => {
  api.answer = () => ({ rows: [{ id: 1 }], total: 9 })
  const raw = await inBrowser(
    async ({ provided, mount, useAsyncDataSearchPetsRaw, useFetchListPets }) => {
      provided.pagination = {
        meta: { fields: { dataKey: 'rows' } },
        request: {
          sendAs: 'body',
          params: { page: 'p', perPage: 'size' },
          defaults: { perPage: 1 },
        },
      }
      const search = await mount(() =>
        useAsyncDataSearchPetsRaw(
          { body: { text: 'a' } },
          { paginated: true, paginationConfig: { request: { params: { page: 'at.page' } } } },
        ),
      )
      await search.pagination.value.nextPage()
      await mount(() =>
        useFetchListPets(
          {},
          { paginated: true, paginationConfig: { request: { sendAs: 'headers' } } },
        ),
      )
      return [search.data.value.data, search.data.value.status]
    },
  )
  expect(raw).toEqual([[{ id: 1 }], 200])
  expect(api.requests[1].text).toBe('{"text":"a","at":{"page":2},"size":1}')
  expect(api.last).toMatchObject({ url: '/pets', headers: { p: '1', size: '1' } })
})

it('counts offsets by the page size that the API reports', async () => {
  api.answer = () => ({ data: [1, 2], perPage: 2, total: 9 })
  await inBrowser(async ({ mount, useFetchListPets }) => {
    const { pagination } = await mount(() =>
      useFetchListPets({}, { paginated: true, paginationConfig: { strategy: 'offset' } }),
    )
    await pagination.value.goToPage(3)
  })
  expect(api.lines).toEqual(['GET /pets?offset=0&limit=20', 'GET /pets?offset=4&limit=2'])
})

it('takes a short page for the last, and a repeated cursor for the end', async () => {
  api.answer = () => ({ data: [1], nextCursor: 'again' })
  const states = await inBrowser(async ({ mount, useFetchListPets }) => {
    const short = await mount(() => useFetchListPets({}, { paginated: true }))
    const circle = await mount(() =>
      useFetchListPets({}, { paginated: 'infinite', paginationConfig: { strategy: 'cursor' } }),
    )
    for (let count = 0; count < 4; count++) await circle.pagination.value.loadMore()
    return [short.pagination.value.hasNextPage, short.pagination.value.total, circle.data.value]
  })
  expect(states).toEqual([false, 1, [1, 1]])
})

it('names the field and the keys when a response does not fit', async () => {
  api.answer = () => ({ results: [], count: 0 })
  const [data, message] = await inBrowser(async ({ mount, useFetchListPets }) => {
    const { data, error } = await mount(() => useFetchListPets({}, { paginated: true }))
    return [data.value, error.value.message]
  })
  expect(data).toBeUndefined()
  expect(message).toBe(
    'The response has no list at "data". Its keys are: results, count. Set meta.fields.dataKey in the pagination config.',
  )
})

it('takes bare rows from getCachedData, which cannot stop loadMore()', async () => {
  const lengths = await inBrowser(async ({ mount, useFetchListPets }) => {
    const cached = await mount(() =>
      useFetchListPets({}, { paginated: true, getCachedData: () => [{ id: 1 }] }),
    )
    const growing = await mount(() =>
      useFetchListPets(
        {},
        { paginated: 'infinite', getCachedData: (key, app) => app.payload.data[key] },
      ),
    )
    await growing.pagination.value.loadMore()
    return [cached, growing].map(({ data }) => data.value.length)
  })
  expect(lengths).toEqual([1, 25])
})
