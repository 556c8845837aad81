import nodeFetch from 'node-fetch'
import { fetch as undiciFetch } from 'undici'
import { expect, it } from 'vitest'
import { reply, startApi } from '../support/api.ts'
import { documentOf, sdkFor } from '../support/documents.ts'
import { startExpress } from '../support/express.ts'

const api = await startApi()
const document = documentOf({ '/pet/{petId}': { get: { operationId: 'get_pet' } } })

it('calls by name, by operationId and by route', async () => {
  const sdk = await sdkFor(document, { baseURL: api.url })
  await sdk.getPet({ path: { petId: 1 } })
  await sdk.get_pet({ petId: 2 })
  await sdk.request('GET /pet/{petId}', { petId: 3 })
  expect(api.lines).toEqual(['GET /pet/1', 'GET /pet/2', 'GET /pet/3'])
  await expect(sdk.request('GET /pets')).rejects.toThrow('has no operation "GET /pets"')
})

it('resolves for an HTTP failure, and rejects for a network failure', async () => {
  const sdk = await sdkFor(document, { baseURL: api.url })
  api.answer = () => reply(404, { message: 'Gone' }, { 'x-id': '1' })
  const { ok, status, data, headers, response } = await sdk.getPet({ petId: 1 })
  expect([ok, status, data, headers.get('x-id'), response instanceof Response]).toEqual([
    false,
    404,
    { message: 'Gone' },
    '1',
    true,
  ])
  api.answer = ({ res }) => void res.destroy()
  await expect(sdk.getPet({ petId: 1 })).rejects.toThrow()
})

it('layers headers, and hands extra options to a custom fetch', async () => {
  const sdk = await sdkFor(document, {
    baseURL: api.url,
    headers: async () => ({ 'X-A': 'shared', 'X-B': 'shared' }),
    fetch: (url, { suffix, ...init }) => fetch(url + suffix, init),
  })
  await sdk.getPet({ petId: 1, headers: { 'x-b': 'own' } }, { suffix: '.json' })
  expect(api.last).toMatchObject({ url: '/pet/1.json', headers: { 'x-a': 'shared', 'x-b': 'own' } })
})

it("defaults to the document's server, and says what to set without one", async () => {
  await (await sdkFor({ ...document, servers: [{ url: `${api.url}/v1/` }] })).getPet({ petId: 1 })
  expect(api.lines).toEqual(['GET /v1/pet/1'])
  await expect((await sdkFor(document)).getPet({ petId: 1 })).rejects.toThrow('Pass baseURL')
})

const uploads = documentOf({
  '/a': { post: { requestBody: { content: { 'application/json': {}, 'image/png': {} } } } },
  '/lines': { get: { responses: { 200: { content: { 'application/x-ndjson': {} } } } } },
})

it("uses the client's serializers, under a call's, and not on a file", async () => {
  const sdk = await sdkFor(uploads, {
    baseURL: api.url,
    querySerializer: (query) => `keys=${Object.keys(query)}`,
    bodySerializer: (body) => JSON.stringify({ data: body }),
  })
  await sdk.postA({ q: 1, body: 1 })
  await sdk.postA({ body: 1 }, { querySerializer: () => 'own', bodySerializer: () => 'own' })
  await sdk.postA({ body: new Blob(['bytes']) })
  expect(api.requests.map(({ url, text }) => `${url} ${text}`)).toEqual([
    '/a?keys=q {"data":1}',
    '/a?own own',
    '/a?keys= bytes',
  ])
})

it.each([
  ['node-fetch', nodeFetch],
  ['undici', undiciFetch],
])('works with the fetch of %s', async (_, fetch) => {
  const sdk = await sdkFor(uploads, { baseURL: api.url, fetch })
  api.answer = ({ url, text }) => {
    if (url === '/a') return new Response(null, { status: 307, headers: { location: '/b' } })
    if (url === '/b') return { text }
    return new Response('1\n2\n', { headers: { 'content-type': 'application/x-ndjson' } })
  }
  expect((await sdk.postA({ body: { a: 1 } })).data).toEqual({ text: '{"a":1}' })
  expect((await sdk.postA({ body: new Blob(['bytes']) })).data).toEqual({ text: 'bytes' })
  expect(await Array.fromAsync((await sdk.getLines()).data)).toEqual([1, 2])
})

it('gets a 304 from Express for a matching If-None-Match', async () => {
  const sdk = await sdkFor(document, { baseURL: await startExpress() })
  const { headers } = await sdk.getPet({ petId: 1 })
  const again = await sdk.getPet({ petId: 1, headers: { 'If-None-Match': headers.get('etag') } })
  expect(again.status).toBe(304)
})

it("keeps the client's base URL when a call's is undefined", async () => {
  const servers = [{ url: `${api.url}/documented` }]
  const sdk = await sdkFor({ ...document, servers }, { baseURL: api.url })
  await sdk.getPet({ petId: 1 }, { baseURL: undefined })
  expect(api.lines).toEqual(['GET /pet/1'])
})
