import { expect, it } from 'vitest'
import { SECRET, startProxy } from '../support/proxy.ts'

const { api, send } = await startProxy({ NUXT_SHOP_API_SECRET: 'shop key' })

it('refuses a stranger, and names the two ways out', async () => {
  const { status, text } = await send('GET /api/pets/1', { headers: { cookie: '' } })
  expect([status, api.requests]).toEqual([401, []])
  expect(text).toMatch(/getAuthContext.*server\.public/)
})

it("sends the secret for a signed-in visitor and for a public operation, never the visitor's own token", async () => {
  await send('GET /api/pets/1', { headers: { authorization: 'Bearer mine' } })
  await send('GET /api/pets/', { headers: { cookie: '' } })
  expect(api.requests.map(({ headers }) => headers.authorization)).toEqual([
    `Bearer ${SECRET}`,
    `Bearer ${SECRET}`,
  ])
})

it("places the secret as the scheme says, over a value of the visitor's", async () => {
  await send('GET /api/shop/cart?key=mine&a=1')
  expect(api.lines).toEqual(['GET /cart?a=1&key=shop%20key'])
})

it.each([
  ['banned', 403, 'Banned'],
  ['broken', 401, 'The visitor could not be identified.'],
])('refuses when getAuthContext throws: %s', async (user, status, message) => {
  expect(
    JSON.parse((await send('GET /api/pets/', { headers: { cookie: `user=${user}` } })).text),
  ).toEqual({ status, statusCode: status, message })
  expect(api.requests).toEqual([])
})
