import { describe, expect, it } from 'vitest'
import {
  documentOf,
  integer,
  json,
  load,
  loadFrom,
  object,
  ref,
  returning,
  save,
  string,
} from '../support/documents.ts'

describe('parameters', () => {
  it('are merged by name and location, the operation winning', async () => {
    const {
      operations: [{ parameters }],
    } = await load(
      documentOf(
        {
          '/a/{id}': {
            parameters: [{ $ref: '#/x-id' }, { name: 'limit', in: 'query', schema: string }],
            get: {
              parameters: [
                { name: 'id', in: 'query', schema: string },
                { name: 'limit', in: 'query', schema: integer },
              ],
            },
          },
        },
        {},
        { 'x-id': { name: 'id', in: 'path', schema: integer } },
      ),
    )
    expect(
      parameters.map(({ name, in: location, schema }) => `${location}.${name} ${schema.type}`),
    ).toEqual(['path.id integer', 'query.limit integer', 'query.id string'])
  })

  it('include an undeclared path value, with a warning', async () => {
    const { operations, warnings } = await load(documentOf({ '/logos/{size}': { get: {} } }))
    expect(operations[0].parameters).toMatchObject([{ name: 'size', in: 'path', required: true }])
    expect(warnings).toEqual([
      expect.stringMatching(/^GET \/logos\/\{size\}: \{size\} is not declared/),
    ])
  })

  it.each([
    ['/logos', 'Add {size} to the path'],
    ['/#env/logos/{size}', 'Remove the "#"'],
  ])('leave out a path value that %s does not send, and name the fix', async (path, fix) => {
    const parameters = [{ name: 'size', in: 'path', schema: integer }]
    const { operations, warnings } = await load(documentOf({ [path]: { get: { parameters } } }))
    expect([operations[0].parameters, warnings]).toEqual([[], [expect.stringContaining(fix)]])
  })
})

describe('references', () => {
  it('are relative to the referring file, with escapes, and may lead back to the entry', async () => {
    const id = { parameters: [{ $ref: './shared/id.yaml' }] }
    const api = await loadFrom(
      save(
        documentOf(
          {
            '/a/{id}': { get: id },
            '/b/{id}': { get: { ...id, responses: { 200: { $ref: 'shared/ok.json' } } } },
            '/c/{id}': { $ref: '#/paths/~1a~1%7Bid%7D' },
          },
          { Pet: object({ name: string }) },
        ),
        {
          'shared/id.yaml': 'name: id\nin: path\nschema: { $ref: ./integer.yaml }',
          'shared/integer.yaml': 'type: integer',
          'shared/ok.json': json({ $ref: '../openapi.yaml#/components/schemas/Pet' }),
        },
      ),
    )
    expect(
      api.operations.map(({ parameters }) => api.schemas.get(parameters[0].schema.ref).type),
    ).toEqual(['integer', 'integer', 'integer'])
    expect(api.operations[1].responses[0].content[0].schema).toEqual({ ref: 'Pet' })
  })

  it('cannot fail the build where they are not needed', async () => {
    const dangling = { $ref: 'missing.yaml' }
    const api = await load(
      documentOf(
        {
          '/a': {
            get: {
              description: dangling,
              callbacks: { done: dangling },
              ...returning({ ...string, example: dangling }),
            },
          },
          '/left-out': { get: returning(dangling) },
        },
        {},
        { webhooks: { ping: { post: { requestBody: dangling } } } },
      ),
      { exclude: ['/left-out'] },
    )
    expect([api.operations.length, api.warnings]).toEqual([1, []])
  })

  it('that a schema needs fail with the file, the pointer and the referrer', async () => {
    await expect(
      load(
        documentOf(
          { '/a': { get: returning(ref('Pet')) } },
          { Pet: object({ owner: ref('Gone') }) },
        ),
      ),
    ).rejects.toThrow(
      /"#\/components\/schemas\/Gone" at \S*openapi\.yaml#\/components\/schemas\/Pet\/properties\/owner.*Correct/,
    )
  })

  it('that go round in a circle fail', async () => {
    await expect(load(documentOf({ '/a': { $ref: '#/paths/~1a' } }))).rejects.toThrow(
      'leads back to itself',
    )
  })
})

it('reads loose YAML as the author meant it', async () => {
  const { schemas, operations } = await load(`
openapi: 3.0
paths:
  /a: { get: { responses: { 200: { description: ok } } } }
components:
  schemas:
    Base: &base { type: string, nullable: true }
    Merged: { <<: *base, maxLength: 3 }
    Listed: { type: [string, 'null'] }
    Words: { enum: [on, no, 2024-01-01] }
`)
  expect(operations[0].responses[0].status).toBe('200')
  expect(Object.fromEntries(schemas)).toEqual({
    Base: { type: 'string', nullable: true },
    Merged: { type: 'string', nullable: true, maxLength: 3 },
    Listed: { type: 'string', nullable: true },
    Words: { enum: ['on', 'no', '2024-01-01'] },
  })
})

it('takes QUERY and additional operations, and skips an odd one with a warning', async () => {
  const { operations, warnings } = await load(
    documentOf({ '/a': { query: {}, put: 'soon', additionalOperations: { PURGE: {} } } }),
  )
  expect(operations.map(({ method }) => method)).toEqual(['PURGE', 'QUERY'])
  expect(warnings).toEqual([expect.stringMatching(/^PUT \/a is skipped/)])
})

it('finds the server of the operation, the path and the root, with variables at their defaults', async () => {
  const servers = (url) => ({ servers: [{ url, variables: { zone: { default: 'eu' } } }] })
  const api = await load(
    documentOf(
      { '/a': { ...servers('/path'), get: servers('/operation'), put: {} }, '/b': { put: {} } },
      {},
      servers('https://{zone}.example'),
    ),
  )
  expect([api.server, ...api.operations.map(({ server }) => server)]).toEqual([
    'https://eu.example',
    '/operation',
    '/path',
    undefined,
  ])
  expect(
    (await load({ swagger: '2.0', host: 'api.example', basePath: '/v1', paths: {} })).server,
  ).toBe('https://api.example/v1')
})

describe('filters', () => {
  const document = documentOf({
    '/pet': { get: { operationId: 'findPets', tags: ['pet'] } },
    '/pet/a/b': { get: { operationId: 'deep' } },
    '/store': { get: { operationId: 'store' } },
  })

  it.each([
    [{ include: ['find*'] }, ['findPets']],
    [{ include: ['tag:pet', '/pet/**'] }, ['deep', 'findPets']],
    [{ exclude: ['/pet/**', 'tag:p*'] }, ['store']],
  ])('apply %j', async (options, ids) => {
    expect((await load(document, options)).operations.map(({ id }) => id)).toEqual(ids)
  })

  it('refuse a glob that matches nothing', async () => {
    await expect(load(document, { include: ['tag:pets'] })).rejects.toThrow(
      'include has "tag:pets", which matches no operationId, tag or path. Did you mean "tag:pet"?',
    )
  })
})
