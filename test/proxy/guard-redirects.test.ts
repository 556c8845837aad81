import { expect, it } from 'vitest'
import { startProxy } from '../support/proxy.ts'

const { api, send } = await startProxy()

it.each([() => `${api.url}/base/pets/2`, () => '/base/pets/2'])(
  'passes a redirect on without following it, pointed at the proxy',
  async (location) => {
    api.answer = () => new Response(null, { status: 302, headers: { location: location() } })
    const { status, headers } = await send('GET /api/pets/1')
    expect([status, headers.location, api.requests.length]).toEqual([302, '/api/pets/2', 1])
  },
)
