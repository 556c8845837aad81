import { expect, it } from 'vitest'
import { startProxy } from '../support/proxy.ts'

const { api, send } = await startProxy()

// Paths that no route takes fall through to the app's page, whose own calls are refused for a stranger.
const asStranger = { headers: { cookie: '' } }

it.each(['PUT /api/pets/1', 'GET /api/a/b/c', 'GET /api/_routes'])(
  'has no route for %s',
  async (line) => {
    expect((await send(line, asStranger)).headers['content-type']).toContain('text/html')
    expect(api.requests).toEqual([])
  },
)

it.each([
  'DELETE /api/pets',
  'GET /api/exports/7.zip',
  'GET /api/users/admins',
  'GET /api/users/%61dmins',
])('answers 404 to %s, which only looks like an operation', async (line) => {
  expect([(await send(line)).status, api.requests]).toEqual([404, []])
})

it('takes the origin from the configuration alone', async () => {
  await send('GET /api/pets/1', {
    headers: { host: 'other.invalid', 'x-forwarded-host': 'other.invalid' },
  })
  expect(api.last.headers.host).toBe(new URL(api.url).host)
})
