import { join } from 'node:path'
import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { compile } from '../../scripts/check-document.ts'
import { runOrThrow } from '../../scripts/processes.ts'
import { generateCode } from '../../src/generators/index.ts'
import { generateTypes } from '../../src/generators/types/index.ts'
import { copy } from '../../src/runtime/app/copy.ts'
import { parseDateTime } from '../../src/runtime/core/dates.ts'
import { reply, startApi } from '../support/api.ts'
import {
  documentOf,
  integer,
  json,
  list,
  load,
  object,
  ref,
  returning,
  save,
  string,
} from '../support/documents.ts'
import { scratch } from '../support/files.ts'
import { cli } from '../support/paths.ts'

const api = await startApi()
const TEXT = '2030-01-31T12:00:00.000Z'
const DATE = new Date(TEXT)
const at = { ...string, format: 'date-time' }
const day = { ...string, format: 'date' }

const SCHEMAS = {
  Moment: at,
  Text: string,
  Node: object({ at: ref('Moment'), children: list(ref('Node')), link: ref('Link') }),
  Link: object({ to: ref('Node') }),
  Animal: { ...object({ kind: string, born: at }), discriminator: { propertyName: 'kind' } },
  Cat: { allOf: [ref('Animal'), object({ seen: at, friend: ref('Animal') })] },
  Dog: { allOf: [ref('Animal'), object({ seen: string })] },
}

async function generate(paths, schemas = SCHEMAS) {
  const model = await load(documentOf(paths, schemas), { dates: true })
  const { files } = await generateCode(model, { name: 'default', generators: ['connectors'] })
  return { model, files }
}

async function sdkOf(paths) {
  const { files } = await generate(paths)
  return (await import(join(scratch(files), 'sdk.js'))).createSdk({ baseURL: api.url })
}

async function call(operation, answer, options) {
  api.answer = () => answer
  const sdk = await sdkOf({ '/it': { get: { operationId: 'it', ...operation } } })
  return (await sdk.it({}, options)).data
}

const receive = (schema, body) => call(returning(schema), reply(200, body))
const tagged = (kind, fields) => object({ kind: { const: kind }, ...fields })

