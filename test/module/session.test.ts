import { join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { run, runOrThrow, serve } from '../../scripts/processes.ts'
import { createApp, page } from '../support/app.ts'
import { visit } from '../support/browser.ts'
import { readTree } from '../support/files.ts'
import { OUTPUT_SERVER } from '../support/nuxt.ts'
import { fixture, nuxt } from '../support/paths.ts'
import { startNotesApi } from '../support/session.ts'

const notes = await startNotesApi()
const generators = ['useFetch', 'nuxtServer']
const input = join(fixture('session'), 'openapi.yaml')
const openapi = { input, generators, session: { signIn: 'login', user: 'getMe' } }
const APP_AUTH = 'export default defineServerApiAuth({ credential: () => undefined })'

it.each([
  ['Add "nuxtServer"', { openapi: { session: {} } }],
  ['needs the server routes', {}, { 'server/auth/credentials.ts': APP_AUTH }],
  ['Set the private', { openapi, runtimeConfig: { public: { apiBaseUrl: '/backend' } } }],
  ['Mount a store at "openapi-sessions"', { openapi, nitro: { preset: 'cloudflare-module' } }],
])('fails a build that could not work: %s', async (message, options, files) => {
  const { code, output } = await run(nuxt('build'), createApp(options, files))
  expect([code, output]).toEqual([1, expect.stringContaining(message)])
})

it('signs in under app.baseURL, in an app without server rendering', async () => {
  const script = `const { user, signIn } = useApiSession()
const first = user.value?.name
const { data } = useFetchListNotes()
const body = { username: 'ada', password: 'right' }`
  const dir = createApp(
    { openapi, ssr: false, app: { baseURL: '/shop/' } },
    {
      'app/app.vue': page(
        script,
        '<button @click="signIn({ body })">{{ first }} {{ data?.text }}</button>',
      ),
    },
  )
  await runOrThrow(nuxt('build'), dir)
  const app = await serve(OUTPUT_SERVER, dir, { NUXT_API_BASE_URL: notes.api.url })
  onTestFinished(app.stop)
  const tab = await visit(`${app.url}/shop/`)
  await tab.click('button')
  await tab.getByText('notes of ada').waitFor()
  await tab.reload()
  await tab.getByText('ada notes of ada').waitFor()
  expect(await tab.context().cookies()).toMatchObject([{ name: 'openapi-session', path: '/shop' }])
})

it('ships none of it to an app without these options', async () => {
  const dir = createApp(
    { openapi: { input, generators } },
    {
      'app/app.vue': page('await useFetchListNotes()', '<p />'),
      'server/routes/own.ts': 'export default defineEventHandler((e) => useOpenApi(e).getNews())',
      'server/auth/credentials.ts': 'throw new Error("the app\'s own file")',
    },
  )
  await runOrThrow(nuxt('build'), dir)
  const telltales =
    /AES-GCM|openapi-sessions|openapiSessions|serverApiAuth|useVisitorApi|app's own file/
  const scripts = Object.entries(readTree(join(dir, '.output'))).filter(([path]) =>
    /\.m?js$/.test(path),
  )
  expect(scripts.length).toBeGreaterThan(5)
  expect(scripts.flatMap(([, text]) => telltales.exec(text) ?? [])).toEqual([])
})
