import { expect, it } from 'vitest'
import { startProxy } from '../support/proxy.ts'

const { api, send } = await startProxy()

it('forwards only the allowed headers', async () => {
  const allowed = {
    accept: 'text/csv',
    'accept-language': 'de',
    'if-none-match': '"1"',
    range: 'bytes=0-1',
    'x-shop': 'north',
    'x-trace': '1',
  }
  await send('GET /api/pets/', {
    headers: {
      ...allowed,
      'x-forwarded-for': '10.0.0.1',
      'x-http-method-override': 'DELETE',
      'x-other': '1',
    },
  })
  expect(api.last.headers).toMatchObject(allowed)
  expect(
    Object.keys(api.last.headers)
      .filter((name) => /^(?:x-|cookie)/.test(name))
      .sort(),
  ).toEqual(['x-shop', 'x-trace'])
})

it("forwards the visitor's credential when there is no secret", async () => {
  await send('GET /api/shop/cart', { headers: { authorization: 'Bearer mine' } })
  expect(api.last.headers.authorization).toBe('Bearer mine')
})
