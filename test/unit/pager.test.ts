import { describe, expect, it, vi } from 'vitest'
import { conventionOf, resolveConfig } from '../../src/runtime/app/pagination/convention.ts'
import { Pager } from '../../src/runtime/app/pagination/pager.ts'
import { toPageCall } from '../../src/runtime/app/pagination/request.ts'
import { readPage } from '../../src/runtime/app/pagination/response.ts'

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index)

/** A list in front of `answer`, which turns a query into a body or into `[body, headers]`. */
function createList(answer, paginationConfig, { infinite = false, page, documented } = {}) {
  const call = {
    nuxtApp: {},
    operation: { api: { name: 'default' }, pagination: documented },
    options: { paginationConfig },
    parts: { query: {}, headers: {} },
  }
  const convention = conventionOf(call)
  const config = resolveConfig(convention, call)
  const list = { pager: new Pager(convention, infinite, page, 10), sent: [] }

  list.fetchPage = async (asked) => {
    const { parts, options } = toPageCall(call, config, asked)
    list.sent.push(String(new URLSearchParams(parts.query)))
    const answered = answer(parts.query)
    const [data, headers] = answered.withHeaders ?? [answered]
    const response = new Response(null, { headers })
    list.page = readPage({ data, response }, call.operation, config, asked)
    return { items: options.extract(data, response), page: list.page }
  }
  list.load = (isOnShow) => list.pager.load(list.fetchPage, isOnShow)
  list.goTo = (wanted) => {
    list.pager.goTo(list.pager.clamp(wanted, list.page), { page: list.page, isLoading: false })
    return list.load()
  }
  return list
}

const numbered =
  (total) =>
  ({ page, limit }) => ({ data: range(1, total).slice((page - 1) * limit, page * limit), total })

describe('numbered pages', () => {
  it('derive their totals, and moves stay in range', async () => {
    const list = createList(numbered(25))
    expect((await list.load()).page).toMatchObject({ total: 25, totalPages: 3, hasNextPage: true })
    expect((await list.goTo(99)).items).toEqual(range(21, 25))
    expect(list.page).toMatchObject({ currentPage: 3, hasNextPage: false })
    expect(['-2', 'nonsense', '2.9'].map((page) => list.pager.clamp(page, list.page))).toEqual([
      1, 1, 2,
    ])
  })

  it('show the last page for one past the end', async () => {
    const list = createList(numbered(25), undefined, { page: '40' })
    expect((await list.load()).page.currentPage).toBe(3)
    expect(list.sent).toEqual(['page=40&limit=10', 'page=3&limit=10'])
  })

  it('step back from a page on show that has become a 404, and from no other', async () => {
    const answer = (query) => {
      if (query.page > 1) throw Object.assign(new Error('Gone'), { status: 404 })
      return numbered(10)(query)
    }
    const list = createList(answer, undefined, { page: 3 })
    await expect(list.load(false)).rejects.toThrow('Gone')
    expect([(await list.load(true)).page.currentPage, list.pager.target.page]).toEqual([1, 1])
  })

  it('count from one where the API counts from zero', async () => {
    const list = createList(() => ({ data: range(1, 10), total: 30 }), {
      request: { firstPage: 0 },
    })
    await list.load()
    await list.goTo(2)
    expect([list.sent, list.page.currentPage]).toEqual([['page=0&limit=10', 'page=1&limit=10'], 2])
  })

  it('count quick clicks from the page that was last asked for', async () => {
    const { pager, load } = createList(numbered(50))
    const { page } = await load()
    pager.goTo(2, { page, isLoading: false })
    expect([true, false].map((isLoading) => pager.here({ page, isLoading }))).toEqual([2, 1])
  })

  it('go back to the first with another size', async () => {
    const list = createList(numbered(50), undefined, { page: 3 })
    list.pager.setPerPage('25')
    expect((await list.load()).page).toMatchObject({ currentPage: 1, totalPages: 2 })
  })
})

it('counts offsets by the size that the API serves', async () => {
  const list = createList(() => ({ data: [1, 2], total: 9 }), { strategy: 'offset' })
  await list.load()
  await list.goTo(3)
  expect(list.sent.at(-1)).toBe('offset=4&limit=10')
})

it('reaches only the pages whose cursor it has, and ends at a repeated one', async () => {
  const list = createList(({ cursor }) => ({ data: [1], nextCursor: cursor ? 'b' : 'a' }), {
    strategy: 'cursor',
  })
  await list.load()
  await list.goTo(9)
  await list.goTo(9)
  expect(list.sent).toEqual(['limit=10', 'cursor=a&limit=10', 'cursor=b&limit=10'])
  expect(list.page).toMatchObject({ currentPage: 3, hasNextPage: false })
})

