import { cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { run, runOrThrow } from '../../scripts/processes.ts'
import { startApi } from '../support/api.ts'
import { config, page } from '../support/app.ts'
import { CHECKS, DEVTOOLS, RECORD_MODULES, searchBuild } from '../support/bundles.ts'
import { drifted } from '../support/drift.ts'
import { copyFixture, writeTree } from '../support/files.ts'
import { serveBuild } from '../support/nuxt.ts'
import { fixture, nuxt, root } from '../support/paths.ts'

/** Gives an app outside the checkout a copy of this package, and every dependency but Zod. */
function installWithoutZod(dir) {
  const modules = join(dir, 'node_modules')
  mkdirSync(modules)
  for (const name of readdirSync(join(root, 'node_modules')))
    if (name !== 'zod' && !name.startsWith('.'))
      symlinkSync(join(root, 'node_modules', name), join(modules, name))
  for (const name of ['package.json', 'dist'])
    cpSync(join(root, name), join(modules, 'nuxt-openapi-composables', name), { recursive: true })
  return dir
}

const api = await startApi(drifted)

// One build, with everything turned on that is only for dev, and with server routes but no session.
const notes = {
  input: join(fixture('session'), 'openapi.yaml'),
  generators: ['useFetch', 'nuxtServer'],
}
const openapi = { input: 'openapi.yaml', validate: 'warn', mock: true, apis: { notes } }
const dir = writeTree(installWithoutZod(copyFixture('drift', tmpdir())), {
  'nuxt.config.ts': config({ openapi }),
  ...RECORD_MODULES,
  'app/pages/notes.vue': page('await useFetchNotesListNotes()', '<p />'),
  'server/routes/own.ts':
    "export default defineEventHandler((event) => useOpenApi(event, 'notes').getNews())",
  'server/mocks.ts': "export default defineApiMock({ getPet: () => 'Only in the handler' })",
  'server/auth/credentials.ts': 'throw new Error("The app has this file for itself")',
})
await runOrThrow(nuxt('build'), dir, { NUXT_OPENAPI_MOCK: '1', TEST: '1' })
const app = await serveBuild(dir, { NUXT_PUBLIC_API_BASE_URL: api.url })

const { modules, files } = searchBuild(dir)

it('builds the calls and the routes, so that the other tests look at something', () => {
  const parts = [/\/runtime\/app\/request\/run\./, /\/runtime\/server\/forward\./]
  expect([...parts.map(modules), ...[/listPets/, /getNews/].map(files)]).not.toContainEqual([])
})

it("builds neither the DevTools page nor a check, even with validate: 'warn'", async () => {
  expect([
    ...modules(DEVTOOLS),
    ...modules(CHECKS),
    ...files(/_openapi|bornAt|refuseDepartures/),
  ]).toEqual([])
  expect((await fetch(`${app.url}/_openapi/api/requests`)).status).toBe(404)
  expect(await (await fetch(`${app.url}/2`)).text()).toContain('Miso')
  expect(app.output()).not.toContain('departs')
})

it('builds none of the mock, even with the option and the variable set', () => {
  expect([
    ...modules(/\/runtime\/mock\/|openapi-mock|\/server\/mocks\./),
    ...files(/openapi-mock|runtime\/mock|faker|randexp|Only in the handler|mockU[pr]/),
  ]).toEqual([])
})

it('builds nothing of sessions or of the visitor for an app without those options', () => {
  expect([
    ...modules(/\/runtime\/(?:server|app)\/session\/|\/server\/(?:app-auth|use-visitor-api)\./),
    ...modules(/\/plugins\/session\.|\/server\/auth\/credentials\./),
    ...files(/openapi-sessions/),
  ]).toEqual([])
})

it('builds nothing for dates without that option', () => {
  expect(modules(/\/runtime\/core\/dates\./)).toEqual([])
})

it('needs Zod only once #openapi/zod is imported, and then says so', async () => {
  const script = "import { AddPetBodySchema } from '#openapi/zod'\nAddPetBodySchema.parse({})"
  writeTree(dir, { 'app/pages/notes.vue': page(script, '<p />') })
  expect(await run(nuxt('build'), dir)).toEqual({
    code: 1,
    output: expect.stringContaining('#openapi/zod needs Zod 4. Install it with'),
  })
})
