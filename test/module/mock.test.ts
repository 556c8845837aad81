import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest'
import { run, runOrThrow, serve } from '../../scripts/processes.ts'
import { startApi } from '../support/api.ts'
import { createApp, page } from '../support/app.ts'
import { object, returning, string } from '../support/documents.ts'
import { writeTree } from '../support/files.ts'
import { LOG_IMPORTS } from '../support/imports.ts'
import { SHOP } from '../support/mock.ts'
import { nuxt } from '../support/paths.ts'

const api = await startApi(() => ({ from: 'the real API' }))
const patiently = (read) => expect.poll(read, { timeout: 90_000, interval: 200 })
const handlers = (name) =>
  `export default defineApiMock({ getPet: ({ fake }) => ({ ...fake(), name: '${name}' }) })`

describe('in dev', () => {
  const dir = createApp(
    {
      app: { baseURL: '/app/' },
      openapi: {
        generators: ['useFetch', 'nuxtServer'],
        mock: { exclude: ['getStatus'], count: 3 },
      },
    },
    {
      'openapi.json': SHOP,
      'app/app.vue': page('const { data } = await useFetchListPets()', '<p>{{ data }}</p>'),
      'server/routes/both.ts': `export default defineEventHandler(async (event) => {
        const sdk = useOpenApi(event)
        return [(await sdk.listPets()).data.total, (await sdk.getStatus()).data.from]
      })`,
    },
  )
  let app
  const send = (path, init) => fetch(`${app.url}/app${path}`, init)
  const read = async (path, init) => (await send(path, init)).text()
  const post = (path, body, headers) =>
    send(path, {
      method: 'POST',
      body,
      headers: { 'content-type': 'application/json', ...headers },
    })

  beforeAll(async () => {
    app = await serve(nuxt('dev', '--no-fork'), dir, { NUXT_API_BASE_URL: api.url })
    await vi.waitFor(async () => expect(await read('/')).toContain('&quot;total&quot;: 3'), {
      timeout: 90_000,
      interval: 200,
    })
  })
  afterAll(() => app.stop())

  it('says that it is on', () => expect(app.output()).toContain('Mock mode is on'))

  it('marks its replies in the DevTools log, below the base URL of the app', async () => {
    const logged = async () => JSON.parse(await read('/_openapi/api/requests')).entries[0]
    await patiently(logged).toMatchObject({ operationId: 'listPets', status: 200, isMocked: true })
    expect(await read('/_openapi')).toContain('src="/app/_openapi/assets/')
  })

  it("shares a visitor's rows between server routes, useOpenApi and rendering, and leaves the excluded to the API", async () => {
    const headers = { cookie: (await send('/')).headers.getSetCookie()[0].split(';')[0] }
    expect((await post('/api/pets', '{"name":"Zebedee"}', headers)).status).toBe(201)
    expect(await read('/', { headers })).toContain('Zebedee')
    expect(await read('/')).not.toContain('Zebedee')
    expect(JSON.parse(await read('/both', { headers }))).toEqual([4, 'the real API'])
    expect(await read('/api/status', { headers })).toContain('the real API')
    expect(api.requests.map(({ path, headers }) => [path, headers.cookie])).toEqual([
      ['/status', undefined],
      ['/status', undefined],
    ])
    expect((await send('/api/pets/1', { headers: { prefer: 'code=404' } })).status).toBe(404)
  })

  it('refuses what is too large, malformed or not in the document', async () => {
    const replies = [
      await post('/_openapi/mock/default/pets', 'x'.repeat(11 * 1024 * 1024)),
      await post('/_openapi/mock/default/pets', '{'),
      await send('/_openapi/mock/default/pet'),
      await send('/_openapi/mock/defualt/pets'),
      await send('/_openapi/mock/default/pets', { method: 'DELETE' }),
    ]
    expect(replies.map(({ status }) => status)).toEqual([413, 400, 404, 404, 405])
  })

  it('follows server/mocks.ts as it comes, changes and goes, and the document', async () => {
    const pet = () => read('/_openapi/mock/default/pets/1')
    for (const name of ['First handler', 'Second handler']) {
      writeTree(dir, { 'server/mocks.ts': handlers(name) })
      await patiently(pet).toContain(name)
    }
    rmSync(join(dir, 'server/mocks.ts'))
    await patiently(pet).toMatch(/^\{"id":1,"name":"(?!Second)/)

    const added = { get: returning(object({ word: { ...string, example: 'fresh' } })) }
    writeTree(dir, { 'openapi.json': { ...SHOP, paths: { ...SHOP.paths, '/added': added } } })
    await patiently(() => read('/_openapi/mock/default/added')).toBe('{"word":"fresh"}')
  })
})

describe('outside dev', () => {
  const dir = createApp(
    { openapi: { mock: true, generators: ['useFetch', 'nuxtServer'] } },
    {
      'openapi.json': SHOP,
      'server/mocks.ts': handlers('Rex'),
      'unit.js': `import { createMock } from './.nuxt/openapi/mock.js'
        import { createSdk } from './.nuxt/openapi/sdk.js'
        const sdk = createSdk({ fetch: createMock({ count: 7 }).fetch })
        console.log('total', (await sdk.listPets()).data.total)`,
    },
  )

  it('loads none of its parts at start-up while it is off', async () => {
    const env = { NUXT_OPENAPI_MOCK: '0', ...LOG_IMPORTS }
    const loaded = await runOrThrow(nuxt('prepare'), dir, env)
    expect(loaded).toContain('dist/nuxt/mock.js')
    expect(loaded).not.toMatch(/faker|randexp|serve-mock|mock\/(?:plan|backend|values)/)
  })

  it.each(['0', '1'])('gives unit tests createMock, with NUXT_OPENAPI_MOCK=%s', async (value) => {
    await runOrThrow(nuxt('prepare'), dir, { NUXT_OPENAPI_MOCK: value })
    expect(await run([process.execPath, 'unit.js'], dir)).toEqual({ code: 0, output: 'total 7\n' })
  })
})
