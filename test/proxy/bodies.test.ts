import { expect, it } from 'vitest'
import { reply } from '../support/api.ts'
import { startProxy } from '../support/proxy.ts'

const { api, send } = await startProxy()

const lines = ['POST /api/pets/', 'DELETE /api/users/ada', 'QUERY /api/pets/']

it.each(lines.flatMap((line) => [10, 2_000_000].map((size) => [line, size])))(
  'forwards the body of %s, with its length of %i',
  async (line, size) => {
    const body = Buffer.alloc(size, 'abcdefg')
    const { status } = await send(line, { body, headers: { 'content-length': size } })
    expect([status, api.last.headers['content-length']]).toEqual([200, String(size)])
    expect(api.last.bytes.equals(body)).toBe(true)
  },
)

it('forwards a body that getAuthContext has read', async () => {
  const headers = { cookie: 'user=signing', 'content-type': 'application/json' }
  await send('POST /api/pets/', { headers, body: '{ "name": "Rex" }' })
  expect(api.last.text).toBe('{ "name": "Rex" }')
})

it.each([200, 404])("keeps the app's own cookie in a %i", async (status) => {
  api.answer = () => reply(status, {})
  const { headers } = await send('GET /api/pets/1', { headers: { cookie: 'user=renewed' } })
  expect(headers['set-cookie']).toEqual(['session=new; Path=/'])
})