it('takes only the query of a link', async () => {
  const link = '<https://elsewhere.example/pets?after=7>; rel="next"'
  const list = createList(() => ({ withHeaders: [[1], { link }] }), { strategy: 'link' })
  await list.load()
  await list.goTo(2)
  expect(list.sent.at(-1)).toBe('after=7')
})

describe('an infinite list', () => {
  it('adds the next page, and reloads from its start', async () => {
    const list = createList(numbered(25), undefined, { infinite: true })
    await list.load()
    expect((await list.pager.loadNext(list.fetchPage, list.page)).items).toEqual(range(11, 20))
    const reloaded = await list.pager.loadUpTo(list.fetchPage, 2)
    expect(reloaded.flatMap(({ items }) => items)).toEqual(range(1, 20))
  })

  it('stops reloading where the API ignores the page', async () => {
    const answer = () => ({ data: range(1, 10), total: 50, currentPage: 1 })
    const list = createList(answer, undefined, { infinite: true })
    expect(await list.pager.loadUpTo(list.fetchPage, 5)).toHaveLength(1)
  })
})

describe('a convention', () => {
  const documented = { strategy: 'offset', request: { params: { offset: 'skip' } } }

  it("is the document's unless the app gives more than a page size", async () => {
    const configs = [{ request: { defaults: { perPage: 5 } } }, { strategy: 'page' }]
    const lists = configs.map((config) => createList(() => [], config, { documented }))
    for (const list of lists) await list.load()
    expect(lists.map(({ sent }) => sent[0])).toEqual(['skip=0&limit=10', 'page=1&limit=10'])
  })

  it('names a value that it does not know', () => {
    expect(() => createList(() => [], { strategy: 'pages' })).toThrow('Use one of page, offset')
  })
})

describe('a page that is short but not the last', () => {
  const rows = range(1, 35).map((id) => ({ id }))
  const hidden = [2, 13, 15, 19]
  const servers = {
    hides: (start, limit) =>
      rows.slice(start, start + limit).filter(({ id }) => !hidden.includes(id)),
    'cuts off': (start, limit) => rows.slice(start, start + (start === 10 ? 7 : limit)),
    caps: (start) => rows.slice(start, start + 6),
  }

  async function readAll(list) {
    const seen = [...(await list.load()).items]
    while (list.page.hasNextPage) seen.push(...(await list.goTo(list.page.currentPage + 1)).items)
    return seen.map(({ id }) => id)
  }
  const visible = range(1, 35).filter((id) => !hidden.includes(id))

  it.each(Object.keys(servers))(
    'gives every row once, by offset, where the API %s',
    async (name) => {
      const answer = ({ offset, limit }) => ({ data: servers[name](offset, limit), total: 35 })
      const seen = await readAll(createList(answer, { strategy: 'offset' }))
      expect(seen).toEqual(name === 'hides' ? visible : range(1, 35))
    },
  )

  it('does not shrink the pages after it, also where the reply calls its length a size', async () => {
    const list = createList(({ page, limit }) => {
      const data = page === 1 ? rows.slice(0, limit) : servers.hides((page - 1) * limit, limit)
      return { data, total: 35, perPage: data.length }
    })
    expect(await readAll(list)).toEqual([1, 2, ...visible.slice(1)])
  })
})

it.each([
  [{ nextPage: null }, undefined],
  [{ following: null, total: 900 }, { meta: { fields: { hasMore: 'following' } } }],
])('ends on a full page that says %j', async (facts, config) => {
  const list = createList(() => ({ data: range(1, 10), ...facts }), config)
  expect((await list.load()).page).toMatchObject({ hasNextPage: false, totalPages: 1 })
})

it('does not take the length of a page for the total', async () => {
  const list = createList(({ page }) => ({
    data: range(1, 10),
    total: 10,
    next: page < 2 ? '?page=2' : null,
  }))
  expect((await list.load()).page).toMatchObject({ hasNextPage: true, total: undefined })
  expect((await list.goTo(2)).page).toMatchObject({ currentPage: 2, total: 20 })
})

describe('a Link header', () => {
  const linking = (link) =>
    createList(() => ({ withHeaders: [range(1, 10), { link }] }), { strategy: 'link' })

  it('without a query ends the list with a warning', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementationOnce(() => {})
    expect((await linking('</items/page/2>; rel=next').load()).page.hasNextPage).toBe(false)
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('has no query'))
  })

  it('with an anchor is about something else', async () => {
    const list = linking('</other?page=9>; rel=next; anchor="#x", </items?page=2>; rel=next')
    expect((await list.load()).page.tokens).toEqual({ 2: 'page=2' })
  })
})

it('takes the cursor out of a URL that is given in its place', async () => {
  const answer = () => ({ data: [1], nextCursor: 'https://example.com/items?cursor=a%3D' })
  expect((await createList(answer, { strategy: 'cursor' }).load()).page.tokens).toEqual({ 2: 'a=' })
})
