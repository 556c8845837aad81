import { expect, it, onTestFinished } from 'vitest'
import { runOrThrow, serve } from '../../scripts/processes.ts'
import { startApi } from '../support/api.ts'
import { createApp, page, PETS } from '../support/app.ts'
import { visit } from '../support/browser.ts'
import { integer, returning } from '../support/documents.ts'
import { OUTPUT_SERVER } from '../support/nuxt.ts'
import { nuxt } from '../support/paths.ts'

const api = await startApi(() => [])

const document = structuredClone(PETS)
Object.assign(
  document.paths['/toys/{id}'].get,
  returning({ items: { ...integer, format: 'int64' } }),
)

const TELLTALES = {
  getPet: /getPet/,
  getToy: /getToy/,
  int64: /(?:\\d){16}/,
  multipart: /Content-Disposition/,
  minimatch: /globstar/i,
  zod: /ZodObject/,
  petSchema: /petOnlyField/,
  toySchema: /toyOnlyField/,
  filters: /has no filter/,
  petFilter: /petOnlyChoice/,
  toyFilter: /toyOnlyChoice/,
  devWarnings: /Did you mean|is deprecated\./,
}

const CALLS = {
  plain: ['useFetchGetPet({ id: 1 })', ['getPet']],
  paged: ['useFetchGetToy({ id: 1 }, { paginated: true })', ['getToy', 'int64']],
  cached: ["useFetchGetPet({ id: 1 }, { staleTime: 1, invalidate: 'list*' })", ['getPet']],
  filtered: ["useApiFilters($fetchGetPet, ['view'])", ['getPet', 'filters', 'petFilter']],
  connector: ['usePetsConnector()', ['getPet', 'zod', 'petSchema']],
}

it('gives a page only the code that its call needs', async () => {
  const pages = Object.entries(CALLS).map(([name, [call]]) => [
    `app/pages/${name}.vue`,
    page(call, '<p />'),
  ])
  const dir = createApp(
    { openapi: { generators: ['useFetch', 'useAsyncData', 'connectors'], int64: 'string' } },
    { ...Object.fromEntries(pages), 'openapi.json': document },
  )
  await runOrThrow(nuxt('build'), dir)
  const app = await serve(OUTPUT_SERVER, dir, { NUXT_PUBLIC_API_BASE_URL: api.url })
  onTestFinished(app.stop)

  for (const [name, [call, expected]] of Object.entries(CALLS)) {
    const tab = await visit(`${app.url}/${name}`)
    await tab.waitForLoadState('networkidle')
    const code = await tab.evaluate(async () => {
      const scripts = performance
        .getEntriesByType('resource')
        .filter(({ name }) => name.endsWith('.js'))
      return (await Promise.all(scripts.map(async ({ name }) => (await fetch(name)).text()))).join()
    })
    expect(
      Object.keys(TELLTALES).filter((name) => TELLTALES[name].test(code)),
      call,
    ).toEqual(expected)
  }
})
