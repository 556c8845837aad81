import { expect, it, vi } from 'vitest'
import {
  documentOf,
  integer,
  json,
  list,
  object,
  ref,
  returning,
  sdkFor,
  string,
} from '../support/documents.ts'
import { inPath, mockOf, query, SHOP } from '../support/mock.ts'

const as = (visitor) => ({ cookie: `other=1; openapi-mock=${visitor}` })
const idsOf = (rows) => rows.map(({ id }) => id)
const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1)

it('lists what is created, keeps updates, and forgets what is deleted', async () => {
  const { call, fetch, reset } = await mockOf(SHOP)
  const sdk = await sdkFor(SHOP, { fetch })
  expect(idsOf((await sdk.listPets()).data.items)).toEqual(upTo(25))

  const created = await sdk.addPet({ body: { id: 3, name: 'Rex', about: 'Good', secret: 'x' } })
  expect([created.status, created.data]).toEqual([201, { id: 26, name: 'Rex', about: 'Good' }])
  expect((await call(`GET ${created.headers.get('location')}`)).data).toEqual(created.data)
  expect((await sdk.listPets()).data).toMatchObject({ total: 26, items: { 0: created.data } })

  await call('PATCH /pets/26', { status: 'sold' })
  expect((await sdk.getPet({ petId: 26 })).data).toEqual({ ...created.data, status: 'sold' })
  await sdk.replacePet({ petId: 26, body: { name: 'Max' } })
  expect((await sdk.getPet({ petId: 26 })).data).toEqual({ id: 26, name: 'Max' })

  expect((await sdk.deletePet({ petId: 26 })).status).toBe(204)
  await sdk.deletePet({ petId: 1 })
  for (const petId of [1, 26, 99]) expect((await sdk.getPet({ petId })).status).toBe(404)
  expect((await sdk.addPet({ body: { name: 'Bo' } })).data.id).toBe(27)
  reset()
  expect(idsOf((await sdk.listPets()).data.items)).toEqual(upTo(25))
})

it('filters before it pages, with true totals', async () => {
  const { call } = await mockOf(SHOP)
  const sold = (await call('GET /pets')).data.items.filter(({ status }) => status === 'sold')
  expect(sold.length).toBeGreaterThan(4)
  const { data } = await call('GET /pets?status=sold&page=2&per_page=2')
  expect(data).toEqual({ items: sold.slice(2, 4), total: sold.length })
  expect((await call('GET /pets?page=99')).data).toEqual({ items: [], total: 25 })
})

const rows = list(object({ id: integer }, ['id']))
const nullable = { type: ['string', 'null'] }
const bare = (header) => ({
  responses: { 200: { ...json(rows), headers: { [header]: { schema: string } } } },
})

it.each([
  [
    'offsets',
    ['skip', 'limit'],
    returning(object({ data: rows, count: integer })),
    ({ data }, seen) => seen < data.count && `/rows?limit=10&skip=${seen}`,
  ],
  [
    'cursors',
    [query('cursor', string), 'limit'],
    returning(object({ data: rows, next_cursor: nullable })),
    ({ data }) => data.next_cursor && `/rows?limit=10&cursor=${data.next_cursor}`,
  ],
  [
    'a URL in the body',
    ['page', 'limit'],
    returning(object({ results: rows, next: nullable })),
    ({ data }) => data.next,
  ],
  [
    'Link',
    ['page', 'limit'],
    bare('Link'),
    ({ headers }) => /<([^>]+)>; rel="next"/.exec(headers.get('link'))?.[1],
  ],
  [
    'a total in a header',
    ['page', 'limit'],
    bare('X-Total-Count'),
    ({ headers }, seen) =>
      seen < headers.get('x-total-count') && `/rows?limit=10&page=${seen / 10 + 1}`,
  ],
  [
    'pages from zero',
    [query('page', { ...integer, default: 0 }), 'limit'],
    returning(object({ content: rows, number: integer, totalPages: integer })),
    ({ data }) => data.number + 1 < data.totalPages && `/rows?limit=10&page=${data.number + 1}`,
  ],
])('pages by %s', async (_, names, reply, nextOf) => {
  const parameters = names.map((name) => (typeof name === 'string' ? query(name) : name))
  const { call } = await mockOf(documentOf({ '/rows': { get: { parameters, ...reply } } }))
  const pages = []
  for (let url = '/rows?limit=10'; url && pages.length < 5;) {
    const page = await call(`GET ${url}`)
    pages.push(idsOf([page.data, ...Object.values(page.data)].find(Array.isArray)))
    url = nextOf(page, pages.flat().length)
  }
  expect([pages.length, pages.flat()]).toEqual([3, upTo(25)])
})

