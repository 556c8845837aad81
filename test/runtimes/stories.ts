import { expect, it } from 'vitest'
import { reply, startApi } from '../support/api.ts'
import { visit } from '../support/browser.ts'

const petNamed = (name) => ({ id: 1, name, species: 'dog', age: 1, status: 'pending' })

function answer({ path, query }) {
  if (path === '/pets') return { items: [petNamed(`Page ${query.page ?? 1}`)], total: 50 }
  if (path === '/pets/1') return petNamed('Biscuit')
  return path === '/pets/2' ? { ...petNamed('Waffle'), age: 'old' } : reply(404, { message: 'No' })
}

export const api = await startApi(answer)

export const env = {
  NUXT_API_BASE_URL: api.url,
  NUXT_PUBLIC_API_BASE_URL: api.url,
  NUXT_ROUTED_API_BASE_URL: api.url,
}

const shows = (page, selector) => expect.poll(() => page.textContent(selector))

/** What the `everywhere` fixture does, built or in dev. */
export function tellStories(app) {
  const cookies = [{ name: 'token', value: 'ada', domain: '127.0.0.1', path: '/' }]
  const open = (path) =>
    visit(app.url + path, {
      storageState: { cookies, origins: [] },
    })

  it('renders calls on the server with async headers and rules, and hydrates without asking again', async () => {
    const page = await open('/')
    expect(page.html).toMatch(/>Biscuit<.*>Page 1 of 50</s)
    expect(api.requests.map(({ path, headers }) => [path, headers.authorization])).toEqual([
      ['/pets/1', 'Bearer ada'],
      ['/pets', 'Bearer ada'],
    ])
    expect(api.requests[0].headers['accept-language']).toBe('de')
    expect(await page.textContent('#pet')).toBe('Biscuit')
    expect(page.problems).toEqual([])
  })

  it('moves pages, checks and caches in the browser', async () => {
    const page = await open('/')
    await page.click('#next-page')
    await shows(page, '#list').toBe('Page 2 of 50')
    await page.click('#next-pet')
    await shows(page, '#pet').toBe('age')
    expect(api.last.headers).toMatchObject({ authorization: 'Bearer ada', 'accept-language': 'de' })
    await page.click('#previous-pet')
    await shows(page, '#pet').toBe('Biscuit')
    expect(api.lines.filter((line) => line === 'GET /pets/1')).toHaveLength(1)
  })

  it('calls a server route in rendering and from the browser, and keeps its status', async () => {
    const page = await open('/routed')
    expect(page.html).toContain('>Biscuit<')
    api.answer = () => reply(404, { message: 'No' })
    await page.click('#next-pet')
    await shows(page, '#pet').toBe('404')
    expect(api.requests.map(({ path, headers }) => [path, headers.authorization])).toEqual([
      ['/pets/1', 'Bearer ada'],
      ['/pets/2', 'Bearer ada'],
    ])
    expect(page.problems).toEqual([])
  })

  it("keeps each browser's own rows in the mock", async () => {
    const page = await open('/mocked')
    expect(page.html).toContain('"total">3<')
    await page.click('#add')
    await shows(page, '#total').toBe('4')
    expect(await (await page.reload()).text()).toContain('"total">4<')
    expect((await open('/mocked')).html).toContain('"total">3<')
    expect([api.requests, page.problems]).toEqual([[], []])
  })

  it("gives the mock's statuses, headers and streams", async () => {
    const mock = `${app.url}/_openapi/mock/mocked`
    const refused = await fetch(`${mock}/pets`, { method: 'DELETE', body: '{}' })
    expect([refused.status, refused.headers.get('allow')]).toEqual([405, 'GET, POST'])
    const missing = await fetch(`${mock}/pets/99`)
    expect([missing.status, missing.headers.getSetCookie().length]).toEqual([404, 1])
    const events = await (await fetch(`${app.url}/api/mocked/activity`)).text()
    expect(events.match(/^data: /gm)).toHaveLength(3)
  })

  it('has useOpenApi in a handler', async () => {
    expect(await (await fetch(`${app.url}/portable`)).json()).toEqual({ name: 'Biscuit', total: 3 })
  })
}
