import { gzipSync } from 'node:zlib'
import { expect, it } from 'vitest'
import { reply } from '../support/api.ts'
import { SECRET, startProxy } from '../support/proxy.ts'

const { api, send } = await startProxy()

it("returns an error's status and body, without the private origin or the secret", async () => {
  api.answer = ({ headers }) =>
    reply(422, { name: ['Déjà pris'], see: `${api.url}/base/docs/a`, got: headers.authorization })
  const { status, text } = await send('POST /api/pets/')
  expect([status, JSON.parse(text)]).toEqual([
    422,
    { name: ['Déjà pris'], see: '/api/docs/a', got: 'Bearer hidden' },
  ])
})

it('returns useful headers only', async () => {
  api.answer = () =>
    reply(200, [], {
      etag: '"1"',
      link: `<${api.url}/base/pets/?page=2>; rel="next"`,
      server: 'internal',
      'x-debug': SECRET,
      'cache-control': 'public, max-age=5',
    })
  const { headers } = await send('GET /api/pets/1')
  expect(headers).toMatchObject({
    etag: '"1"',
    link: '</api/pets/?page=2>; rel="next"',
    'cache-control': 'private, max-age=5',
  })
  expect([headers.server, headers['x-debug']]).toEqual([undefined, undefined])
})

it('returns no stale encoding or length for a gzipped reply', async () => {
  const [csv, packed] = ['a,b\n'.repeat(100), gzipSync('a,b\n'.repeat(100))]
  api.answer = () =>
    new Response(packed, {
      headers: {
        'content-type': 'text/csv',
        'content-encoding': 'gzip',
        'content-length': String(packed.length),
      },
    })
  const { headers, text } = await send('GET /api/pets/', {
    headers: { accept: 'text/csv', 'accept-encoding': 'zstd' },
  })
  expect([api.last.headers.accept, text]).toEqual(['text/csv', csv])
  expect(headers['content-encoding']).toBeUndefined()
  // Bun measures a body that is whole before it is sent.
  expect([undefined, String(csv.length)]).toContain(headers['content-length'])
})

it.each([204, 304])('returns a %i', async (status) => {
  api.answer = () => new Response(null, { status })
  expect(await send('GET /api/pets/')).toMatchObject({ status, text: '' })
})
