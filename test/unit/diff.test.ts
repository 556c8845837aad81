import { describe, expect, it } from 'vitest'
import { diffApis } from '../../src/diff/index.ts'
import {
  documentOf,
  integer,
  json,
  list,
  load,
  object,
  ref,
  returning,
  string,
} from '../support/documents.ts'

/** Rules, with a `!` before those that break. */
const diff = async (old, next) =>
  diffApis(await load(old, { headerSchemas: true }), await load(next, { headerSchemas: true }))
    .map(({ breaking, rule }) => (breaking ? '!' : '') + rule)
    .join(' ')
const both = async (a, b) => [await diff(a, b), await diff(b, a)]
const operation = (fields, schemas) =>
  documentOf({ '/a': { post: fields } }, schemas, {
    securityDefinitions: { token: { type: 'basic' } },
  })
const query = (fields) => ({
  parameters: [{ name: 'q', in: 'query', schema: list(string), ...fields }],
})
const body = (required, content = json({})) => ({ requestBody: { required, ...content } })
const form = (encoding) =>
  body(true, {
    content: {
      'application/x-www-form-urlencoded': { schema: object({ ids: list(string) }), encoding },
    },
  })
const header = (fields) => ({ responses: { 200: { headers: { 'X-Total': fields } } } })
const servers = (...urls) => ({ servers: urls.map((url) => ({ url })) })
const sunset = (date) => ({ 'x-sunset': date })
const scopes = (...token) => ({ security: [{ token }] })
const TWO_TYPES = { content: { 'application/json': {}, 'text/csv': {} } }

it.each([
  [{ operationId: 'a' }, { operationId: 'b' }, '!operation-id-changed', '!operation-id-changed'],
  [{}, { deprecated: true }, 'operation-deprecated', ''],
  [{}, query(), 'parameter-added', '!parameter-removed'],
  [{}, query({ required: true }), '!parameter-added', '!parameter-removed'],
  [query(), query({ required: true }), '!parameter-required', 'parameter-optional'],
  [query(), query({ explode: false }), '!parameter-style-changed', '!parameter-style-changed'],
  [query(), query({ allowReserved: true }), '!parameter-style-changed', '!parameter-style-changed'],
  [query({ schema: integer }), query({ schema: integer, allowReserved: true }), '', ''],
  [{}, body(false), 'body-added', '!body-removed'],
  [{}, body(true), '!body-added', '!body-removed'],
  [body(false), body(true), '!body-required', 'body-optional'],
  [body(true), body(true, TWO_TYPES), 'request-media-type-added', '!request-media-type-removed'],
  [
    returning({}),
    { responses: { 200: TWO_TYPES } },
    'response-media-type-added',
    '!response-media-type-removed',
  ],
  [{}, { responses: { 200: {} } }, 'response-added', '!response-removed'],
  [{}, { responses: { 404: {} } }, 'response-added', 'response-removed'],
  [
    { responses: { 200: {} } },
    { responses: { 200: { headers: { ETag: {} } } } },
    'response-header-added',
    '!response-header-removed',
  ],
  [
    returning({}),
    { responses: { 200: json({}), 204: {} } },
    '!response-media-type-removed response-added',
    '!response-removed',
  ],
  [form(), form({ ids: { explode: false } }), '!field-encoding-changed', '!field-encoding-changed'],
  [{}, { security: [{ token: [] }] }, '!security-tightened', 'security-loosened'],
  [scopes('read'), scopes('write', 'read'), '!security-tightened', 'security-loosened'],
  [scopes('read', 'write'), scopes('write', 'read'), '', ''],
  [servers('/a'), servers('/b', '/a/'), 'server-added', '!server-removed'],
  [{}, sunset('2031-01-01'), 'sunset-added', 'sunset-removed'],
  [sunset('2031-01-01'), sunset('2030-06-01'), '!sunset-advanced', 'sunset-postponed'],
  [sunset('2031-01-01'), sunset('2031-01-01T00:00:00Z'), '', ''],
  [
    header({ schema: integer }),
    header({ schema: string }),
    '!response-type-changed',
    '!response-type-changed',
  ],
  [header({ type: 'integer' }), header({ schema: integer }), '', ''],
  [header({}), header({ required: true }), 'response-header-required', '!response-header-optional'],
  [
    query(),
    query({ schema: { ...list(string), default: ['a'] } }),
    'request-default-changed',
    '!request-default-changed',
  ],
])('judges the operation %j against %j', async (a, b, ...expected) => {
  expect(await both(operation(a), operation(b))).toEqual(expected)
})

it('judges operations that come, go, or rename a path value', async () => {
  expect(await both(documentOf({}), operation({}))).toEqual([
    'operation-added',
    '!operation-removed',
  ])
  expect(
    await both(
      ...['a', 'b'].map((name) => documentOf({ [`/{${name}}`]: { get: { operationId: 'same' } } })),
    ),
  ).toEqual(['!parameter-renamed', '!parameter-renamed'])
})

it("reports a change of the document's servers once, in any version", async () => {
  const paths = { '/a': { get: {}, put: {} } }
  const old = { swagger: '2.0', host: 'api.example', basePath: '/v1', paths }
  expect(await diff(old, documentOf(paths, {}, servers('https://api.example/v1')))).toBe('')
  expect(diffApis(await load(old), await load({ ...old, basePath: '/v2' }))).toMatchObject([
    { operation: '*', breaking: true, location: 'server https://api.example/v1' },
    { operation: '*', breaking: false, location: 'server https://api.example/v2' },
  ])
})