it('keeps nested, wrapped rows with names for ids under their parent', async () => {
  const wrapped = object({ post: ref('Post') }, ['post'])
  const userId = inPath('userId')
  const document = documentOf(
    {
      '/users/{userId}/posts': {
        parameters: [userId],
        get: returning(object({ posts: list(ref('Post')), postsCount: integer })),
        post: {
          requestBody: json(object({ post: object({ title: string }) })),
          ...returning(wrapped),
        },
      },
      '/users/{userId}/posts/{slug}': {
        parameters: [userId, inPath('slug', string)],
        get: returning(wrapped),
      },
    },
    { Post: object({ slug: string, title: string, userId: integer }, ['slug', 'title']) },
  )
  const { call } = await mockOf(document, { count: 2 })
  const { post } = (await call('POST /users/7/posts', { post: { title: 'Hi' } })).data
  expect(post).toEqual({ slug: expect.stringMatching(/^[a-z-]+$/), title: 'Hi', userId: 7 })
  expect((await call(`GET /users/7/posts/${post.slug}`)).data).toEqual({ post })
  expect((await call('GET /users/7/posts')).data.postsCount).toBe(3)
  expect((await call(`GET /users/8/posts/${post.slug}`)).status).toBe(404)
})

it("keeps visitors apart, and drops the oldest one's state first", async () => {
  const { call } = await mockOf(SHOP)
  const hasPet = async (headers) => (await call('GET /pets/26', undefined, headers)).status === 200
  for (const visitor of upTo(201)) await call('POST /pets', { name: 'Rex' }, as(visitor))
  expect([await hasPet(as(1)), await hasPet(as(2)), await hasPet({})]).toEqual([false, true, false])
  await call('POST /_reset', undefined, as(2))
  expect([await hasPet(as(2)), await hasPet(as(3))]).toEqual([false, true])

  const large = { name: 'x'.repeat(9_000_000) }
  const statuses = []
  for (const visitor of 'abbbb')
    statuses.push((await call('POST /pets', large, as(visitor))).status)
  await call('POST /pets', large, as('c'))
  expect(statuses).toEqual([201, 201, 201, 201, 507])
  expect([await hasPet(as('a')), await hasPet(as('b')), await hasPet(as('c'))]).toEqual([
    false,
    false,
    true,
  ])
})

it('gives the reply that Prefer names, and changes nothing', async () => {
  const { call } = await mockOf(SHOP)
  const prefer = (line, value) => call(line, undefined, { prefer: value })
  expect((await prefer('GET /pets/1', 'code=404')).status).toBe(404)
  expect((await prefer('GET /pets/99', 'code=200')).status).toBe(200)
  expect(await prefer('GET /pets/1', 'example=sold')).toMatchObject({
    status: 404,
    data: { message: 'Sold.' },
  })
  expect((await prefer('GET /pets/1', 'code=418')).data.message).toContain('It has: 200, 404')
  expect((await prefer('GET /pets/1', 'example=x')).data.message).toContain('It has: sold')
  await prefer('DELETE /pets/1', 'code=204')
  expect((await call('GET /pets/1')).status).toBe(200)
})

it("runs handlers with typed params and the mock's own answer", async () => {
  const [warn, error] = ['warn', 'error'].map((name) =>
    vi.spyOn(console, name).mockImplementation(() => {}),
  )
  const handlers = {
    getPet: ({ params, fake }) => Object.assign(fake(), { about: params.petId + 1 }),
    addPet: ({ params }) => Response.json(params.body, { status: 409 }),
    getStatus: () => Promise.reject(new Error('Out of cheese')),
    getPets: () => [],
  }
  const { call } = await mockOf(SHOP, { handlers })
  const { data } = await call('GET /pets/2')
  const listed = (await call('GET /pets')).data.items[1]
  expect([data, listed.about]).toEqual([{ ...listed, about: 3 }, expect.any(String)])
  expect((await call('GET /pets/99')).data.id).toBe(99)
  await call('DELETE /pets/2')
  expect((await call('GET /pets/2')).status).toBe(404)
  expect(await call('POST /pets', { name: 'Rex' })).toMatchObject({
    status: 409,
    data: { name: 'Rex' },
  })
  expect(await call('GET /status')).toMatchObject({
    status: 500,
    data: { message: expect.stringContaining('cheese') },
  })
  expect(warn.mock.calls[0][0]).toMatch(/"getPets" names no operation.*"getPet"/)
  expect(error).toHaveBeenCalledOnce()
  vi.restoreAllMocks()
})

it('gives a handler the Dates that its types promise', async () => {
  const at = { ...string, format: 'date-time', example: '2020-02-03T00:00:00Z' }
  const get = { operationId: 'read', ...returning(object({ at })) }
  const handlers = { read: ({ fake }) => ({ at: new Date(fake().at.getTime() + 1000) }) }
  const { call } = await mockOf(documentOf({ '/it': { get } }), { handlers }, { dates: true })
  expect((await call('GET /it')).data).toEqual({ at: '2020-02-03T00:00:01.000Z' })
})

it('waits for its delay, unless the request is cancelled', async () => {
  const { fetch } = await mockOf(SHOP, { delay: [500_000, 600_000] })
  await expect(fetch('/pets', { signal: AbortSignal.timeout(50) })).rejects.toMatchObject({
    name: 'TimeoutError',
  })
  await expect(mockOf(SHOP, { delay: [2, 1] })).rejects.toThrow('or [min, max]')
})
