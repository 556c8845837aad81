import { globSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { chromium } from 'playwright-core'
import { chromiumOptions } from '../scripts/chromium.ts'
import { runOrThrow, serve } from '../scripts/processes.ts'
import { judge } from './measure.ts'
import { createApp, nuxt, page, PET_DOCUMENT, startUpstream } from './workspace.ts'

interface Kilobytes {
  /** The scripts that Chromium downloads for the page. */
  loaded: number
  /** Every script of the build, with those that would load on demand. */
  built: number
}

/** The paths of the scripts that a page has asked for once the network is quiet. */
async function scriptsLoadedBy(url: string): Promise<Set<string>> {
  const browser = await chromium.launch(await chromiumOptions())
  try {
    const tab = await browser.newPage()
    const paths = new Set<string>()
    tab.on('request', (request) => paths.add(new URL(request.url()).pathname))
    await tab.goto(url, { waitUntil: 'networkidle' })
    await tab.getByText('Biscuit').waitFor()
    return new Set([...paths].filter((path) => path.endsWith('.js')))
  } finally {
    await browser.close()
  }
}

/** The gzipped size of a built app's JavaScript. */
export async function weigh(dir: string): Promise<Kilobytes> {
  const publicDir = join(dir, '.output/public')
  const sum = (paths: Iterable<string>): number =>
    [...paths].reduce(
      (total, path) => total + gzipSync(readFileSync(join(publicDir, path))).length / 1000,
      0,
    )
  const server = await serve([process.execPath, '.output/server/index.mjs'], dir)
  try {
    const loaded = sum(await scriptsLoadedBy(server.url))
    return { loaded, built: sum(globSync('**/*.js', { cwd: publicDir })) }
  } finally {
    await server.stop()
  }
}

const COLADA_PLUGIN = `import { hydrateQueryCache, PiniaColada, serializeQueryCache, useQueryCache } from '@pinia/colada'
import { createPinia } from 'pinia'

export default defineNuxtPlugin(({ vueApp, hooks }) => {
  const pinia = createPinia()
  const state = useState('queries')
  vueApp.use(pinia).use(PiniaColada)
  const cache = useQueryCache(pinia)
  if (import.meta.server) hooks.hook('app:rendered', () => void (state.value = serializeQueryCache(cache)))
  else hydrateQueryCache(cache, state.value)
})`

const VUE_QUERY_PLUGIN = `import { dehydrate, hydrate, QueryClient, VueQueryPlugin } from '@tanstack/vue-query'

export default defineNuxtPlugin(({ vueApp, hooks }) => {
  const queryClient = new QueryClient()
  const state = useState('queries')
  vueApp.use(VueQueryPlugin, { queryClient })
  if (import.meta.server) hooks.hook('app:rendered', () => void (state.value = dehydrate(queryClient)))
  else hydrate(queryClient, state.value)
})`

/** With a title, as real pages have. Else Nuxt's code for heads would count against some apps. */
const titledPage = (...lines: string[]): Record<string, string> =>
  page(["useHead({ title: 'Pet' })", ...lines].join('\n'), 'data')

/** One server-rendered read, without a cache and with each of three. */
function createApps(api: string): Record<string, string> {
  const read = `() => $fetch('${api}/pets/1')`
  const plain = (name: string, plugin: string, ...lines: string[]): string =>
    createApp(
      `bytes-${name}`,
      {},
      {
        ...(plugin && { 'app/plugins/queries.ts': plugin }),
        ...titledPage(...lines),
      },
    )
  const ours = (name: string, ...lines: string[]): string =>
    createApp(
      `bytes-${name}`,
      { modules: ['nuxt-openapi-composables'], runtimeConfig: { public: { apiBaseUrl: api } } },
      { 'openapi.json': PET_DOCUMENT, ...titledPage(...lines) },
    )
  const routed = (name: string, filters: string): string =>
    ours(
      name,
      filters,
      'const { data } = await useFetchGetPet({ path: { id: 1 }, query: filters })',
    )
  return {
    useFetch: plain('use-fetch', '', `const { data } = await useFetch('${api}/pets/1')`),
    ours: ours('ours', 'const { data } = await useFetchGetPet({ id: 1 })'),
    'ours, with everything': ours(
      'everything',
      'const { data } = await useFetchGetPet({ id: 1 }, { staleTime: 60_000, onSuccess: console.log })',
      "const list = useFetchGetPet({ id: 1 }, { paginated: true, immediate: false, invalidate: 'get*' })",
      "provide('more', [list, useApiCache(), refreshApiData])",
    ),
    'ours, in a route': routed(
      'route',
      'const filters = reactive({ q: useRoute().query.q as string })',
    ),
    'ours, with filters': routed('filters', "const filters = useApiFilters($fetchGetPet, ['q'])"),
    $fetch: plain('fetch', '', "const data = useState('pet')", `data.value ??= await (${read})()`),
    'Pinia Colada': plain(
      'colada',
      COLADA_PLUGIN,
      "import { useQuery } from '@pinia/colada'",
      `const { data } = useQuery({ key: ['pet'], query: ${read} })`,
    ),
    'TanStack Query': plain(
      'vue-query',
      VUE_QUERY_PLUGIN,
      "import { useQuery } from '@tanstack/vue-query'",
      `const { data, suspense } = useQuery({ queryKey: ['pet'], queryFn: ${read} })`,
      'await suspense()',
    ),
  }
}

export async function bytes(): Promise<void> {
  const upstream = await startUpstream()
  const sizes: Record<string, Kilobytes> = {}
  try {
    for (const [name, dir] of Object.entries(createApps(upstream.url))) {
      await runOrThrow(nuxt('build'), dir)
      sizes[name] = await weigh(dir)
    }
  } finally {
    await upstream.stop()
  }
  const added = (name: string, over: string): number => sizes[name]!.loaded - sizes[over]!.loaded
  for (const [name, { loaded, built }] of Object.entries(sizes))
    console.log(`${name}: ${loaded.toFixed(2)} kB loaded, of ${built.toFixed(2)} built`)

  for (const library of ['Pinia Colada', 'TanStack Query'])
    console.log(`${library} adds ${added(library, '$fetch').toFixed(2)} kB`)
  judge(
    'kB that useApiFilters adds',
    added('ours, with filters', 'ours, in a route'),
    'at most',
    1.5,
  )
  judge('kB that one call adds', added('ours', 'useFetch'), 'at most', 14)
  judge(
    'kB that callbacks, pagination and caching add',
    added('ours, with everything', 'useFetch'),
    'at most',
    14,
  )
}