describe('a schema', () => {
  const request = (schema, schemas) => operation(body(true, json(schema)), schemas)
  const response = (schema, schemas) => operation(returning(schema), schemas)

  it.each([
    [{ enum: ['a', 'b'] }, { enum: ['a'] }, 'enum-narrowed', 'enum-widened'],
    [string, { enum: ['a'] }, 'enum-narrowed', 'enum-widened'],
    [{ type: 'number' }, integer, 'type-narrowed', 'type-widened'],
    [{}, string, 'type-narrowed', 'type-widened'],
    [
      object({}),
      { ...object({}), minProperties: 1 },
      'constraint-tightened',
      'constraint-loosened',
    ],
    [
      object({}),
      { ...object({}), maxProperties: 1 },
      'constraint-tightened',
      'constraint-loosened',
    ],
    [{ prefixItems: [string], items: string }, { prefixItems: [string] }, 'closed', 'opened'],
    [{ ...string, nullable: true }, string, 'nullable-removed', 'nullable-added'],
    [{ oneOf: [string, integer] }, string, 'variant-removed', 'variant-added'],
    [string, { ...string, maxLength: 3 }, 'constraint-tightened', 'constraint-loosened'],
    [
      { ...integer, minimum: 1 },
      { ...integer, minimum: 2 },
      'constraint-tightened',
      'constraint-loosened',
    ],
    [
      list(object({ a: string })),
      list(object({ a: string }, ['a'])),
      'property-required',
      'property-optional',
    ],
  ])(
    'that narrows from %j to %j breaks requests, and the reverse breaks responses',
    async (wide, narrow, narrowed, widened) => {
      expect(await both(request(wide), request(narrow))).toEqual([
        `!request-${narrowed}`,
        `request-${widened}`,
      ])
      expect(await both(response(wide), response(narrow))).toEqual([
        `response-${narrowed}`,
        `!response-${widened}`,
      ])
    },
  )

  it.each([
    [
      string,
      integer,
      '!request-type-changed !request-type-changed !response-type-changed !response-type-changed',
    ],
    [
      { ...string, pattern: 'a' },
      { ...string, pattern: 'b' },
      '!request-constraint-changed !request-constraint-changed !response-constraint-changed !response-constraint-changed',
    ],
    [
      object({}),
      object({ a: string }),
      'request-property-added !request-property-removed response-property-added !response-property-removed',
    ],
    [
      object({}),
      object({ a: string }, ['a']),
      '!request-property-added !request-property-removed response-property-added !response-property-removed',
    ],
    [
      object({}),
      object({ a: { ...string, readOnly: true } }, ['a']),
      '  response-property-added !response-property-removed',
    ],
    [
      object({}),
      { ...object({}), additionalProperties: false },
      '!request-closed request-opened response-closed response-opened',
    ],
  ])('that changes from %j to %j is judged on both sides', async (a, b, expected) => {
    expect(
      [...(await both(request(a), request(b))), ...(await both(response(a), response(b)))].join(
        ' ',
      ),
    ).toBe(expected)
  })

  it('has the tighter of its own bounds and those behind its $ref', async () => {
    const named = (beside) =>
      request(object({ a: ref('Name'), b: { ...ref('Name'), ...beside } }), {
        Name: { ...string, maxLength: 9 },
      })
    expect(await both(named({}), named({ maxLength: 3 }))).toEqual([
      '!request-constraint-tightened',
      'request-constraint-loosened',
    ])
    expect(await both(named({}), named({ maxLength: 20 }))).toEqual(['', ''])
  })

  it('breaks only requests with another default', async () => {
    const [a, b] = [1, 2].map((value) => object({ size: { enum: [1, 2], default: value } }))
    expect([await diff(request(a), request(b)), await diff(response(a), response(b))]).toEqual([
      '!request-default-changed',
      'response-default-changed',
    ])
  })

  it("is followed into its discriminator's subtypes", async () => {
    const child = (properties) => ({ allOf: [ref('Pet'), object(properties)] })
    const pets = (children) =>
      response(ref('Pet'), {
        Pet: {
          ...object({ kind: string, friend: ref('Pet') }),
          discriminator: { propertyName: 'kind' },
        },
        ...children,
      })
    const cats = pets({ Cat: child({ lives: integer }) })
    expect(await diff(cats, cats)).toBe('')
    expect(await diff(cats, pets({ Cat: child({ lives: string }) }))).toContain(
      '!response-type-changed',
    )
    expect(await diff(cats, pets({ Cat: child({ lives: integer }), Dog: child({}) }))).toContain(
      '!response-variant-added',
    )
  })

  it('is followed through references and recursion, whatever its name', async () => {
    const tree = (name, value) =>
      response(ref(name), { [name]: object({ children: list(ref(name)), value }) })
    expect(await diff(tree('Tree', string), tree('Node', string))).toBe('')
    expect(diffApis(await load(tree('Tree', string)), await load(tree('Node', integer)))).toEqual([
      {
        operation: 'POST /a',
        breaking: true,
        rule: 'response-type-changed',
        location: 'response 200.value',
        message: 'changed from string to integer',
      },
    ])
  })
})
