import { expect, it } from 'vitest'
import { resolveResources } from '../../src/generators/inference/resources.ts'
import {
  documentOf,
  importGenerated,
  integer,
  json,
  list,
  load,
  object,
  returning,
  string,
} from '../support/documents.ts'

const row = object({ id: integer, name: string })
const [many, one, write] = [returning(list(row)), returning(row), { requestBody: json(row) }]

async function infer(paths, options, tag) {
  const tagged = Object.fromEntries(
    Object.entries(paths).map(([path, item]) => [
      path,
      Object.fromEntries(
        Object.entries(item).map(([method, operation]) => [
          method,
          { tags: tag && [tag], ...operation },
        ]),
      ),
    ]),
  )
  return Object.fromEntries(
    resolveResources(await load(documentOf(tagged)), options).map(({ name, parts }) => [
      name,
      ['getAll', 'get', 'create', 'update', 'delete']
        .filter((part) => parts[part])
        .map((part) => `${part} ${parts[part].method} ${parts[part].path}`),
    ]),
  )
}

it('finds five parts behind a version prefix and trailing slashes, with PUT before PATCH', async () => {
  expect(
    await infer({
      '/api/v1/category/': { get: many, post: write },
      '/api/v1/category/{uuid}/': { get: one, patch: write, put: write, delete: {} },
    }),
  ).toEqual({
    Categories: [
      'getAll GET /api/v1/category/',
      'get GET /api/v1/category/{uuid}/',
      'create POST /api/v1/category/',
      'update PUT /api/v1/category/{uuid}/',
      'delete DELETE /api/v1/category/{uuid}/',
    ],
  })
})

it('takes a finder for the list, and a PUT with the id in its body', async () => {
  expect(
    await infer({
      '/pet': { put: write },
      '/pet/findByStatus': { get: many },
      '/pet/{petId}': { get: one },
    }),
  ).toEqual({
    Pets: ['getAll GET /pet/findByStatus', 'get GET /pet/{petId}', 'update PUT /pet'],
  })
})

it('joins a plural list to its singular items', async () => {
  expect(await infer({ '/pets': { get: many, post: write }, '/pet/{id}': { get: one } })).toEqual({
    Pets: ['getAll GET /pets', 'get GET /pet/{id}', 'create POST /pets'],
  })
})

it('keeps several collections under one tag apart, and makes none of an action or an aside', async () => {
  expect(
    await infer(
      {
        '/shops': { get: returning(object({ count: integer, results: list(row) })) },
        '/shops/{id}/used_by': { get: many },
        '/shops/{id}/open': { post: write },
        '/shops/{id}/staff': { get: many },
        '/shops/{id}/staff/{slug}': { delete: {} },
        '/{owner}/shops': { get: many },
      },
      {},
      'shop',
    ),
  ).toEqual({
    Shops: ['getAll GET /shops'],
    ShopsByOwner: ['getAll GET /{owner}/shops'],
    ShopStaff: ['getAll GET /shops/{id}/staff', 'delete DELETE /shops/{id}/staff/{slug}'],
  })
})

it('leaves out a list whose rows are something else', async () => {
  expect(
    await infer({
      '/pets': { get: returning(list(object({ colour: string, count: integer }))) },
      '/pets/{id}': { get: one },
    }),
  ).toEqual({ Pets: ['get GET /pets/{id}'] })
})

it('lays overrides over what it infers, or with manual infers nothing', async () => {
  const paths = {
    '/pets': { get: many },
    '/pets/{id}': { get: one, delete: {} },
    '/tagged': { post: { operationId: 'findPetsByTags' } },
  }
  const resources = { pets: { operations: { getAll: 'findPetsByTags', delete: false } } }
  expect(await infer(paths, { resources })).toEqual({
    Pets: ['getAll POST /tagged', 'get GET /pets/{id}'],
  })
  expect(await infer(paths, { resources, strategy: 'manual' })).toEqual({
    Pets: ['getAll POST /tagged'],
  })
  await expect(
    infer(paths, { resources: { pets: { operations: { get: 'findPetsByTag' } } } }),
  ).rejects.toThrow('Did you mean "findPetsByTags"?')
})

it('warns when there is nothing to connect', async () => {
  expect(
    (await importGenerated(documentOf({ '/login': { post: write } }), 'schemas.js', ['connectors']))
      .warnings,
  ).toEqual([expect.stringContaining('connectors.resources')])
})

it('takes a GET whose 200 is not described for the list, where the path is a collection', async () => {
  const bare = { responses: { 200: {} } }
  expect(
    await infer({
      '/cats': { get: bare, post: write },
      '/cats/{id}': { get: bare },
      '/dogs': { get: returning({}) },
      '/health': { get: bare },
      '/status': { get: bare },
      '/pings': { get: { responses: { 204: {} } } },
    }),
  ).toEqual({
    Cats: ['getAll GET /cats', 'get GET /cats/{id}', 'create POST /cats'],
    Dogs: ['getAll GET /dogs'],
  })
})

it('does not rename a described collection for such a list under the same tag', async () => {
  const paths = { '/animals': { get: many }, '/toys': { get: { responses: { 200: {} } } } }
  expect(await infer(paths, undefined, 'pet')).toEqual({
    Pets: ['getAll GET /animals'],
    PetToys: ['getAll GET /toys'],
  })
})
