import { globSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { judge, measure, ROUNDS, Samples } from './measure.ts'
import { bin, clearCaches, createApp, GITHUB, nuxt, page } from './workspace.ts'

const BASE = 'http://127.0.0.1:9'
const PATH = "{ path: { owner: 'a', repo: 'b' } }"
const [BARE, OURS, RIVAL] = ['bare Nuxt', 'ours', 'nuxt-open-fetch']

/** The same page, with one call, in each module's own way. */
function createApps(): Record<string, string> {
  const call = (code: string): Record<string, string> =>
    page(`const { data } = await ${code}`, 'data?.full_name')
  return {
    [BARE]: createApp('bare', {}, call(`useFetch<{ full_name: string }>('${BASE}/repos/a/b')`)),
    [OURS]: createApp(
      'ours',
      {
        modules: ['nuxt-openapi-composables'],
        openapi: { input: GITHUB },
        runtimeConfig: { public: { apiBaseUrl: BASE } },
      },
      call(`useFetchReposGet(${PATH})`),
    ),
    [RIVAL]: createApp(
      'open-fetch',
      {
        modules: ['nuxt-open-fetch'],
        openFetch: { clients: { github: { schema: GITHUB, baseURL: BASE } } },
      },
      call(`useGithub('/repos/{owner}/{repo}', ${PATH})`),
    ),
    'nuxt-api-party': createApp(
      'api-party',
      {
        modules: ['nuxt-api-party'],
        apiParty: { endpoints: { github: { url: BASE, schema: GITHUB } } },
      },
      call(`useGithubData('/repos/{owner}/{repo}', ${PATH})`),
    ),
    '@hey-api/nuxt': createApp(
      'hey-api',
      { modules: ['@hey-api/nuxt'], heyApi: { config: { input: GITHUB } } },
      call(`reposGet({ composable: 'useFetch', baseURL: '${BASE}', ...${PATH} })`),
    ),
  }
}

function clientKilobytes(dir: string): number {
  return (
    globSync(join(dir, '.output/public/**/*.js')).reduce(
      (sum, file) => sum + gzipSync(readFileSync(file)).length,
      0,
    ) / 1000
  )
}

/** Prepare, type check and build on GitHub's document. The apps take turns, so that a slow spell hits them all. */
export async function tooling(): Promise<void> {
  const apps = Object.entries(createApps()).filter(
    ([name]) => !process.env.QUICK || [BARE, OURS, RIVAL].includes(name),
  )
  const samples = new Samples()
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, dir] of apps) {
      clearCaches(dir)
      const cold = await measure(nuxt('prepare'), dir)
      samples.add(name, 'cold prepare s', cold.seconds)
      samples.add(name, 'peak MB', cold.megabytes)
      samples.add(name, 'warm prepare s', (await measure(nuxt('prepare'), dir)).seconds)
      // A peer's own type errors are not this benchmark's concern, and ours would be.
      const check = bin('vue-tsc/bin/vue-tsc.js', '-b', '--noEmit')
      const start = performance.now()
      await measure(check, dir).catch((error) =>
        [BARE, OURS, RIVAL].includes(name)
          ? Promise.reject(error)
          : console.log(`${name} has type errors.`),
      )
      samples.add(name, 'vue-tsc s', (performance.now() - start) / 1000)

      rmSync(join(dir, '.output'), { recursive: true, force: true })
      samples.add(name, 'build s', (await measure(nuxt('build'), dir)).seconds)
      clearCaches(dir)
      samples.add(name, 'cold build s', (await measure(nuxt('build'), dir)).seconds)
      samples.add(name, 'JS kB', clientKilobytes(dir))
    }
  }
  samples.print()

  const added = (name: string, column: string): number =>
    samples.median(name, column) - samples.median(BARE, column)
  for (const [column, target] of [
    ['cold prepare s', 0.8],
    ['warm prepare s', 0.5],
    ['build s', 0.4],
    ['cold build s', 0.4],
  ] as const) {
    judge(
      `${column} added, over ${RIVAL}`,
      added(OURS, column) / added(RIVAL, column),
      'at most',
      target,
    )
  }
  for (const [column, target] of [
    ['vue-tsc s', 1.25],
    ['peak MB', 1.5],
  ] as const) {
    judge(
      `${column}, over ${RIVAL}`,
      samples.median(OURS, column) / samples.median(RIVAL, column),
      'at most',
      target,
    )
  }
  judge('JS kB added', added(OURS, 'JS kB'), 'at most', 5)
}
