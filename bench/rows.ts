import { chromium } from 'playwright-core'
import { chromiumOptions } from '../scripts/chromium.ts'
import { runOrThrow, serve } from '../scripts/processes.ts'
import { judge, ROUNDS, Samples } from './measure.ts'
import { createApp, nuxt, PET_DOCUMENT, startUpstream } from './workspace.ts'

const CALLS = {
  ours: 'useFetchGetPet({ id: 1 })',
  useFetch: "useFetch('/backend/pets/1', { dedupe: 'defer' })",
}

const row = (call: string): string =>
  `<script setup>\nconst { data } = ${call}\n</script>\n<template><p>{{ data?.name }}</p></template>`

/** `mountRows` gives the ms until every row shows the reply and has been unmounted again. */
const APP = `<script setup>
import Ours from './Ours.vue'
import UseFetch from './UseFetch.vue'

const [count, Row] = [ref(0), shallowRef()]
if (import.meta.client)
  window.mountRows = async (name, wanted) => {
    const start = performance.now()
    Row.value = name === 'ours' ? Ours : UseFetch
    count.value = wanted
    do await new Promise((resolve) => setTimeout(resolve))
    while (document.querySelector('main').textContent.length < wanted * 'Biscuit'.length)
    count.value = 0
    await nextTick()
    return performance.now() - start
  }
</script>
<template><main hidden><component :is="Row" v-for="key in count" :key /></main></template>`

/** Components that all make the same read, mounted in the browser. */
export async function rows(): Promise<void> {
  const upstream = await startUpstream()
  const dir = createApp(
    'rows',
    {
      modules: ['nuxt-openapi-composables'],
      runtimeConfig: { public: { apiBaseUrl: '/backend' } },
      routeRules: { '/backend/**': { proxy: `${upstream.url}/**` } },
    },
    {
      'openapi.json': PET_DOCUMENT,
      'app/app.vue': APP,
      'app/Ours.vue': row(CALLS.ours),
      'app/UseFetch.vue': row(CALLS.useFetch),
    },
  )
  const samples = new Samples()
  const stops: (() => Promise<unknown>)[] = [upstream.stop]
  try {
    await runOrThrow(nuxt('build'), dir)
    const app = await serve([process.execPath, '.output/server/index.mjs'], dir)
    const browser = await chromium.launch(await chromiumOptions())
    stops.push(app.stop, () => browser.close())
    for (let round = 0; round < ROUNDS; round++)
      for (const count of [1000, 5000, 10_000])
        for (const name of Object.keys(CALLS)) {
          const tab = await browser.newPage()
          await tab.goto(app.url, { waitUntil: 'networkidle' })
          samples.add(name, `${count} rows`, await tab.evaluate(`mountRows('${name}', ${count})`))
          await tab.close()
        }
  } finally {
    await Promise.all(stops.map((stop) => stop()))
  }
  samples.print()
  const ms = (name: string, count: number): number => samples.median(name, `${count} rows`)
  judge('5,000 rows, over useFetch', ms('ours', 5000) / ms('useFetch', 5000), 'at most', 3)
  judge('10,000 rows over 1,000', ms('ours', 10_000) / ms('ours', 1000), 'at most', 12)
}
