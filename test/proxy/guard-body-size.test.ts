import { expect, it } from 'vitest'
import { startProxy } from '../support/proxy.ts'

const { api, send } = await startProxy()
const megabytes = (count) => Array.from({ length: count }, () => Buffer.alloc(1_000_000))

it.each([
  ['with', Buffer.concat(megabytes(4))],
  ['without', megabytes(4)],
])('answers 413 to a large body %s a Content-Length', async (_, body) => {
  const { status, text } = await send('POST /api/pets/', {
    body,
    headers: { connection: 'keep-alive' },
  })
  expect([status, api.requests]).toEqual([413, []])
  expect(text).toContain('server.maxBodySize')
})

it.each([Buffer.concat(megabytes(20)), megabytes(20)].map((body) => [body]))(
  'answers 413 on a connection that then closes (%#)',
  async (body) => {
    expect((await send('POST /api/pets/', { body, headers: { connection: 'close' } })).status).toBe(
      413,
    )
  },
)

it.each([
  ['with', Buffer.concat(megabytes(3))],
  ['without', megabytes(3)],
])('forwards a body at the limit %s a Content-Length', async (_, body) => {
  expect((await send('POST /api/pets/', { body })).status).toBe(200)
  expect(api.last.bytes).toHaveLength(3_000_000)
})
