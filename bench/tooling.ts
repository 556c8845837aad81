import { weigh } from './bytes.ts'
import { judge, measure, ROUNDS, Samples } from './measure.ts'
import { clearCaches, createApp, GITHUB, nuxt, page, startUpstream, VUE_TSC } from './workspace.ts'

const PATH = "{ path: { owner: 'a', repo: 'b' } }"
const [BARE, OURS, RIVAL] = ['bare Nuxt', 'ours', 'nuxt-open-fetch']
const COMPARED = [BARE, OURS, RIVAL]

/** Ours over the rival's, of the time added to bare Nuxt's. */
const ADDED_TARGETS = {
  'cold prepare s': 0.4,
  'warm prepare s': 0.35,
  'build s': 0.4,
  'cold build s': 0.3,
}
const WHOLE_TARGETS = { 'vue-tsc s': 1, 'peak MB': 0.9 }

/** The same page, with one call, in each module's own way. */
function createApps(api: string): Record<string, string> {
  const call = (code: string): Record<string, string> =>
    page(`const { data } = await ${code}`, 'data?.full_name')
  return {
    [BARE]: createApp('bare', {}, call(`useFetch<{ full_name: string }>('${api}/repos/a/b')`)),
    [OURS]: createApp(
      'ours',
      {
        modules: ['nuxt-openapi-composables'],
        openapi: { input: GITHUB },
        runtimeConfig: { public: { apiBaseUrl: api } },
      },
      call(`useFetchReposGet(${PATH})`),
    ),
    [RIVAL]: createApp(
      'open-fetch',
      {
        modules: ['nuxt-open-fetch'],
        openFetch: { clients: { github: { schema: GITHUB, baseURL: api } } },
      },
      call(`useGithub('/repos/{owner}/{repo}', ${PATH})`),
    ),
    'nuxt-api-party': createApp(
      'api-party',
      {
        modules: ['nuxt-api-party'],
        apiParty: { endpoints: { github: { url: api, schema: GITHUB } } },
      },
      call(`useGithubData('/repos/{owner}/{repo}', ${PATH})`),
    ),
    '@hey-api/nuxt': createApp(
      'hey-api',
      { modules: ['@hey-api/nuxt'], heyApi: { config: { input: GITHUB } } },
      call(`reposGet({ composable: 'useFetch', baseURL: '${api}', ...${PATH} })`),
    ),
  }
}

async function measureApp(name: string, dir: string, samples: Samples): Promise<void> {
  clearCaches(dir)
  const cold = await measure(nuxt('prepare'), dir)
  samples.add(name, 'cold prepare s', cold.seconds)
  samples.add(name, 'peak MB', cold.megabytes)
  samples.add(name, 'warm prepare s', (await measure(nuxt('prepare'), dir)).seconds)
  // A peer's own type errors are not this benchmark's concern, and ours would be.
  const start = performance.now()
  await measure(VUE_TSC, dir).catch((error) =>
    COMPARED.includes(name) ? Promise.reject(error) : console.log(`${name} has type errors.`),
  )
  samples.add(name, 'vue-tsc s', (performance.now() - start) / 1000)

  samples.add(name, 'build s', (await measure(nuxt('build'), dir)).seconds)
  clearCaches(dir)
  samples.add(name, 'cold build s', (await measure(nuxt('build'), dir)).seconds)
}

function judgeRatios(samples: Samples): void {
  const added = (name: string, column: string): number =>
    samples.median(name, column) - samples.median(BARE, column)
  for (const [column, target] of Object.entries(ADDED_TARGETS)) {
    const ratio = added(OURS, column) / added(RIVAL, column)
    judge(`${column} added, over ${RIVAL}`, ratio, 'at most', target)
  }
  for (const [column, target] of Object.entries(WHOLE_TARGETS)) {
    const ratio = samples.median(OURS, column) / samples.median(RIVAL, column)
    judge(`${column}, over ${RIVAL}`, ratio, 'at most', target)
  }
}

/** Prepare, type check and build on GitHub's document. */
export async function tooling(): Promise<void> {
  const upstream = await startUpstream()
  const apps = Object.entries(createApps(upstream.url)).filter(
    ([name]) => !process.env.QUICK || COMPARED.includes(name),
  )
  const samples = new Samples()
  try {
    // The apps take turns, so that a slow spell hits them all.
    for (let round = 0; round < ROUNDS; round++)
      for (const [name, dir] of apps) await measureApp(name, dir, samples)
    for (const [name, dir] of apps) samples.add(name, 'JS kB', (await weigh(dir)).loaded)
  } finally {
    await upstream.stop()
  }
  samples.print()
  judgeRatios(samples)
}
