import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { MAX_ITEM_SIZE } from '../../src/runtime/core/streams.ts'
import { startApi } from '../support/api.ts'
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

const LATIN_XML = '<?xml version="1.0" encoding="ISO-8859-1"?><a>José</a>'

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
  ['application/json; charset=iso-8859-1', Buffer.from('"José"', 'latin1'), 'José'],
  ['application/json; charset=iso-8859-1', Buffer.from('"José"'), 'José'],
  ['application/json; charset=utf-16le', Buffer.from('"Jo"', 'utf16le'), 'Jo'],
  ['application/json; charset=nonsense', Buffer.from('"José"'), 'José'],
  ['application/xml', Buffer.from(LATIN_XML, 'latin1'), LATIN_XML],
  ['text/xml', Buffer.from(LATIN_XML), LATIN_XML],
  ['text/xml', Buffer.from('\uFEFF<a>é</a>', 'utf16le'), '<a>é</a>'],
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

describe('a success that is typed only as a Blob', () => {
  const binary = { schema: { type: 'string', format: 'binary' } }
  const bytes = Buffer.from('José', 'latin1')

  async function download(content, headers, status = 200) {
    const document = documentOf({ '/a': { get: { responses: { 200: { content } } } } })
    api.answer = () => new Response(bytes, { status, headers: { 'content-type': 'text/csv' } })
    return (await (await sdkFor(document, { baseURL: api.url })).getA({ headers })).data
  }

  it.each([
    [{ 'application/octet-stream': {} }],
    [{ 'application/pdf': {}, 'image/png': {} }, { accept: 'image/*' }],
    [{ '*/*': binary }],
    [{ 'application/json': binary }],
    [{ 'application/json': {}, 'application/pdf': {} }, { accept: 'application/pdf' }],
  ])('keeps its bytes for %j, whatever its label', async (content, headers) => {
    const blob = await download(content, headers)
    expect([blob.type, Buffer.from(await blob.arrayBuffer())]).toEqual(['text/csv', bytes])
  })

  it('is not what another accept or a failure gives', async () => {
    const content = { 'application/pdf': {}, 'text/csv': {} }
    expect(await download(content, { accept: 'text/csv' })).toBeTypeOf('string')
    expect(await download({ 'application/pdf': {} }, {}, 500)).toBeTypeOf('string')
  })
})

describe('a body that is cut off', () => {
  const cutOff =
    (type) =>
    ({ res }) =>
      void res.writeHead(200, { 'content-type': type }).write('1\n', () => res.destroy())

  it.each(['application/json', 'text/plain', 'application/pdf'])('fails for %s', async (type) => {
    api.answer = cutOff(type)
    await expect(sdk.getA()).rejects.toMatchObject({
      message: 'The response of getA was cut off.',
      cause: expect.any(TypeError),
    })
  })

  it('fails a stream', async () => {
    api.answer = cutOff('application/x-ndjson')
    await expect(Array.fromAsync((await sdk.getFeed()).data)).rejects.toThrow('getFeed was cut off')
  })

  it("is not blamed for the caller's own abort", async () => {
    api.answer = ({ res }) => void res.writeHead(200).write('[')
    const controller = new AbortController()
    const abortOnceAnswered = (url, init) => fetch(url, init).finally(() => controller.abort())
    const call = sdk.getA({}, { signal: controller.signal, fetch: abortOnceAnswered })
    await expect(call).rejects.toMatchObject({ name: 'AbortError' })
  })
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
    // A socket would join some of the bytes.
    const body = ReadableStream.from([...Buffer.from(text)].map((byte) => Uint8Array.of(byte)))
    const fetch = vi.spyOn(globalThis, 'fetch')
    onTestFinished(() => fetch.mockRestore())
    fetch.mockResolvedValue(new Response(body, { headers: { 'content-type': type } }))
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