describe('a reply', () => {
  // Each case is what the caller gets. The API sends it as JSON, so a Date and TEXT look the same.
  it.each([
    [
      'the schema, not the look',
      object({ a: at, b: string, c: day }),
      { a: DATE, b: TEXT, c: TEXT, d: TEXT },
    ],
    ['a whole body', at, DATE],
    ['null and absence', list(object({ a: { ...at, nullable: true } })), [{ a: null }, {}, null]],
    [
      'a format beside a reference',
      object({ a: { ...ref('Text'), format: 'date-time' } }),
      { a: DATE },
    ],
    ['recursion', ref('Link'), { to: { at: DATE, children: [{ link: { to: { at: DATE } } }] } }],
    ['allOf', list({ allOf: [ref('Node'), object({ at, b: at })] }), [{ at: DATE, b: DATE }]],
    [
      'a map',
      { ...object({ name: string }), additionalProperties: at },
      { name: TEXT, toString: DATE },
    ],
    ['patterns', { patternProperties: { '^on/': at, '^x': string } }, { 'on/a': DATE, x: TEXT }],
    ['a tuple', { prefixItems: [string, at], items: ref('Node') }, [TEXT, DATE, { at: DATE }]],
    [
      'subtypes',
      list(ref('Animal')),
      [{ kind: 'Cat', born: DATE, seen: DATE, friend: { kind: 'Dog', born: DATE, seen: TEXT } }],
    ],
    ['a subtype that the document lacks', ref('Animal'), { kind: 'Fish', born: DATE }],
    [
      'a tagged union',
      list({ oneOf: [tagged('a', { v: at }), tagged('b', { v: string })] }),
      [
        { kind: 'a', v: DATE },
        { kind: 'b', v: TEXT },
      ],
    ],
    [
      'a union told by its properties',
      list({ oneOf: [object({ v: at, a: integer }, ['a']), object({ v: string, b: integer })] }),
      [{ a: 1, v: DATE }, { b: 1, v: TEXT }, { v: TEXT }],
    ],
    [
      'a union that differs only deep inside',
      list({ anyOf: [object({ in: object({ a: at }) }), object({ in: object({ b: at }) })] }),
      [{ in: { a: DATE } }, { in: { b: DATE } }],
    ],
    [
      'a union of kinds',
      list({ anyOf: [at, day, integer, { enum: ['never'] }, list(at), ref('Node')] }),
      [DATE, '2030-01-31', 5, 'never', [DATE], { at: DATE }],
    ],
    ['a union with any text', list({ anyOf: [at, string] }), [TEXT, 'soon']],
    ['such a union of objects', { anyOf: [object({ v: at }), object({ v: string })] }, { v: TEXT }],
  ])('follows %s', async (_, schema, expected) => {
    expect(await receive(schema, expected)).toEqual(expected)
  })

  it.each(['soon', '', '1', '2030-02-30T00:00:00Z', '2030-01-31T25:00:00Z', '2030-01-31', 5])(
    'fails on %j, with its path',
    async (value) => {
      const body = { children: [{}, { at: value }] }
      await expect(receive({ anyOf: [ref('Node'), string] }, body)).rejects.toThrow(
        'The response of it has an invalid date at "children.1.at".',
      )
    },
  )

  it('follows the status, and keeps a failure that has an invalid date', async () => {
    const responses = {
      200: json(object({ a: at })),
      404: json(object({ b: string })),
      default: json(object({ b: at, c: at })),
    }
    const answered = (status) => call({ responses }, reply(status, { a: TEXT, b: TEXT, c: 'x' }))
    expect(await answered(201)).toEqual({ a: DATE, b: TEXT, c: 'x' })
    expect(await answered(404)).toEqual({ a: TEXT, b: TEXT, c: 'x' })
    expect(await answered(500)).toEqual({ a: TEXT, b: DATE, c: 'x' })
  })

  it('follows the media type, and leaves text alone', async () => {
    const content = {
      'application/json': { schema: at },
      'application/ld+json': { schema: object({ a: at }) },
      'text/plain': { schema: at },
    }
    const operation = { responses: { 200: { content } } }
    const linked = reply(200, { a: TEXT }, { 'content-type': 'application/ld+json; charset=utf-8' })
    expect(await call(operation, linked)).toEqual({ a: DATE })
    expect(await call(operation, new Response(TEXT))).toBe(TEXT)
    expect(await call(operation, reply(200, TEXT), { responseType: 'text' })).toBe(`"${TEXT}"`)
    expect(await call(operation, reply(200, TEXT), { parseResponse: JSON.parse })).toEqual(DATE)
  })

  it.each([
    ['application/x-ndjson', (item) => `${item}\n`, { at: DATE }, '"at"'],
    [
      'text/event-stream',
      (item) => `data: ${item}\n\n`,
      { event: 'message', data: { at: DATE } },
      '"data.at"',
    ],
  ])('has dates in the items of %s', async (type, write, first, path) => {
    const body = [TEXT, 'soon'].map((at) => write(JSON.stringify({ at }))).join('')
    const stream = await call(
      { responses: { 200: { content: { [type]: { schema: ref('Node') } } } } },
      new Response(body, { headers: { 'content-type': type } }),
    )
    const items = stream[Symbol.asyncIterator]()
    expect((await items.next()).value).toEqual(first)
    await expect(items.next()).rejects.toThrow(`invalid date at ${path}`)
  })
})

it.each([
  '2030-01-31T12:00:00',
  '2030-01-31 12:00',
  '2030-01-31t12:00:00.000999z',
  '2030-01-31T13:30:00+0130',
  '2030-01-31T07:00:00-05',
  '2030-01-31T13:00:00+01:00[Europe/Paris]',
])('reads %s', (text) => expect(parseDateTime(text)).toEqual(DATE))

