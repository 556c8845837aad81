import { join } from 'node:path'
import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { fieldsOf } from '../../src/generators/connectors/fields.ts'
import { generateCode } from '../../src/generators/index.ts'
import { planReplies } from '../../src/generators/replies.ts'
import { settleForCreate } from '../../src/runtime/connectors/blanks.ts'
import { checkBody } from '../../src/runtime/core/departures.ts'
import { parseWithInt64, unquoteInt64 } from '../../src/runtime/core/int64/json.ts'
import { startApi } from '../support/api.ts'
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
import { scratch } from '../support/files.ts'
import { inPath, mockOf } from '../support/mock.ts'

const BIG = '9007199254740993'
const int64 = { ...integer, format: 'int64' }
const media = (type, schema) => ({ content: { [type]: { schema } } })

const document = documentOf(
  {
    '/posts': {
      get: {
        operationId: 'listPosts',
        parameters: [{ name: 'where', in: 'query', ...json(object({ id: int64 })) }],
        ...returning(list(ref('Post'))),
      },
      post: {
        operationId: 'addPost',
        requestBody: json(ref('Post')),
        responses: { 201: json(ref('Post')), 409: json(object({ holder: int64 })) },
      },
    },
    '/posts/{id}': {
      get: { operationId: 'getPost', parameters: [inPath('id', int64)], ...returning(ref('Post')) },
    },
    '/upload': {
      post: {
        operationId: 'upload',
        requestBody: media('multipart/form-data', object({ id: int64, posts: list(ref('Post')) })),
      },
    },
    '/lines': {
      get: {
        operationId: 'lines',
        responses: { 200: { content: { 'application/x-ndjson': { itemSchema: ref('Post') } } } },
      },
    },
    '/events': {
      get: { operationId: 'events', responses: { 200: media('text/event-stream', ref('Post')) } },
    },
    '/plain': {
      put: {
        operationId: 'plain',
        requestBody: json(object({ n: integer })),
        ...returning(object({ n: integer })),
      },
    },
  },
  {
    Id: int64,
    Post: object(
      {
        id: ref('Id'),
        title: string,
        views: integer,
        size: { allOf: [integer, { format: 'uint64', minimum: 1 }] },
        parent: { anyOf: [ref('Post'), { type: 'null' }] },
        counts: { type: 'object', additionalProperties: int64 },
        at: { anyOf: [{ ...string, format: 'date-time' }, int64] },
        by: {
          oneOf: [
            object({ kind: { const: 'user' }, id: int64 }),
            object({ kind: { const: 'bot' }, id: string }),
          ],
        },
      },
      ['id'],
    ),
  },
)

const model = await load(document, { int64: 'string', dates: true })
const { files } = await generateCode(model, { name: 'default', generators: [] })
const dir = scratch(files)
const { createSdk } = await import(join(dir, 'sdk.js'))
const api = await startApi()
const sdk = createSdk({ baseURL: api.url })
const answer = (text, type = 'application/json', status = 200) =>
  void (api.answer = () => new Response(text, { status, headers: { 'content-type': type } }))

const WIRE = `{"id":${BIG},"title":"${BIG}","size":18446744073709551615,"parent":{"id":-7,"parent":null,"by":{"kind":"bot","id":"5"}},"counts":{"a":0},"at":12,"by":{"kind":"user","id":5}}`
const POST = {
  id: BIG,
  title: BIG,
  size: '18446744073709551615',
  parent: { id: '-7', parent: null, by: { kind: 'bot', id: '5' } },
  counts: { a: '0' },
  at: '12',
  by: { kind: 'user', id: '5' },
}

it('is a string in the app and a number on the wire, where the schema says so', async () => {
  answer(WIRE)
  const body = structuredClone(POST)
  expect((await sdk.addPost({ body })).data).toEqual(POST)
  expect([api.last.text, body]).toEqual([WIRE, POST])
})

it('leaves other long numbers and the inside of strings as they are', async () => {
  answer(
    `[{ "id": 1, "views": ${BIG}, "other": [ ${BIG}, 1.${BIG} ], "title": "a: ${BIG}, \\"b\\"" }]`,
  )
  expect((await sdk.listPosts()).data).toEqual([
    { id: '1', views: +BIG, other: [+BIG, +`1.${BIG}`], title: `a: ${BIG}, "b"` },
  ])
  answer(`[{"id":${BIG},}]`)
  await expect(sdk.listPosts()).rejects.toThrow('is not valid JSON')
})

