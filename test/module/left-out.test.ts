import { join } from 'node:path'
import { expect, it } from 'vitest'
import { runOrThrow } from '../../scripts/processes.ts'
import { startApi } from '../support/api.ts'
import { page } from '../support/app.ts'
import { CHECKS, DEVTOOLS, RECORD_MODULES, searchBuild } from '../support/bundles.ts'
import { driftApp, drifted } from '../support/drift.ts'
import { writeTree } from '../support/files.ts'
import { serveBuild } from '../support/nuxt.ts'
import { fixture, nuxt } from '../support/paths.ts'

const api = await startApi(drifted)

// One build, with everything turned on that is only for dev, and with server routes but no session.
const notes = {
  input: join(fixture('session'), 'openapi.yaml'),
  generators: ['useFetch', 'nuxtServer'],
}
const dir = writeTree(
  driftApp({ openapi: { input: 'openapi.yaml', validate: 'warn', mock: true, apis: { notes } } }),
  {
    ...RECORD_MODULES,
    'app/pages/notes.vue': page('await useFetchNotesListNotes()', '<p />'),
    'server/routes/own.ts':
      "export default defineEventHandler((event) => useOpenApi(event, 'notes').getNews())",
    'server/mocks.ts': "export default defineApiMock({ getPet: () => 'Only in the handler' })",
    'server/auth/credentials.ts': 'throw new Error("The app has this file for itself")',
  },
)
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
