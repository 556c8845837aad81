import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { run, runOrThrow } from '../../scripts/processes.ts'
import { generateCode } from '../../src/generators/index.ts'
import { startApi } from '../support/api.ts'
import {
  documentOf,
  integer,
  json,
  list,
  load,
  object,
  returning,
  string,
} from '../support/documents.ts'
import { scratch } from '../support/files.ts'
import { mockOf, query } from '../support/mock.ts'
import { cli } from '../support/paths.ts'

const boolean = { type: 'boolean' }
const flags = object({ on: boolean, all: list(boolean), meta: object({ on: boolean }) })
const bodies = ['application/json', 'application/x-www-form-urlencoded', 'multipart/form-data']

const document = documentOf({
  '/items': {
    get: {
      operationId: 'list',
      parameters: [
        query('open', boolean),
        query('pageable', object({ page: integer })),
        { ...query('f', flags), style: 'deepObject' },
        { name: 'where', in: 'query', ...json(flags) },
      ],
    },
    post: {
      operationId: 'add',
      requestBody: { content: Object.fromEntries(bodies.map((type) => [type, { schema: flags }])) },
    },
  },
  '/me': {
    get: {
      operationId: 'me',
      parameters: [
        { ...query('api-version', string), required: true },
        { name: 'X-Tenant', in: 'header', required: true, schema: string },
      ],
      ...returning(object({ id: { ...integer, format: 'int64' } })),
    },
  },
})

const api = await startApi()
const sent = () => decodeURIComponent(api.last.url)

async function generate(options, settings) {
  const { files, warnings } = await generateCode(await load(document, options), {
    name: 'default',
    generators: [],
    ...settings,
  })
  const { createSdk } = await import(join(scratch(files), 'sdk.js'))
  return { sdk: createSdk({ baseURL: api.url }), types: files['types.d.ts'], warnings }
}

it('writes an object that the query does not declare in brackets, under its name', async () => {
  const { sdk } = await generate()
  const filters = { title: { $eq: 'a' }, id: { $in: [1, 2] }, $or: [{ a: 1 }], none: null }
  await sdk.list({ query: { filters, sort: { by: 'id' }, pageable: { page: 2 } } })
  expect(sent()).toBe(
    '/items?filters[title][$eq]=a&filters[id][$in][0]=1&filters[id][$in][1]=2&filters[$or][0][a]=1&sort[by]=id&page=2',
  )
  await (await generate({}, { deepArrays: 'brackets' })).sdk.list({ query: { q: { id: [1] } } })
  expect(sent()).toBe('/items?q[id][]=1')
})

describe("booleans: 'numbers'", () => {
  const body = { on: false, all: [true, false], meta: { on: true } }

  it('holds for a query and a form, and not for JSON', async () => {
    const { sdk } = await generate({ booleans: 'numbers' })
    await sdk.list({ open: false, f: { all: [true] }, where: { on: true }, extra: true })
    expect(sent()).toBe('/items?open=0&f[all]=1&where={"on":true}&extra=1')
    for (const type of bodies) await sdk.add({ body, headers: { 'Content-Type': type } })
    const [asJson, urlencoded, multipart] = api.requests.slice(1).map(({ text }) => text)
    expect(JSON.parse(asJson)).toEqual(body)
    expect(decodeURIComponent(urlencoded)).toBe('on=0&all=1&all=0&meta={"on":true}')
    expect(multipart.match(/(?<=\r\n\r\n).*/g)).toEqual(['0', '1', '0', '{"on":true}'])
  })

  it('is what the mock takes only with the option', async () => {
    const statusWith = async (options) =>
      (await (await mockOf(document, {}, options)).call('GET /items?open=1')).status
    expect([await statusWith({ booleans: 'numbers' }), await statusWith({})]).toEqual([200, 400])
  })
})

describe('provided', () => {
  const provided = ['api-version', 'x-tenant']

  it('makes a parameter optional, and fails a call that still lacks it', async () => {
    const defaults = { me: { query: { 'api-version': '2', other: 'a' } } }
    const { sdk, types } = await generate({ provided }, { defaults })
    expect(types).toMatch(/'api-version'\?: string[^]*'X-Tenant'\?: string/)
    await expect(sdk.me()).rejects.toThrow('me needs the header "X-Tenant"')
    expect(api.requests).toEqual([])
    await sdk.me({}, { headers: { 'x-TENANT': 'a' } })
    expect(sent()).toBe('/me?api-version=2')
  })

  it('warns of a name that no operation has', async () => {
    const { warnings } = await generate({ provided: ['api-versoin'] })
    expect(warnings).toEqual([expect.stringMatching(/"api-versoin".*"api-version"/)])
  })

  it('is still required by the mock', async () => {
    const { call } = await mockOf(document, {}, { provided })
    expect((await call('GET /me?api-version=2')).status).toBe(400)
  })
})

it('are all flags of generate', async () => {
  const dir = scratch({ 'api.json': document })
  const generating = (flags) => cli('generate', 'api.json', '-o', 'out', ...flags.split(' '))
  await runOrThrow(
    generating(
      '--int64 string --booleans numbers --deep-arrays brackets --provided X-Tenant --provided api-version',
    ),
    dir,
  )
  const sdk = (await import(join(dir, 'out/index.ts'))).createSdk({
    baseURL: api.url,
    headers: { 'x-tenant': 'a' },
  })
  await sdk.list({ f: { all: [true] } })
  expect(sent()).toBe('/items?f[all][]=1')
  await expect(sdk.me()).rejects.toThrow('"api-version"')
  api.answer = () => ({ id: 7 })
  expect((await sdk.me({ 'api-version': '2' })).data).toEqual({ id: '7' })
  expect((await run(generating('--int64 bigint'), dir)).output).toContain('Use --int64 string')
})