it('reads back any date that it sends', () => {
  const range = { min: new Date('0000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true }
  const readsBack = (date) => void expect(parseDateTime(date.toJSON())).toEqual(date)
  fc.assert(fc.property(fc.date(range), readsBack), { seed: 1 })
})

it('gives each reader its own Date', () => {
  const shared = { list: [new Date(TEXT)] }
  copy(shared).list[0].setFullYear(1999)
  expect([shared, copy(shared)]).toEqual([{ list: [DATE] }, { list: [DATE] }])
})

const TYPES = ['application/json', 'multipart/form-data', 'application/x-www-form-urlencoded']
const PATHS = {
  '/nodes/{from}': {
    post: {
      operationId: 'save',
      parameters: [
        { name: 'from', in: 'path', schema: at },
        { name: 'to', in: 'query', schema: list(at) },
        { name: 'x-at', in: 'header', schema: at },
      ],
      requestBody: {
        content: Object.fromEntries(TYPES.map((type) => [type, { schema: ref('Node') }])),
      },
      ...returning(ref('Node')),
    },
  },
  '/plain': { get: { operationId: 'plain', ...returning(object({ day })) } },
}

it.each(TYPES)('sends a Date as its text, in parameters and %s', async (type) => {
  const sdk = await sdkOf(PATHS)
  for (const value of [DATE, TEXT]) {
    const headers = { 'x-at': value, 'content-type': type }
    await sdk.save({ from: value, to: [value], headers, body: { at: value } })
    expect(decodeURIComponent(api.last.url)).toBe(`/nodes/${TEXT}?to=${TEXT}`)
    expect(api.last.headers['x-at']).toBe(TEXT)
    const sent = new Response(api.last.bytes, { headers: api.last.headers })
    const body = type === TYPES[0] ? await sent.json() : Object.fromEntries(await sent.formData())
    expect(body).toEqual({ at: TEXT })
  }
})

it('has Zod schemas that take either', async () => {
  const dir = scratch((await generate(PATHS)).files)
  const { NodeSchema } = await import(join(dir, 'zod.js'))
  const { saveBodySchema } = await import(join(dir, 'schemas.js'))
  for (const schema of [NodeSchema, saveBodySchema]) {
    const parsed = [DATE, TEXT, 'soon', new Date(Number.NaN)].map((at) => schema.safeParse({ at }))
    expect(parsed.map(({ data }) => data?.at)).toEqual([DATE, TEXT, undefined, undefined])
  }
})

it('adds nothing to an operation without a date', async () => {
  const { files } = await generate({ '/plain': PATHS['/plain'] })
  expect(files['operations.js']).not.toMatch(/date|revive/i)
})

it('types replies as Date, and requests as either', async () => {
  const { model, files } = await generate(PATHS, {
    ...SCHEMAS,
    Date: object({ pair: { prefixItems: [at, at], minItems: 1 }, day }),
  })
  const usage = `
    import { expectTypeOf } from 'vitest'
    import type { Picked, PickPath } from 'nuxt-openapi-composables/runtime/app/types/pick'
    import type { JsonData } from 'nuxt-openapi-composables/runtime/server/types'
    import type * as T from './types.js'
    import { NodeSchema } from './zod.js'
    type Either = Date | string | undefined
    expectTypeOf<T.SaveResponse['at']>().toEqualTypeOf<Date | undefined>()
    expectTypeOf<T.SaveBody['at']>().toEqualTypeOf<Either>()
    expectTypeOf<T.SaveParams['from']>().toEqualTypeOf<Either>()
    expectTypeOf(NodeSchema.parse({}).at).toEqualTypeOf<Either>()
    expectTypeOf<T.Date['day']>().toEqualTypeOf<string | undefined>()
    expectTypeOf<NonNullable<T.Date['pair']>[0]>().toEqualTypeOf<Date>()
    expectTypeOf<Picked<T.Node, 'at'>['at']>().toEqualTypeOf<Date | undefined>()
    expectTypeOf<PickPath<T.Node, 'at.getTime'>>().toEqualTypeOf<'at'>()
    expectTypeOf<JsonData<T.$Operations['Save']>['at']>().toEqualTypeOf<string | undefined>()`
  const types = generateTypes(model, 'default')
  const dir = scratch({ ...files, 'types.d.ts': types, 'usage.ts': usage })
  expect(compile(['usage.ts', 'types.d.ts', 'zod.d.ts'].map((file) => join(dir, file)))).toEqual([])
})

it("has dates in the command's SDK", async () => {
  const dir = scratch()
  await runOrThrow(cli('generate', save(documentOf(PATHS, SCHEMAS)), '-o', '.', '--dates'), dir)
  expect(compile([join(dir, 'index.ts')])).toEqual([])
  api.answer = () => ({ link: { to: { at: TEXT } } })
  const sdk = (await import(join(dir, 'index.ts'))).createSdk({ baseURL: api.url })
  expect((await sdk.save({ from: DATE })).data).toEqual({ link: { to: { at: DATE } } })
})
