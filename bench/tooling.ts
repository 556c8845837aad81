import { weigh } from './bytes.ts'
import { ANY_STATUS, judge, measure, type Measurement, ROUNDS, Samples } from './measure.ts'
import { clearCaches, createApp, GITHUB, nuxt, page, startUpstream, VUE_TSC } from './workspace.ts'

const PATH = "{ path: { owner: 'a', repo: 'b' } }"
const [BARE, OURS, RIVAL] = ['bare Nuxt', 'ours', 'nuxt-open-fetch']
const COMPARED = [BARE, OURS, RIVAL]

/** Ours over the rival's, of the time added to bare Nuxt's. */
const ADDED_TARGETS = { 'cold prepare': 0.4, 'warm prepare': 0.35, build: 0.4, 'cold build': 0.3 }
const WHOLE_TARGETS = { 'vue-tsc s': 1, 'vue-tsc CPU s': 1, 'peak MB': 0.8 }

/** What TypeScript counts, over all of an app's projects. These are the same in every run. */
const COUNTS = ['Types', 'Instantiations', 'Symbols']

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
  async function time(step: string, command: string[], status?: number): Promise<Measurement> {
    const used = await measure(command, dir, status)
    samples.add(name, `${step} s`, used.seconds)
    samples.add(name, `${step} CPU s`, used.cpu)
    return used
  }

  clearCaches(dir)
  samples.add(name, 'peak MB', (await time('cold prepare', nuxt('prepare'))).megabytes)
  await time('warm prepare', nuxt('prepare'))
  // A peer's own type errors are not this benchmark's concern, and ours would be.
  const status = COMPARED.includes(name) ? 0 : ANY_STATUS
  const { output } = await time('vue-tsc', [...VUE_TSC, '--diagnostics'], status)
  if (output.includes('error TS')) console.log(`${name} has type errors.`)
  for (const count of COUNTS) {
    const found = [...output.matchAll(new RegExp(`^${count}: +(\\d+)`, 'gm'))]
    samples.add(
      name,
      count,
      found.reduce((sum, [, number]) => sum + Number(number), 0),
    )
  }

  await time('build', nuxt('build'))
  clearCaches(dir)
  await time('cold build', nuxt('build'))
}

function judgeRatios(samples: Samples): void {
  const added = (name: string, column: string): number =>
    samples.median(name, column) - samples.median(BARE, column)
  for (const [step, target] of Object.entries(ADDED_TARGETS)) {
    for (const column of [`${step} s`, `${step} CPU s`]) {
      const ratio = added(OURS, column) / added(RIVAL, column)
      judge(`${column} added, over ${RIVAL}`, ratio, 'at most', target)
    }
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
