import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { judge, measure, ROUNDS, Samples } from './measure.ts'
import { bin, clearCaches, createApp, GITHUB, nuxt } from './workspace.ts'

const STEPS = {
  add: bin('nuxt-openapi-composables/dist/cli/index.js', 'add', 'gists'),
  'cold prepare': nuxt('prepare'),
}

/** `nuxt-openapi add` on GitHub's document, beside a cold `prepare` of the same app. */
export async function screens(): Promise<void> {
  const openapi = { input: GITHUB, generators: ['useFetch', 'useAsyncData', 'connectors'] }
  const dir = createApp(
    'screens',
    { modules: ['nuxt-openapi-composables'], openapi },
    { 'app/app.vue': '<template><NuxtPage /></template>\n' },
  )
  const samples = new Samples()
  for (let round = 0; round < ROUNDS; round++) {
    for (const [step, command] of Object.entries(STEPS)) {
      clearCaches(dir)
      for (const written of ['app/pages', 'app/components'])
        rmSync(join(dir, written), { recursive: true, force: true })
      const { seconds, cpu } = await measure(command, dir)
      samples.add(step, 's', seconds)
      samples.add(step, 'CPU s', cpu)
    }
  }
  samples.print()
  for (const column of ['s', 'CPU s']) {
    const ratio = samples.median('add', column) / samples.median('cold prepare', column)
    judge(`add ${column}, over a cold prepare`, ratio, 'at most', 1)
  }
}
