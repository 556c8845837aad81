import { describe, expect, it } from 'vitest'
import { MAX_ITEM_SIZE } from '../../src/runtime/core/streams.ts'
import { sleep, startApi } from '../support/api.ts'
import { documentOf, object, returning, sdkFor } from '../support/documents.ts'

const api = await startApi()
const sdk = await sdkFor(
  documentOf({
    '/a': { get: returning({}) },
    '/feed': {
      get: { responses: { 200: { content: { 'text/event-stream': { schema: object({}) } } } } },
    },
  }),
  { baseURL: api.url },
)

async function receive(type, body, options, status = 200) {
  api.answer = ({ res }) =>
    void res.writeHead(status, type ? { 'content-type': type } : {}).end(body)
  return (await sdk.getA({}, options)).data
}

it.each([
  ['text/plain', '007', '007'],
  ['application/atom+xml', '<feed/>', '<feed/>'],
  ['application/problem+json', '{"a":1}', { a: 1 }],
  ['Application/JSON; charset=utf-8', '\uFEFFfalse', false],
  ['text/plain; charset=iso-8859-1', Buffer.from([0xe9]), 'é'],
  ['application/json', '', null],
  [undefined, '{"declared":true}', { declared: true }],
])('decodes %s', async (type, body, data) => {
  expect(await receive(type, body)).toEqual(data)
})

it('gives a Blob for anything else', async () => {
  expect(await receive('application/pdf', '%PDF')).toMatchObject({
    type: 'application/pdf',
    size: 4,
  })
})

it("rejects a success whose JSON is cut off, and keeps a failure's text", async () => {
  await expect(receive('application/json', '{"a":')).rejects.toThrow('not valid JSON')
  expect(await receive('application/json', '<h1>Bad gateway', {}, 502)).toBe('<h1>Bad gateway')
})

it('takes overrides for one call', async () => {
  expect(await receive('application/json', '[1]', { responseType: 'text' })).toBe('[1]')
  expect(await receive('application/json', '[1]', { parseResponse: (text) => text.length })).toBe(3)
})

describe('streams', () => {
  it.each([
    [
      'text/event-stream',
      ': hello\r\nid: 1\r\ndata: {"a":\r\ndata: "é😀"}\r\n\r\nevent: end\ndata: 2\n\ndata: [DONE]\n\n',
      [
        { event: 'message', id: '1', data: { a: 'é😀' } },
        { event: 'end', id: '1', data: 2 },
      ],
    ],
    ['application/x-ndjson', '{"a":"é😀"}\r\n\n2', [{ a: 'é😀' }, 2]],
    ['application/jsonl', '{"a":"é😀"}\n2\n', [{ a: 'é😀' }, 2]],
    ['application/json-seq', '\x1E{"a":\n"é😀"}\n\x1E2\n', [{ a: 'é😀' }, 2]],
  ])('read %s that arrives a byte at a time', async (type, text, items) => {
    api.answer = async ({ res }) => {
      res.writeHead(200, { 'content-type': type })
      for (const byte of Buffer.from(text)) await sleep(res.write(Buffer.of(byte)) && 1)
      res.end()
    }
    expect(await Array.fromAsync((await sdk.getFeed()).data)).toEqual(items)
  })

  it.each(['text/event-stream', 'application/x-ndjson', 'application/json-seq'])(
    'refuse an endless item of %s, and hang up',
    async (type) => {
      api.answer = ({ res }) =>
        void res
          .writeHead(200, { 'content-type': type })
          .write(`data: ${'x'.repeat(MAX_ITEM_SIZE + 1)}`)
      await expect(Array.fromAsync((await sdk.getFeed()).data)).rejects.toThrow('longer than')
      await expect.poll(() => api.last.closed).toBe(true)
    },
  )
})
