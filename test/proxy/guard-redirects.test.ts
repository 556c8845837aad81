import { expect, it } from 'vitest'
import { startApi } from '../support/api.ts'
import { SECRET, startProxy } from '../support/proxy.ts'

const { api, app, send } = await startProxy()
const other = await startApi()

it.each([() => `${api.url}/base/pets/2`, () => '/base/pets/2'])(
  'passes a redirect on without following it, pointed at the proxy',
  async (location) => {
    api.answer = () => new Response(null, { status: 302, headers: { location: location() } })
    const { status, headers } = await send('GET /api/pets/1')
    expect([status, headers.location, api.requests.length]).toEqual([302, '/api/pets/2', 1])
  },
)

const movedTo = (location) => (request) =>
  request.path.endsWith('/old')
    ? new Response(null, { status: 307, headers: { location } })
    : { path: request.path }

it.each([() => `${api.url}/base/pets/2?a=1`, () => '/base/pets/2?a=1', () => '../pets/2?a=1'])(
  'lets a caller follow a 307 to another operation, over HTTP and in process',
  async (location) => {
    api.answer = movedTo(location())
    const { status, headers } = await send('GET /api/docs/old')
    const target = new URL(headers.location, `${app.url}/api/docs/old`)
    expect([status, target.href]).toEqual([307, `${app.url}/api/pets/2?a=1`])
    expect((await send('GET /nitro/doc?inProcess=1')).text).toBe('{"path":"/base/pets/2"}')
  },
)

it("keeps useOpenApi's secret and cookies from another origin", async () => {
  api.answer = movedTo(`${other.url}/file`)
  await send('GET /nitro/doc')
  expect(api.last.headers['x-api-key']).toBe(SECRET)
  expect(other.lines).toEqual(['GET /file'])
  expect(JSON.stringify(other.last.headers)).not.toMatch(/fixture-secret|ada/)
})
