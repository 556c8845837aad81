import { expect, it, onTestFinished } from 'vitest'
import { runOrThrow, serve } from '../../scripts/processes.ts'
import { startApi } from '../support/api.ts'
import { createApp, page, PETS } from '../support/app.ts'
import { visit } from '../support/browser.ts'
import { bundledModules, RECORD_MODULES } from '../support/bundles.ts'
import { integer, returning } from '../support/documents.ts'
import { OUTPUT_SERVER } from '../support/nuxt.ts'
import { nuxt } from '../support/paths.ts'

const api = await startApi(() => [])

const document = structuredClone(PETS)
Object.assign(
  document.paths['/toys/{id}'].get,
  returning({ items: { ...integer, format: 'int64' } }),
)

const MODULES = {
  int64: /\/runtime\/core\/int64\/json\./,
  multipart: /\/runtime\/core\/multipart\./,
  minimatch: /\/node_modules\/minimatch\//,
  zod: /\/node_modules\/zod\//,
  filters: /\/runtime\/app\/url\/filters\./,
  devWarnings: /\/runtime\/(?:app\/dev\/|core\/suggest\.)/,
}

/** A generated module serves several operations, so the document's names tell which parts are kept. */
const NAMES = ['getPet', 'getToy', 'petOnlyField', 'toyOnlyField', 'petOnlyChoice', 'toyOnlyChoice']

const CALLS = {
  plain: ['useFetchGetPet({ id: 1 })', ['getPet']],
  paged: ['useFetchGetToy({ id: 1 }, { paginated: true })', ['getToy', 'int64']],
  cached: ["useFetchGetPet({ id: 1 }, { staleTime: 1, invalidate: 'list*' })", ['getPet']],
  filtered: ["useApiFilters($fetchGetPet, ['view'])", ['getPet', 'filters', 'petOnlyChoice']],
  connector: ['usePetsConnector()', ['getPet', 'zod', 'petOnlyField']],
}

it('gives a page only the code that its call needs', async () => {
  const pages = Object.entries(CALLS).map(([name, [call]]) => [
    `app/pages/${name}.vue`,
    page(call, '<p />'),
  ])
  const dir = createApp(
    { openapi: { generators: ['useFetch', 'useAsyncData', 'connectors'], int64: 'string' } },
    { ...Object.fromEntries(pages), ...RECORD_MODULES, 'openapi.json': document },
  )
  await runOrThrow(nuxt('build'), dir)
  const app = await serve(OUTPUT_SERVER, dir, { NUXT_PUBLIC_API_BASE_URL: api.url })
  onTestFinished(app.stop)

  for (const [name, [call, expected]] of Object.entries(CALLS)) {
    const tab = await visit(`${app.url}/${name}`)
    await tab.waitForLoadState('networkidle')
    const scripts = await tab.evaluate(() =>
      performance
        .getEntriesByType('resource')
        .map(({ name }) => name)
        .filter((url) => url.endsWith('.js')),
    )
    const modules = bundledModules(dir, (chunk) => scripts.includes(`${app.url}/${chunk}`))
    const code = (await Promise.all(scripts.map(async (url) => (await fetch(url)).text()))).join()
    const found = [
      ...Object.keys(MODULES).filter((name) => modules.some((id) => MODULES[name].test(id))),
      ...NAMES.filter((name) => code.includes(name)),
    ]
    expect(new Set(found), call).toEqual(new Set(expected))
  }
})
