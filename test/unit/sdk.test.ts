import { expect, it } from 'vitest'
import { reply, startApi } from '../support/api.ts'
import { documentOf, sdkFor } from '../support/documents.ts'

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
