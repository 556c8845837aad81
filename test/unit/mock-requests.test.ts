import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest'
import { run, start } from '../../scripts/processes.ts'
import {
  documentOf,
  integer,
  json,
  list,
  object,
  returning,
  save,
  sdkFor,
  string,
} from '../support/documents.ts'
import { inPath, mockOf, query, SHOP } from '../support/mock.ts'
import { cli, root } from '../support/paths.ts'

it("refuses a request that breaks the document, in the document's shape", async () => {
  const { call } = await mockOf(SHOP)
  const { status, data } = await call('POST /pets', { name: 'x', status: 'lost' })
  expect([status, Object.keys(data.errors)]).toEqual([422, ['name', 'status']])
  expect(await call('GET /pets?page=x')).toMatchObject({
    status: 400,
    data: { errors: { page: ['Expected an integer, but got a string.'] } },
  })
  expect((await call('POST /pets')).data.message).toContain('body: Expected a value')
  expect((await call('POST /pets', {}, { 'content-type': 'text/plain' })).status).toBe(415)
  expect(
    (await (await mockOf(SHOP, { validate: false })).call('POST /pets', { name: 'x' })).status,
  ).toBe(201)
})

it("fills FastAPI's list of faults", async () => {
  const fault = object({ loc: list({ anyOf: [string, integer] }), msg: string, type: string }, [
    'loc',
    'msg',
    'type',
  ])
  const post = {
    requestBody: json(object({ n: integer })),
    responses: { 204: {}, 422: json(object({ detail: list(fault) })) },
  }
  const { data } = await (await mockOf(documentOf({ '/it': { post } }))).call('POST /it', { n: '' })
  expect(data.detail).toEqual([
    { loc: ['body', 'n'], msg: 'Expected an integer, but got a string.', type: 'value_error' },
  ])
})

it.each(['application/x-www-form-urlencoded', 'multipart/form-data'])(
  'reads back every style that the SDK writes, and %s',
  async (type) => {
    const [numbers, point] = [list(integer), object({ x: integer, on: { type: 'boolean' } })]
    const parameters = [
      { ...inPath('label', numbers), style: 'label', explode: true },
      { ...inPath('matrix', point), style: 'matrix' },
      query('repeated', numbers),
      { ...query('piped', numbers), style: 'pipeDelimited', explode: false },
      { ...query('deep', point), style: 'deepObject' },
      query('spread', point),
      { name: 'json', in: 'query', ...json(point) },
      { name: 'X-Ids', in: 'header', schema: numbers },
    ]
    const requestBody = {
      content: { [type]: { schema: object({ n: integer, ids: numbers, word: string }) } },
    }
    const document = documentOf({
      '/it/{label}/{matrix}': {
        post: { operationId: 'echo', parameters, requestBody, ...returning({}) },
      },
    })
    const { fetch } = await mockOf(document, { handlers: { echo: ({ params }) => params } })
    const [ids, at] = [[1, 2], { x: 1, on: true }]
    const sent = {
      path: { label: ids, matrix: at },
      query: { repeated: [3], piped: ids, deep: at, spread: at, json: at },
      headers: { 'X-Ids': ids },
      body: { n: 1, ids, word: '007' },
    }
    expect((await (await sdkFor(document, { fetch, baseURL: '/' })).echo(sent)).data).toMatchObject(
      sent,
    )
  },
)

it('reads the empty values of a form as null, an empty list or empty text', async () => {
  const file = { type: ['string', 'null'], format: 'binary' }
  const schema = object({ file, labels: list(string), note: { type: ['string', 'null'] } })
  const requestBody = { content: { 'multipart/form-data': { schema } } }
  const document = documentOf({
    '/it': { post: { operationId: 'echo', requestBody, ...returning({}) } },
  })
  const { fetch } = await mockOf(document, { handlers: { echo: ({ params }) => params.body } })
  const sdk = await sdkFor(document, { fetch, baseURL: '/' })
  const { data } = await sdk.echo({ body: { file: '', labels: '', note: '' } })
  expect(data).toEqual({ file: null, labels: [], note: '' })
})

