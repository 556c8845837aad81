import { expect, it } from 'vitest'
import { reply } from '../support/api.ts'
import { pet, startLab } from '../support/lab.ts'

const { api, app, open } = await startLab()

it('renders with the private base URL, hydrates without a request, and refetches with the public one', async () => {
  const page = await open('pet')
  expect(page.rendered).toEqual([pet(1)])
  expect(api.lines).toEqual(['GET /private/pets/1'])
  expect(page.html).not.toContain('/private')

  await page.run(({ state }) => void state.petId.value++)
  await expect.poll(page.shown).toEqual([pet(2)])
  expect(api.lines).toEqual(['GET /private/pets/1', 'GET /pets/2'])
  expect(page.problems).toEqual([])
})

it('builds keys from name, path and sorted query, unless one is given', async () => {
  const page = await open('keys')
  expect((await page.evaluate(() => Object.keys(window.useNuxtApp().payload.data))).sort()).toEqual(
    [
      'key-option',
      'third-argument',
      'useAsyncDataGetPet-/pets/1',
      'useAsyncDataListPets-/pets-{"limit":2,"status":"sold"}',
    ],
  )
  expect(api.requests).toHaveLength(4)
  expect(page.problems).toEqual([])
})

it('gives each pick and transform its own result, and keeps what they drop out of the page', async () => {
  const page = await open('shapes')
  const expected = [
    { id: 1, category: { name: 'Dogs' }, tags: [{ name: 'calm' }] },
    { name: 'Pet 1' },
    ['id', 'status'],
    'PET 1',
    5,
  ]
  expect(page.rendered).toEqual(expected)
  expect(await page.shown()).toEqual(expected)
  expect(page.html).not.toContain('private note')
  expect(api.lines).toEqual(['GET /private/pets/1'])
  expect(page.problems).toEqual([])
})

it('keeps calls with different header params apart, without putting the values in a key', async () => {
  api.answer = ({ headers }) => [headers['x-shop'][0]]
  const page = await open('header-params')
  expect(await page.shown()).toEqual([['n'], ['s']])
  expect(page.html).not.toContain('north-shop')
  expect(api.requests).toHaveLength(2)
})

it('lets two instances of a component each show their own page', async () => {
  const page = await open('pagers')
  expect(api.requests).toHaveLength(1)
  await page.click('#pager1 >> text=Next')
  await expect.poll(() => page.textContent('#pager1 output')).toBe('Pet 2')
  await page.click('#pager2 >> text=Refresh')
  await expect
    .poll(() => api.lines.slice(1))
    .toEqual(['GET /pets?page=2&limit=1', 'GET /pets?page=1&limit=1'])
  await page.settle()
  expect(await page.locator('output').allTextContents()).toEqual(['Pet 2', 'Pet 1'])
  expect(page.problems).toEqual([])
})

it('revives Raw headers, without cookies and undeclared credentials', async () => {
  api.answer = () =>
    reply(
      200,
      { name: 'Ada', age: 3 },
      {
        'x-total-count': '7',
        'set-cookie': 'session=hidden1',
        'x-auth-token': 'hidden2',
        'x-csrf-token': 'declared',
      },
    )
  const page = await open('raw')
  expect(await page.shown()).toEqual({
    data: { name: 'Ada' },
    headers: '7',
    status: 200,
    statusText: 'OK',
  })
  expect(
    await page.run(({ state }) => [
      state.me.data.value.headers instanceof Headers,
      state.me.data.value.headers.get('x-csrf-token'),
    ]),
  ).toEqual([true, 'declared'])
  expect(page.html).not.toMatch(/hidden\d/)
  expect(api.requests).toHaveLength(1)
  expect(page.problems).toEqual([])
})

it('shows the same error on the server and after hydration', async () => {
  const page = await open('error')
  expect(page.rendered).toEqual({
    status: 404,
    message: 'GET /pets/404: 404 Not Found',
    data: { message: 'No such pet' },
  })
  expect(await page.shown()).toEqual(page.rendered)
  expect(page.html).not.toContain('/private')
  expect(api.requests).toHaveLength(1)
  expect(page.problems).toEqual([])
})

