import { judge, measure, ROUNDS, Samples } from './measure.ts'
import { clearCaches, createApp, GITHUB, nuxt, page } from './workspace.ts'

const [PLAIN, OVERLAID] = ['no overlay', '20 actions']

const SCHEMAS = ['repository', 'issue', 'pull-request', 'simple-user', 'label', 'milestone']
const PATHS = ['/zen', '/octocat', '/emojis', '/versions']

/** Mostly single corrections, as overlays are. Six search the paths, and one the whole document. */
const ACTIONS = [
  ...SCHEMAS.map((name) => ({
    target: `$.components.schemas['${name}'].properties.id`,
    update: { description: 'Its id', minimum: 1 },
  })),
  ...PATHS.map((path) => ({ target: `$.paths['${path}']`, remove: true })),
  { target: '$.servers[0].url', update: 'http://localhost' },
  { target: '$.components.schemas', update: { copied: {} } },
  { target: '$.components.schemas.copied', copy: '$.components.schemas.label' },
  { target: '$.paths.*.get', update: { 'x-safe': true } },
  { target: '$.paths.*.*.externalDocs', remove: true },
  { target: '$.paths.*[?@.deprecated == true]', update: { 'x-sunset': '2030-01-01' } },
  {
    target: "$.paths.*.*.parameters[?@.name == 'sort' && @.in == 'query']",
    update: { required: false },
  },
  { target: "$.paths.*[?@.operationId == 'meta/get'].summary", update: 'About the API' },
  { target: "$.paths.*.*.responses['304']", remove: true },
  { target: '$..avatar_url', remove: true },
]

/** What an overlay adds to `nuxt prepare` on GitHub's document. */
export async function overlay(): Promise<void> {
  const files = {
    ...page('', "'page'"),
    'overlay.json': {
      overlay: '1.1.0',
      info: { title: 'Corrections', version: '1' },
      actions: ACTIONS,
    },
  }
  const app = (name: string, overlays: string[]): string =>
    createApp(
      name,
      { modules: ['nuxt-openapi-composables'], openapi: { input: GITHUB, overlays } },
      files,
    )
  const apps = { [PLAIN]: app('no-overlay', []), [OVERLAID]: app('overlay', ['./overlay.json']) }

  const samples = new Samples()
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, dir] of Object.entries(apps)) {
      clearCaches(dir)
      for (const step of ['cold', 'warm']) {
        const { seconds, cpu, output } = await measure(nuxt('prepare'), dir)
        if (output.includes('overlay.json:')) throw new Error(`An action did nothing:\n${output}`)
        samples.add(name, `${step} s`, seconds)
        samples.add(name, `${step} CPU s`, cpu)
      }
    }
  }
  samples.print()
  // A warm start only hashes one more small file, so its bound is the noise between runs.
  for (const [column, target] of [
    ['cold CPU s', 1.15],
    ['warm CPU s', 1.05],
  ] as const) {
    const ratio = samples.median(OVERLAID, column) / samples.median(PLAIN, column)
    judge(`${column}, over ${PLAIN}`, ratio, 'at most', target)
  }
}