it('takes a fixed path for itself, and not for an id', async () => {
  const { call } = await mockOf({
    ...SHOP,
    paths: { ...SHOP.paths, '/pets/count': { get: returning(integer) } },
  })
  expect((await call('GET /pets/count')).data).toEqual(expect.any(Number))
  expect((await call('DELETE /pets/count')).status).toBe(405)
})

describe('nuxt-openapi mock', () => {
  const document = save(SHOP)
  let server, url
  const post = (body, headers) =>
    fetch(`${url}/pets`, {
      method: 'POST',
      body,
      duplex: 'half',
      headers: { 'content-type': 'application/json', ...headers },
    })

  beforeAll(async () => {
    server = start(cli('mock', document, '--port', '0', '--seed', '5', '--no-validate'), root)
    await vi.waitFor(() => expect(server.output()).toContain('http://127.0.0.1:'), 30_000)
    url = /http:\S+/.exec(server.output())[0]
  })
  afterAll(() => server.stop())

  it('serves the paths at the root, with its flags', async () => {
    const expected = await (await mockOf(SHOP, { seed: 5 })).call('GET /pets/2')
    expect(await (await fetch(`${url}/pets/2`)).json()).toEqual(expected.data)
    expect((await post('{"name":"x"}')).status).toBe(201)
    expect((await fetch(`${url}/pets/26`)).status).toBe(200)
    await fetch(`${url}/_reset`, { method: 'POST' })
    expect((await fetch(`${url}/pets/26`)).status).toBe(404)
  })

  it('answers local pages only', async () => {
    const origin = 'http://localhost:3000'
    const asking = {
      origin,
      'access-control-request-method': 'PUT',
      'access-control-request-headers': 'prefer',
    }
    const { headers } = await fetch(`${url}/pets/1`, { method: 'OPTIONS', headers: asking })
    expect(Object.fromEntries(headers)).toMatchObject({
      'access-control-allow-origin': origin,
      'access-control-allow-methods': 'PUT',
      'access-control-allow-headers': 'prefer',
    })
    const foreign = await post('{}', { origin: 'https://localhost.example.com' })
    expect([foreign.status, foreign.headers.has('access-control-allow-origin')]).toEqual([
      403,
      false,
    ])
  })

  it('refuses a body over 10 MB, with or without its length, and a malformed one', async () => {
    const large = 'x'.repeat(10 * 1024 * 1024 + 1)
    const bodies = [
      large,
      new Blob([large, large]).stream(),
      '{"name":',
      '['.repeat(5000) + ']'.repeat(5000),
    ]
    const statuses = []
    for (const body of bodies) statuses.push((await post(body)).status)
    expect(statuses).toEqual([413, 413, 400, 400])
    expect((await post('--x', { 'content-type': 'multipart/form-data; boundary=y' })).status).toBe(
      400,
    )
    expect((await fetch(`${url}/pets/%E0`)).status).toBe(400)
  })

  it('names near paths and the allowed methods', async () => {
    const unknown = await fetch(`${url}/pet/1`)
    expect([unknown.status, (await unknown.json()).message]).toEqual([
      404,
      expect.stringContaining('"/pets/{petId}"'),
    ])
    const wrong = await fetch(`${url}/pets`, { method: 'DELETE' })
    expect([wrong.status, wrong.headers.get('allow')]).toEqual([405, 'GET, POST'])
  })

  it('says what is wrong with its port', async () => {
    const withPort = (port) => run(cli('mock', document, '--port', port), root)
    expect(await withPort(new URL(url).port)).toEqual({
      code: 2,
      output: expect.stringContaining('EADDRINUSE'),
    })
    expect(await withPort('x')).toEqual({
      code: 2,
      output: expect.stringContaining('--port is "x"'),
    })
  })
})
