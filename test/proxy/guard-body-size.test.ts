import { expect, it } from 'vitest'
import { startProxy } from '../support/proxy.ts'
import { runtime } from '../support/runtime.ts'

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
    const outcome = await send('POST /api/pets/', { body, headers: { connection: 'close' } }).then(
      ({ status }) => status,
      ({ code }) => code,
    )
    // workerd hangs up at once, and the client may notice that before it reads the reply.
    expect(outcome).toBeOneOf(runtime === 'workerd' ? [413, 'EPIPE'] : [413])
    expect(api.requests).toEqual([])
  },
)

it.each([
  ['with', Buffer.concat(megabytes(3))],
  ['without', megabytes(3)],
])('forwards a body at the limit %s a Content-Length', async (_, body) => {
  expect((await send('POST /api/pets/', { body })).status).toBe(200)
  expect(api.last.bytes).toHaveLength(3_000_000)
})
