import { crc32, inflateSync } from 'node:zlib'
import { expect, it } from 'vitest'
import { checkMock } from '../../scripts/check-mock.ts'
import {
  documentOf,
  integer,
  list,
  object,
  ref,
  returning,
  save,
  sdkFor,
  string,
} from '../support/documents.ts'
import { mockOf } from '../support/mock.ts'

const giving = (schema, schemas) => documentOf({ '/it': { get: returning(schema) } }, schemas)
const valueOf = async (schema, options) =>
  (await (await mockOf(giving(schema), options)).call('GET /it')).data
const all = (properties) => object(properties, Object.keys(properties))
const text = (rules) => ({ ...string, ...rules })

const HARD = {
  Tree: object({ parent: ref('Tree'), children: list(ref('Tree')) }, ['children']),
  Chain: all({ next: { oneOf: [ref('Chain'), { type: 'null' }] } }),
  Sum: { oneOf: [all({ left: ref('Sum'), right: ref('Sum') }), all({ value: integer })] },
  Patterns: all({
    code: text({ pattern: '^[A-Z]{3}-\\d{4}$' }),
    long: text({ pattern: '^[a-f]+$', minLength: 40, maxLength: 41 }),
    name: text({ pattern: '^\\p{Lu}\\p{Ll}+$' }),
    password: text({ pattern: '^(?=.*\\d)(?=.*[a-z]).{8,}$' }),
    description: text({ pattern: '^(\\w+\\s?)*$' }),
  }),
  Formats: all(
    Object.fromEntries(
      'date date-time time duration email uuid uri uri-reference hostname ipv4 ipv6 byte'
        .split(' ')
        .map((format) => [format, text({ format })]),
    ),
  ),
  Numbers: all({
    price: { type: 'number', multipleOf: 0.01, minimum: 1000 },
    narrow: { type: 'number', exclusiveMinimum: 0, exclusiveMaximum: 0.001 },
    age: { ...integer, maximum: -5, multipleOf: 7 },
  }),
  Collections: all({
    set: { ...list({ enum: [1, 2, 3] }), uniqueItems: true, minItems: 3 },
    pair: { type: 'array', prefixItems: [string, integer], items: false },
    map: {
      type: 'object',
      patternProperties: { '^x-[a-z]+$': integer },
      additionalProperties: false,
      minProperties: 3,
    },
  }),
  Narrowed: all({
    inner: {
      allOf: [
        all({ n: { ...integer, minimum: 500 } }),
        object({ n: { ...integer, maximum: 501 } }),
      ],
    },
  }),
  Base: all({ kind: string }),
  Cat: { allOf: [ref('Base'), object({ lives: integer })] },
  Dog: { allOf: [ref('Base'), object({ tricks: list(string) })] },
  Animals: list({
    oneOf: [ref('Cat'), ref('Dog')],
    discriminator: { propertyName: 'kind', mapping: { cat: 'Cat', dog: 'Dog' } },
  }),
  BadExamples: {
    ...all({
      id: { ...integer, example: 'one' },
      at: text({ format: 'date', example: '2020-02-30' }),
    }),
    example: { id: 1 },
  },
  Account: {
    ...all({ login: string, password: text({ writeOnly: true }) }),
    example: { login: 'a', password: 'b' },
  },
}

it.each([1, 2, 3, 4, 5])('makes what Ajv accepts of hard schemas, with seed %i', async (seed) => {
  const paths = Object.keys(HARD).map((name) => [`/${name}`, { get: returning(ref(name)) }])
  const { operations, misses } = await checkMock(
    save(documentOf(Object.fromEntries(paths), HARD)),
    seed,
  )
  expect([operations, misses]).toEqual([paths.length, []])
})

it("gives a discriminator's property the value that selects its member", async () => {
  const { data } = await (
    await mockOf(giving({ ...HARD.Animals, minItems: 12 }, HARD))
  ).call('GET /it')
  const kinds = data.map(({ kind, lives }) => `${kind} ${typeof lives === 'number'}`)
  expect(new Set(kinds)).toEqual(new Set(['cat true', 'dog false']))
})

