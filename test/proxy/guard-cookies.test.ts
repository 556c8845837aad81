import { expect, it } from 'vitest'
import { reply } from '../support/api.ts'
import { startProxy } from '../support/proxy.ts'

const { api, send } = await startProxy()

it.each([
  ['/api/pets/', undefined, undefined],
  [
    '/api/shop/cart',
    'user=ada',
    ['a=1; Expires=Wed, 01 Jan 2031 00:00:00 GMT; Path=/', 'b=2; Path=/'],
  ],
])('lets cookies cross at %s only when enabled, and apart', async (path, sent, received) => {
  api.answer = () =>
    reply(201, {}, [
      ['x-total-count', '7'],
      ['set-cookie', 'a=1; Expires=Wed, 01 Jan 2031 00:00:00 GMT'],
      ['set-cookie', 'b=2; Domain=api.internal; Path=/base'],
    ])
  const { status, headers } = await send(`POST ${path}`)
  expect([
    status,
    headers['x-total-count'],
    api.last.headers.cookie,
    headers['set-cookie'],
  ]).toEqual([201, '7', sent, received])
})
