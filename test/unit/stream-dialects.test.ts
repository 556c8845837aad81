import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { generateCode } from '../../src/generators/index.ts'
import { resolveSchema } from '../../src/runtime/core/schemas/index.ts'
import { startApi } from '../support/api.ts'
import {
  documentOf,
  integer,
  list,
  load,
  object,
  ref,
  returning,
  sdkFor,
  string,
} from '../support/documents.ts'
import { scratch } from '../support/files.ts'

const api = await startApi()
const Tick = object({ count: integer })
const streaming = (type, media) => ({ responses: { 200: { content: { [type]: media } } } })
const answer = (type, text) =>
  (api.answer = () => new Response(text, { headers: { 'content-type': type } }))
const clientOf = (document) => sdkFor(document, { baseURL: api.url })
const itemsOf = async (sdk) => Array.fromAsync((await sdk.getFeed()).data)

describe("an event's data", () => {
  const sseItem = (data) => object({ data, eventType: string, eventId: string })

  async function fieldsOf(media, others = {}) {
    const paths = { '/feed': { get: streaming('text/event-stream', media) } }
    const { operations, schemas } = await load(documentOf(paths, { Tick, ...others }))
    const schema = resolveSchema(operations[0].responses[0].content[0].schema, schemas)
    return schema.properties?.map(({ name }) => name) ?? schema.type
  }

  it.each([
    ['an array', list(ref('Tick'))],
    ['a named array', ref('Ticks')],
    ['a whole event', ref('SseItemOfTick')],
    ['an array of whole events', list(ref('SseItemOfTick'))],
    ['an event with a retry', object({ id: string, event: string, data: Tick, retry: integer })],
  ])('is found in %s', async (_, schema) => {
    const others = { Ticks: list(ref('Tick')), SseItemOfTick: sseItem(ref('Tick')) }
    expect(await fieldsOf({ schema }, others)).toEqual(['count'])
  })

  it.each([[['id', 'data']], [['event', 'data']], [['eventId', 'eventType', 'data', 'at']]])(
    'is the whole of a payload with %j',
    async (names) => {
      const schema = object(Object.fromEntries(names.map((name) => [name, string])))
      expect(await fieldsOf({ schema })).toEqual(names)
    },
  )

  it('is a list where itemSchema says so', async () => {
    expect(await fieldsOf({ itemSchema: list(ref('Tick')) })).toBe('array')
  })

  it.each([[list(string)], [sseItem(string)]])('stays text in %j', async (schema) => {
    answer('text/event-stream', 'data: 007\n\ndata:\n\n')
    const sdk = await clientOf(
      documentOf({ '/feed': { get: streaming('text/event-stream', { schema }) } }),
    )
    expect((await itemsOf(sdk)).map(({ data }) => data)).toEqual(['007', ''])
  })

  it('is skipped where JSON is due and there is none', async () => {
    answer(
      'text/event-stream',
      'data:\n\ndata: 1\n\nevent: ping\ndata\n\ndata:\ndata:\n\nid: 5\n\ndata: 2\n\n',
    )
    const sdk = await clientOf(
      documentOf({ '/feed': { get: streaming('text/event-stream', { schema: integer }) } }),
    )
    expect(await itemsOf(sdk)).toEqual([
      { event: 'message', data: 1 },
      { event: 'message', data: 2, id: '5' },
    ])
  })
})

describe('JSON that comes as an object on each line', () => {
  const LINES = '{"count":1}\n{"count":2}\n'
  const TICKS = [{ count: 1 }, { count: 2 }]
  const openApi = (more) => documentOf({ '/feed': { get: { ...returning(Tick), ...more } } })
  const swagger = (more) => ({
    swagger: '2.0',
    paths: { '/feed': { get: { responses: { 200: { schema: Tick } }, ...more } } },
  })

  it.each([openApi, swagger])('fails with an overlay that makes it a stream', async (document) => {
    answer('application/json', LINES)
    await expect((await clientOf(document())).getFeed()).rejects.toThrow(
      `{ target: "$.paths['/feed'].get", update: { x-ndjson: true } }`,
    )
    expect(await itemsOf(await clientOf(document({ 'x-ndjson': true })))).toEqual(TICKS)
  })

  it.each([
    ['one line', '{"count":1}', [TICKS[0]]],
    ['an array', `\n${JSON.stringify(TICKS, null, 2)}`, TICKS],
  ])('gives the items of %s', async (_, text, items) => {
    answer('application/json', text)
    expect(await itemsOf(await clientOf(openApi({ 'x-ndjson': true })))).toEqual(items)
  })

  it('has its dates revived', async () => {
    const at = '2030-01-31T12:00:00Z'
    answer('application/json', `${JSON.stringify({ at })}\n`)
    const schema = object({ at: { type: 'string', format: 'date-time' } })
    const document = documentOf({ '/feed': { get: { ...returning(schema), 'x-ndjson': true } } })
    const { files } = await generateCode(await load(document, { dates: true }), {
      name: 'default',
      generators: [],
    })
    const { createSdk } = await import(join(scratch(files), 'sdk.js'))
    expect(await itemsOf(createSdk({ baseURL: api.url }))).toEqual([{ at: new Date(at) }])
  })

  it('hands on a line before the reply ends', async () => {
    api.answer = ({ res }) =>
      void res.writeHead(200, { 'content-type': 'application/json' }).write(LINES)
    const { data } = await (await clientOf(openApi({ 'x-ndjson': true }))).getFeed()
    for await (const item of data) if (item.count === 2) break
    await expect.poll(() => api.last.closed).toBe(true)
  })
})