it.each([
  ['body.a.b', all({ a: all({ b: { ...integer, minimum: 2, maximum: 1 } }) })],
  ['body.next.next', ref('Endless')],
  ['body.a', all({ a: { allOf: [string, integer] } })],
  ['body.a', all({ a: text({ pattern: '^a{5}$', maxLength: 2 }) })],
  ['body.a', all({ a: text({ pattern: '^((a{999}){999}){999}$' }) })],
  ['body', { ...list({ type: 'boolean' }), uniqueItems: true, minItems: 3 }],
  ['body', { ...list(string), minItems: 1e9 }],
])('answers 500 and names %s where nothing fits', async (place, schema) => {
  const { call } = await mockOf(giving(schema, { Endless: all({ next: ref('Endless') }) }))
  const { status, data } = await call('GET /it')
  expect([status, data.message]).toEqual([500, expect.stringContaining(`GET /it, at ${place}`)])
})

it('suits values to their names, uses valid examples, and repeats itself for a seed', async () => {
  const schema = all({
    email: string,
    firstName: string,
    price: { type: 'number' },
    createdAt: string,
    avatarUrl: text({ example: 'https://example.com/a.png' }),
    motto: text({ example: 'Onwards' }),
  })
  const now = new Date('2030-06-30')
  const value = await valueOf(schema, { now })
  expect(value).toEqual({
    email: expect.stringMatching(/^\S+@example\.\w+$/),
    firstName: expect.stringMatching(/^[A-Z][a-z]+$/),
    price: expect.toSatisfy((price) => /^\d+(?:\.\d\d?)?$/.test(String(price))),
    createdAt: expect.stringMatching(/^2030-0[56]-/),
    avatarUrl: expect.stringMatching(/^data:image\/svg/),
    motto: 'Onwards',
  })
  expect(await valueOf(schema, { now })).toEqual(value)
  expect(await valueOf(schema, { now, seed: 2 })).not.toEqual(value)
})

it('answers in the media type that is asked for, with the declared headers', async () => {
  const schema = { ...all({ name: string }), example: { name: 'A & B' } }
  const content = {
    'application/json': { schema },
    'application/xml': { schema },
    'text/csv': { schema },
    'image/png': {},
  }
  const headers = { 'X-Left': { schema: { ...integer, minimum: 7, maximum: 7 } } }
  const mock = await mockOf(
    documentOf({ '/it': { get: { responses: { 200: { content, headers } } } } }),
  )
  const read = async (accept) => (await mock.call('GET /it', undefined, { accept })).data
  expect(await read('*/*')).toEqual({ name: 'A & B' })
  expect(await read('application/xml')).toBe('<response><name>A &amp; B</name></response>')
  expect(await read('application/json;q=0.5, text/*')).toBe('"name"\r\n"A & B"\r\n')

  const image = await mock.fetch('/it', { headers: { accept: 'image/*' } })
  expect([image.headers.get('content-type'), image.headers.get('x-left')]).toEqual([
    'image/png',
    '7',
  ])
  const png = Buffer.from(await image.arrayBuffer())
  const end = 41 + png.readUInt32BE(33)
  expect(inflateSync(png.subarray(41, end))).toHaveLength(2)
  expect(crc32(png.subarray(37, end))).toBe(png.readUInt32BE(end))
})

it.each(['text/event-stream', 'application/x-ndjson', 'application/json-seq'])(
  'streams %s an item at a time',
  async (type) => {
    const responses = { 200: { content: { [type]: { schema: all({ n: integer }) } } } }
    const document = documentOf({ '/it': { get: { operationId: 'watch', responses } } })
    const { fetch } = await mockOf(document, { count: 3 })
    expect(await Array.fromAsync((await fetch('/it')).body)).toHaveLength(3)
    const { data } = await (await sdkFor(document, { fetch, baseURL: '/' })).watch()
    const items = await Array.fromAsync(data, (item) => item.data ?? item)
    expect(items).toEqual(Array(3).fill({ n: expect.any(Number) }))
  },
)
