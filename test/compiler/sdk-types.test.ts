import { expect, it } from 'vitest'
import { typeErrors } from '../support/compile.ts'
import { documentOf, integer, json, object, string } from '../support/documents.ts'

const parameters = [
  { name: 'q', in: 'query', schema: string },
  { name: 'page', in: 'query', required: true, schema: integer },
]
const requestBody = json(object({ name: string }, ['name']))
const document = documentOf({ '/pets': { get: { parameters }, post: { parameters, requestBody } } })
const check = (usage) =>
  typeErrors(document, `import { createSdk } from './sdk.js'\nconst sdk = createSdk()\n${usage}`)

it('takes null for an optional query value, and headers typed by an interface', async () => {
  const usage = `
    sdk.getPets({ page: 1, q: null })
    sdk.request('GET /pets', { query: { page: 1, q: null } })
    // @ts-expect-error a required value
    sdk.getPets({ page: null })

    interface Shared { 'x-client': string }
    declare const headers: Shared
    createSdk({ headers }).getPets({ page: 1, headers }, { headers })
    createSdk({ headers: async () => headers })
    // @ts-expect-error only the client takes a function
    sdk.getPets({ page: 1 }, { headers: () => headers })
    // @ts-expect-error not awaited
    sdk.getPets({ page: 1, headers: Promise.resolve(headers) })
    // @ts-expect-error not a header's value
    createSdk({ headers: { a: { b: 1 } } })

    declare const params: T.GetPetsParams
    sdk.getPets(params)`
  expect(await check(usage)).toEqual([])
})

it("types a serializer's argument", async () => {
  const usage = `
    const params = { page: 1, body: { name: 'Rex' } }
    sdk.postPets(params, {
      bodySerializer: (body) => (expectTypeOf(body).toEqualTypeOf<T.PostPetsBody>(), body.name),
      querySerializer: (query) => query.page.toFixed(),
    })
    sdk.request('POST /pets', params, { bodySerializer: (body) => body.name })
    sdk.postPets(params, {
      bodySerializer: JSON.stringify,
      querySerializer: (query: Record<string, unknown>) => String(query),
    })
    createSdk({
      bodySerializer: (body) => (expectTypeOf(body).toBeUnknown(), ''),
      querySerializer: (query) => Object.keys(query).join(),
    })`
  expect(await check(usage)).toEqual([])
})

it('takes the fetch of node-fetch and of undici, with their options', async () => {
  const usage = `
    import nodeFetch from 'node-fetch'
    import { Agent, fetch as undiciFetch } from 'undici'
    createSdk({ fetch: nodeFetch }).getPets({ page: 1 }, { compress: false })
    createSdk({ fetch: undiciFetch }).getPets({ page: 1 }, { dispatcher: new Agent() })
    // @ts-expect-error no response
    createSdk({ fetch: async () => 'text' })`
  expect(await check(usage)).toEqual([])
})
