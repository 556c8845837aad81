import * as fc from 'fast-check'
import { expect, it } from 'vitest'
import { generateCode } from '../../src/generators/index.ts'
import { generateTypes } from '../../src/generators/types/index.ts'
import { typeErrors } from '../support/compile.ts'
import {
  documentOf,
  importGenerated,
  integer,
  json,
  list,
  load,
  object,
  ref,
  returning,
  string,
} from '../support/documents.ts'

const same = (actual, expected) => `expectTypeOf<${actual}>().toEqualTypeOf<${expected}>()\n`
const binary = { type: 'string', format: 'binary' }

it('writes interfaces with JSDoc, and shows summary, route and deprecation on each composable', async () => {
  const api = await load(
    documentOf(
      { '/a': { get: { summary: 'Find it', deprecated: true, ...returning(ref('Pet')) } } },
      {
        Pet: {
          description: 'An animal',
          ...object({ name: { ...string, description: 'What it answers to' } }),
        },
      },
    ),
  )
  expect(generateTypes(api, 'default')).toMatch(
    /\/\*\* An animal \*\/\nexport interface Pet \{[\s/*]+What it answers to[\s/*]+name\?: string/,
  )
  expect(
    (await generateCode(api, { name: 'default', generators: ['useFetch'] })).files['index.d.ts'],
  ).toMatch(/Find it[\s*]+`GET \/a`[\s*]+@deprecated[\s*/]+export declare const useFetchGetA:/)
})

it('maps each kind of schema', async () => {
  const kinds = {
    number: { type: 'integer', format: 'int64' },
    string: { type: 'string', format: 'date-time' },
    Blob: binary,
    unknown: {},
    'string | null': { type: 'string', nullable: true },
    '"a" | 1 | -2 | true | null': { enum: ['a', 1, -2, true, null] },
    '[string, number]': { type: 'array', prefixItems: [string, integer] },
    '(string | number)[]': list({ oneOf: [string, integer] }),
    'Record<string, number>': { additionalProperties: integer },
    'Record<string, unknown>': { type: 'object' },
    '{ a: string, b?: number }': { allOf: [object({ a: string }), object({ b: integer }, ['a'])] },
  }
  const schemas = Object.fromEntries(
    Object.values(kinds).map((schema, index) => [`S${index}`, schema]),
  )
  expect(
    await typeErrors(
      documentOf({ '/a': { get: {} } }, schemas),
      Object.keys(kinds)
        .map((type, index) => same(`T.S${index}`, type))
        .join(''),
    ),
  ).toEqual([])
})

it('compiles awkward names, and still takes a DOM File', async () => {
  const names = [
    'File',
    'Error',
    'Record',
    'Array',
    'Blob',
    'Promise',
    '1st',
    '~',
    '__proto__',
    'Été',
    'ペット',
    'example',
    '$ref',
    'constructor',
  ]
  const each = (make) => Object.fromEntries(names.map((name) => [name, make(name)]))
  const document = documentOf(
    {
      '/a': {
        post: {
          operationId: 'import',
          requestBody: {
            content: {
              'multipart/form-data': { schema: object({ scan: binary, more: list(binary) }) },
            },
          },
          ...returning(ref('All')),
        },
      },
      '/cart': { get: { operationId: 'getCart', ...returning(list(ref('GetCartResponse'))) } },
    },
    {
      ...each(() => object({ own: string })),
      All: object(each(ref), names),
      GetCartResponse: object({ total: integer }),
    },
  )
  expect(
    await typeErrors(
      document,
      [
        'export const body: T.ImportBody = { scan: new File([], "a"), more: [new Blob()] }\n',
        same('keyof T.All', names.map((name) => JSON.stringify(name)).join(' | ')),
        same('T.All["ペット" | "__proto__" | "$ref" | "1st"]["own"]', 'string | undefined'),
        same('T.File', '{ own?: string }'),
        same('T.GetCartResponse', '{ total?: number }'),
        same('T.GetCartOperationResponse', 'T.GetCartResponse[]'),
      ].join(''),
    ),
  ).toEqual([])
})

it('follows recursion, and narrows a oneOf whose children extend it', async () => {
  const document = documentOf(
    { '/a': { post: { requestBody: json(object({ team: ref('Team'), pet: ref('Pet') })) } } },
    {
      Team: object({ members: list(ref('Person')) }, ['members']),
      Person: object({ team: ref('Team') }, ['team']),
      Pet: {
        ...object({ kind: string, name: string }, ['kind', 'name']),
        oneOf: [ref('Cat'), ref('Dog')],
        discriminator: { propertyName: 'kind', mapping: { cat: 'Cat' } },
      },
      Cat: { allOf: [ref('Pet'), object({ lives: integer }, ['lives'])] },
      Dog: { allOf: [ref('Pet'), object({ trick: string }, ['trick'])] },
    },
  )
  expect(
    await typeErrors(
      document,
      `${same('T.Team["members"][0]["team"]', 'T.Team')}
    export const tell = (pet: T.Pet): string => pet.name + (pet.kind === 'cat' ? pet.lives.toFixed() : pet.trick)`,
    ),
  ).toEqual([])
})

it('leaves readOnly out of requests and writeOnly out of responses, at every depth', async () => {
  const document = documentOf(
    { '/a': { put: { requestBody: json(ref('Team')), ...returning(ref('Team')) } } },
    {
      Team: object({ members: list(ref('Person')) }, ['members']),
      Person: object(
        { id: { ...integer, readOnly: true }, secret: { ...string, writeOnly: true } },
        ['id', 'secret'],
      ),
    },
  )
  expect(
    await typeErrors(
      document,
      same('T.PutABody["members"][0]', '{ secret: string }') +
        same('T.PutAResponse["members"][0]', '{ id: number }'),
    ),
  ).toEqual([])
})

it('keeps any text of a document as text', async () => {
  const piece = fc.oneof(
    fc.constantFrom(
      '*/',
      "'",
      '"',
      '`',
      '${a}',
      '\\',
      '\n',
      '\r',
      '\u2028',
      '$&',
      '@ts-nocheck',
      '</script>',
      '\nexport type A = 1;',
    ),
    fc.string({ unit: 'binary', maxLength: 2 }),
  )
  const texts = [
    'Every */10 minutes',
    ...new Set(
      await fc.sample(
        fc.array(piece, { minLength: 1, maxLength: 4 }).map((parts) => parts.join('')),
        { seed: 1, numRuns: 120 },
      ),
    ),
  ].filter(Boolean)
  const document = documentOf(
    Object.fromEntries(
      texts.map((text, index) => [
        `/${index}/${text}`,
        {
          post: {
            operationId: text,
            summary: text,
            tags: [text],
            parameters: [{ name: text, in: 'query', description: text }],
            requestBody: json(ref(`S${index}`)),
          },
        },
      ]),
    ),
    Object.fromEntries(
      texts.map((text, index) => [
        `S${index}`,
        { description: text, ...object({ [text]: { enum: [text], description: text } }, [text]) },
      ]),
    ),
  )

  const literal = (text) =>
    JSON.stringify(text).replace(
      /[\u2028\u2029]/g,
      (char) => `\\u${char.charCodeAt(0).toString(16)}`,
    )
  expect(
    await typeErrors(
      document,
      texts.map((text, index) => same(`T.S${index}[${literal(text)}]`, literal(text))).join(''),
    ),
  ).toEqual([])
  const { warnings: _, api: _api, ...operations } = await importGenerated(document, 'operations.js')
  expect(
    Object.values(operations)
      .map(({ id }) => id)
      .sort(),
  ).toEqual(texts.toSorted())
})

it('takes a file where contentEncoding is binary', async () => {
  const schemas = { Upload: object({ file: { ...string, contentEncoding: 'binary' } }, ['file']) }
  expect(
    await typeErrors(
      documentOf({ '/a': { post: { requestBody: json(ref('Upload')) } } }, schemas),
      'expectTypeOf<T.Upload["file"]>().toEqualTypeOf<string | Blob>()',
    ),
  ).toEqual([])
})

it('types sdk.request() on an API of many different operations', async () => {
  const paths = Array.from({ length: 400 }, (_, index) => [
    `/a${index}/{id${index}}`,
    {
      post: {
        parameters: [{ name: `q${index}`, in: 'query', required: true, schema: string }],
        requestBody: { required: true, ...json(object({ [`f${index}`]: string })) },
      },
    },
  ])
  const usage = `import { createSdk } from './sdk.js'
    createSdk().request('POST /a1/{id1}', { path: { id1: 1 }, q1: '', body: { f1: '' } })`
  expect(await typeErrors(documentOf(Object.fromEntries(paths)), usage)).toEqual([])
})

it('types a success without content as unknown, unless it promises no body', async () => {
  const answers = (...statuses) => ({
    responses: Object.fromEntries(statuses.map((status) => [status, { description: '' }])),
  })
  const document = documentOf({
    '/cats': { get: answers(200), post: answers(201), put: answers(202), head: answers(200) },
    '/cats/{id}': { delete: answers(204), post: { responses: { 200: json(string), 201: {} } } },
  })
  const usage = [
    same('T.GetCatsResponse', 'unknown'),
    same('T.PostCatsResponse', 'unknown'),
    same('T.PutCatsResponse | T.HeadCatsResponse | T.DeleteCatsByIdResponse', 'null'),
    same('T.PostCatsByIdResponse', 'string | null'),
    same('ReturnType<typeof T.useCatsConnector>["getAll"]["items"]["value"]', 'unknown[]'),
  ]
  expect(await typeErrors(document, usage.join(''))).toEqual([])
})

it('writes nested objects with typed other keys in a size that follows their depth', async () => {
  let schema = { type: 'string' }
  for (let depth = 0; depth < 30; depth++)
    schema = { ...object({ inner: schema }), additionalProperties: { type: 'number' } }
  const api = await load(documentOf({ '/a': { get: returning(schema) } }))
  expect(generateTypes(api, 'default').length).toBeLessThan(100_000)
})
