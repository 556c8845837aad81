import { expect, it } from 'vitest'
import { startProxy } from '../support/proxy.ts'

const { api, app, send } = await startProxy()

it.each([
  [403, { 'sec-fetch-site': 'cross-site', origin: 'https://other.example' }],
  [403, { 'sec-fetch-site': 'same-site', origin: 'https://sub.example' }],
  [403, { origin: 'https://other.example' }],
  [403, { origin: 'null' }],
  [200, { 'sec-fetch-site': 'cross-site', origin: 'https://partner.example' }],
  [200, { 'sec-fetch-site': 'same-origin' }],
  [200, { origin: app.url }],
  [200, {}],
])('answers %i to a write with %j', async (status, headers) => {
  expect((await send('POST /api/pets/', { headers })).status).toBe(status)
  expect(api.requests).toHaveLength(Number(status === 200))
})

it("lets another site's read through", async () => {
  expect(
    (await send('GET /api/pets/', { headers: { 'sec-fetch-site': 'cross-site' } })).status,
  ).toBe(200)
})
