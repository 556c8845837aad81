import { expect, it } from 'vitest'
import { startProxy } from '../support/proxy.ts'
import { hasNitro3, runtime } from '../support/runtime.ts'

const { api, send } = await startProxy()

/** The values that a URL parser resolves. */
const WHOLE_SEGMENTS = ['..', '.', '%2e%2E']

it.each([
  '..%2Fstaff',
  ...(runtime === 'node' ? WHOLE_SEGMENTS : []),
  '%252e%252e%252fstaff',
  'a%2F..%2Fb',
  '..%5Cstaff',
  '..;x',
])('answers 400 to the value %s', async (value) => {
  expect([(await send(`GET /api/pets/${value}`)).status, api.requests]).toEqual([400, []])
})

// Other runtimes resolve these before Nitro sees the request, which is then one for another route.
if (runtime !== 'node')
  it.each([
    ['/api/staff/../pets/1', 'GET /base/pets/1'],
    ['/api/staff/%2e%2E/pets/1', 'GET /base/pets/1'],
    ['/api/pets/.', 'GET /base/pets/'],
  ])('takes %s for the path that it resolves to, or refuses it', async (path, line) => {
    const { status } = await send(`GET ${path}`)
    // There the route that was chosen still sees the path as it was sent.
    const isRefused = runtime === 'workerd' && hasNitro3
    expect([status, api.lines]).toEqual(isRefused ? [400, []] : [200, [line]])
  })

it.each(['a..b', '...', '.hidden'])('forwards the value %s', async (value) => {
  await send(`GET /api/pets/${value}`)
  expect(api.lines).toEqual([`GET /base/pets/${value}`])
})
