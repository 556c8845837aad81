import { expect, it } from 'vitest'
import { generateCode } from '../../src/generators/index.ts'
import { validateOptions } from '../../src/nuxt/validate.ts'
import { documentOf, load } from '../support/documents.ts'

const document = documentOf(
  {
    '/api/v1': { get: { operationId: 'index' } },
    '/api/v1/pets/{id}': { get: {} },
    '/api/v1/toys/': { get: { servers: [{ url: '/toy-shop' }] } },
    '/api/v10/pets': { get: {} },
    '/health': { get: {} },
  },
  {},
  { servers: [{ url: '/backend/' }] },
)

it('moves basePath from the paths to the servers, so each resource has its own transformer', async () => {
  const api = await load(document, { basePath: '/api/v1', exclude: ['/health', '/api/v10/**'] })
  const plans = (await generateCode(api, { name: 'default', generators: [], routes: '/api' }))
    .routes
  expect(
    plans.map(({ name, resource, operation }) => [
      name,
      resource,
      operation.route,
      operation.server,
    ]),
  ).toEqual([
    ['GetPetsById', 'pets', 'GET /pets/{id}', '/backend/api/v1'],
    ['GetToys', 'toys', 'GET /toys/', '/toy-shop/api/v1'],
    ['Index', 'root', 'GET /', '/backend/api/v1'],
  ])
})

it("shortens FastAPI's names, which spell the whole path", async () => {
  const paths = { '/api/pets/': { get: { operationId: 'list_pets_api_pets__get' } } }
  const api = await load(documentOf(paths), { basePath: '/api', names: 'short' })
  expect(api.operations.map(({ name }) => name)).toEqual(['ListPets'])
})

it('refuses operations that the base URL could not reach', async () => {
  await expect(load(document, { basePath: '/api/v1' })).rejects.toThrow(
    /GET \/api\/v10\/pets and 1 more would be outside it.*exclude/,
  )
})

it.each(['api', '/api/', '/', '/{tenant}'])('refuses the basePath %s', (basePath) => {
  const messages = []
  validateOptions({ basePath }, 'openapi', (message) => messages.push(message))
  expect(messages).toEqual([expect.stringContaining('Use a path such as "/api/v1"')])
})