it('names no private address when the API cannot be reached', async () => {
  api.answer = ({ res }) => void res.destroy()
  const page = await open('error')
  expect(await page.shown()).toEqual({ status: 500, message: 'getPet could not reach the API.' })
  expect(page.html).not.toContain('/private')
  expect(page.problems).toEqual([])
})

it.each([202, 204])('takes an empty %i for a success, with one request in all', async (status) => {
  api.answer = ({ res }) => void res.writeHead(status).end()
  const page = await open('nothing')
  expect(await page.run(({ state: { empty } }) => [empty.data.value, empty.status.value])).toEqual([
    null,
    'success',
  ])
  expect(api.requests).toHaveLength(1)
  expect(page.problems).toEqual([])
})

it('does not repeat a server-rendered write in the browser', async () => {
  const page = await open('write')
  expect(await page.shown()).toEqual([{ id: 99, name: 'Rex' }])
  expect(api.lines).toEqual(['POST /private/pets'])
})

it.each([
  ['pdf', ['GET /report']],
  ['surprise-pdf', ['GET /private/pets/1', 'GET /pets/1']],
])('renders the page, and loads the Blob in the browser: %s', async (scenario, lines) => {
  api.answer = () => new Response('%PDF-1.7', { headers: { 'content-type': 'application/pdf' } })
  const page = await open(scenario)
  expect(page.rendered).toBeNull()
  await expect.poll(page.shown).toBe(8)
  expect(api.lines).toEqual(lines)
  expect(page.problems).toEqual([])
})

it("sends each of 200 visitors' own token from an async header provider", async () => {
  api.answer = ({ headers }) => headers.authorization
  const visitors = Array.from({ length: 200 }, (_, index) => `visitor${index}x`)
  const pages = await Promise.all(
    visitors.map(async (token) =>
      (await fetch(`${app.url}/visitor`, { headers: { cookie: `token=${token}` } })).text(),
    ),
  )
  expect(pages.map((html) => [...new Set(html.match(/visitor\d+x/g))].join())).toEqual(visitors)
  expect(api.requests).toHaveLength(200)
})

it('lets a global onError set a cookie and redirect during server rendering', async () => {
  const { status, headers } = await fetch(`${app.url}/redirect`, { redirect: 'manual' })
  expect([status, headers.get('location')]).toEqual([302, '/login'])
  expect(headers.get('set-cookie')).toContain('failed=yes')
})

it('runs callbacks on the side that makes the request, and not on hydration', async () => {
  const page = await open('callbacks')
  const onServer = ['request on the server', 'success on the server', 'finish on the server']
  expect(await page.shown()).toEqual(onServer)
  await page.run(({ state }) => state.pet.refresh())
  expect(await page.shown()).toEqual([
    ...onServer,
    'request on the client',
    'success on the client',
    'finish on the client',
  ])
})

it("passes the visitor's cookies to the app's own routes, in process, and to no other origin", async () => {
  const html = await (
    await fetch(`${app.url}/own-route`, { headers: { cookie: 'session=abc' } })
  ).text()
  expect(html.replaceAll('&quot;', '"')).toContain('{"cookie":"session=abc","inProcess":true}')
  expect(api.last.headers.cookie).toBeUndefined()
})

it('keeps two APIs with the same operationId apart', async () => {
  const page = await open('two-apis')
  expect(api.lines.sort()).toEqual(['GET /private/pets/1', 'GET /v2/animals/a'])
  expect(page.problems).toEqual([])
})

it.each(['', '/ann%40example.com%2C%26%2B%c3%a9%2540'])(
  'hydrates calls without a request after a browser-only one, also when a transform gives undefined (%s)',
  async (rest) => {
    const page = await open(`owned${rest}`)
    expect([page.rendered, await page.shown()]).toEqual(
      Array(2).fill(['success object', 'success string', 'success undefined']),
    )
    expect([api.requests.length, page.problems]).toEqual([3, []])
  },
)