it('keeps any integer, beside any JSON', () => {
  const text = fc
    .array(fc.constantFrom(BIG, ':', ',', '[', ']', '}', '"', '\\', ' '))
    .map((parts) => parts.join(''))
  const property = fc.property(fc.bigInt(), fc.oneof(text, fc.jsonValue()), (id, rest) => {
    const wire = `{"rest":${JSON.stringify(rest)},"id":${id}}`
    const parsed = parseWithInt64(wire, { fields: { id: true } })
    expect(parsed).toEqual({ rest: JSON.parse(wire).rest, id: String(id) })
    expect(unquoteInt64(JSON.stringify(parsed), { fields: { id: true } })).toBe(wire)
  })
  fc.assert(property, { numRuns: 500 })
})

it('holds for failures and the items of streams', async () => {
  answer(`{"holder":${BIG}}`, undefined, 409)
  expect((await sdk.addPost({ body: { id: '1' } })).data).toEqual({ holder: BIG })
  for (const [text, type] of [[`${WIRE}\n`, 'application/x-ndjson'], [`[${WIRE}]`]]) {
    answer(text, type)
    expect(await Array.fromAsync((await sdk.lines()).data)).toEqual([POST])
  }
  answer(`data: ${WIRE}\n\n`, 'text/event-stream')
  expect(await Array.fromAsync((await sdk.events()).data)).toMatchObject([{ data: POST }])
})

it('is a number in the JSON of a parameter and of a part', async () => {
  await sdk.listPosts({ where: { id: BIG } })
  expect(api.last.query).toEqual({ where: `{"id":${BIG}}` })
  await sdk.upload({ body: { id: BIG, posts: [POST] } })
  expect(api.last.text).toContain(`name="id"\r\n\r\n${BIG}\r\n`)
  expect(api.last.text).toContain(
    `name="posts"\r\nContent-Type: application/json\r\n\r\n${WIRE}\r\n`,
  )
})

it('changes types, and nothing of an operation without one', async () => {
  expect(files['types.d.ts']).toMatch(
    /type Id = string\n[^]* id: Id\n[^]* views\?: number\n +size\?: string\n/,
  )
  const without = await generateCode(await load(document), { name: 'default', generators: [] })
  const plain = ({ 'operations.js': code }) => code.match(/^export const \$Plain = .*/m)[0]
  expect(plain(files)).toBe(plain(without.files))
  expect(without.files['types.d.ts']).toContain('type Id = number')
})

it('is checked by Zod as digits within its bounds', async () => {
  const { PostSchema } = await import(join(dir, 'zod.js'))
  expect(PostSchema.parse(POST)).toEqual(POST)
  expect(PostSchema.parse({ id: 7 })).toEqual({ id: '7' })
  for (const wrong of [{ id: '1.5' }, { id: '' }, { id: +BIG }, { id: POST.size }, { size: '0' }])
    expect(PostSchema.safeParse({ id: '1', ...wrong }).error.issues[0].path).toEqual(
      Object.keys(wrong),
    )
})

it('passes the response check, which still names what is no integer', () => {
  const plan = planReplies(
    model,
    model.operations.find(({ id }) => id === 'getPost'),
  )
  const check = (data) =>
    checkBody(plan, { status: 200, mediaType: 'application/json' }, JSON.stringify(data))
  expect(check(POST)).toEqual([])
  expect(check({ id: 'x', views: '1' }).map(({ path }) => path)).toEqual(['id', 'views'])
})

it("is text in a connector's form, and left out when emptied", () => {
  const fields = fieldsOf(model, { ref: 'Post' }, 'request')
  expect(fields[0]).toMatchObject({ key: 'id', type: 'string', format: 'int64' })
  expect(settleForCreate({ size: '', title: '' }, fields, [])).toEqual({ title: '' })
})

describe('the mock', () => {
  const mocked = async (options) => {
    const { fetch } = await mockOf(document, options, { int64: 'string' })
    return { fetch, sdk: createSdk({ baseURL: 'http://localhost', fetch }) }
  }

  it('keeps every digit of a row, and tells it from its neighbour', async () => {
    const { fetch, sdk } = await mocked()
    expect((await sdk.addPost({ body: POST })).data).toMatchObject(POST)
    expect(await (await fetch(`/posts/${BIG}`)).text()).toContain(`"id":${BIG},`)
    expect((await sdk.getPost({ id: '9007199254740992' })).status).toBe(404)
    expect((await sdk.getPost({ id: '1' })).data.id).toBe('1')
  })

  it('gives a handler strings, and sends its strings as numbers', async () => {
    const getPost = ({ params, fake }) => ({
      id: BIG,
      title: [params.id, fake().id].map((id) => typeof id).join(),
    })
    const { fetch } = await mocked({ handlers: { getPost } })
    expect(await (await fetch('/posts/1')).text()).toBe(`{"id":${BIG},"title":"string,string"}`)
  })
})
