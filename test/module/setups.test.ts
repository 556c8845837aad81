import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { runOrThrow, serve } from '../../scripts/processes.ts'
import { startApi } from '../support/api.ts'
import { config, createApp, page, PETS } from '../support/app.ts'
import { visit } from '../support/browser.ts'
import { scratch } from '../support/files.ts'
import { OUTPUT_SERVER } from '../support/nuxt.ts'
import { fixture, nuxt } from '../support/paths.ts'
import { startNotesApi } from '../support/session.ts'

const api = await startApi(({ path }) => ({ name: `Pet at ${path}` }))
const notesApi = await startNotesApi()

it('works from a layer, under app.baseURL, with and without server routes', async () => {
  const dir = scratch({
    'nuxt.config.ts': config({ modules: [], extends: ['./base'], app: { baseURL: '/shop/' } }),
    'base/nuxt.config.ts': config({
      openapi: {
        input: './pets.json',
        apis: { via: { input: './pets.json', generators: ['useFetch', 'nuxtServer'] } },
      },
    }),
    'base/pets.json': PETS,
    'base/app/composables/useApiHeaders.ts':
      'export const useApiHeaders = () => ({ "x-layer": "yes" })',
    'app/app.vue': page(
      'const id = ref(1)\nconst calls = await Promise.all([useFetchGetPet({ id }), useFetchViaGetPet({ id })])',
      '<button @click="id++">{{ calls.map(({ data }) => data.value?.name).join() }}</button>',
    ),
  })
  await runOrThrow(nuxt('build'), dir)
  const app = await serve(OUTPUT_SERVER, dir, {
    NUXT_PUBLIC_API_BASE_URL: api.url,
    NUXT_VIA_API_BASE_URL: `${api.url}/via`,
  })
  onTestFinished(app.stop)
  const tab = await visit(`${app.url}/shop/`)
  expect(tab.html).toContain('Pet at /pets/1,Pet at /via/pets/1')
  await tab.click('button')
  await tab.getByText('Pet at /pets/2,Pet at /via/pets/2').waitFor()
  expect([
    api.requests.length,
    api.requests.find(({ path }) => path === '/pets/2').headers['x-layer'],
    tab.problems,
  ]).toEqual([4, 'yes', []])
})

describe('with ssr: false, under app.baseURL', () => {
  const notes = {
    input: join(fixture('session'), 'openapi.yaml'),
    generators: ['useFetch', 'nuxtServer'],
    session: { signIn: 'login', user: 'getMe' },
  }
  const dir = createApp(
    {
      ssr: false,
      app: { baseURL: '/shop/' },
      openapi: { ...notes, apis: { pets: { input: 'openapi.json', autoImport: false } } },
    },
    {
      'app/pages/pet.vue': page(
        `import { useAsyncDataPetsGetPetRaw } from '#openapi/pets'
        const { data } = await useAsyncDataPetsGetPetRaw({ id: 1 })
        const auto = typeof useFetchPetsGetPet`,
        '{{ data.data.name }} {{ auto }}',
      ),
      'app/pages/index.vue': page(
        `const { user, signIn } = useApiSession()
        const first = user.value?.name
        const { data } = useFetchListNotes()
        const body = { username: 'ada', password: 'right' }`,
        '<button @click="signIn({ body })">{{ first }} {{ data?.text }}</button>',
      ),
    },
  )
  let app
  beforeAll(async () => {
    await runOrThrow(nuxt('build'), dir)
    const env = { NUXT_API_BASE_URL: notesApi.api.url, NUXT_PUBLIC_PETS_API_BASE_URL: api.url }
    app = await serve(OUTPUT_SERVER, dir, env)
  })
  afterAll(() => app?.stop())

  it('works without auto-imports', async () => {
    const tab = await visit(`${app.url}/shop/pet`)
    await tab.getByText('Pet at /pets/1 undefined').waitFor()
    expect([api.lines, tab.problems]).toEqual([['GET /pets/1'], []])
  })

  it('signs in, and knows the visitor before a page is set up', async () => {
    const tab = await visit(`${app.url}/shop/`)
    await tab.click('button')
    await tab.getByText('notes of ada').waitFor()
    await tab.reload()
    await tab.getByText('ada notes of ada').waitFor()
    expect(await tab.context().cookies()).toMatchObject([
      { name: 'openapi-session', path: '/shop' },
    ])
  })
})
