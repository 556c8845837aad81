import { expect, it } from 'vitest'
import { runOrThrow } from '../../scripts/processes.ts'
import { reply, startApi } from '../support/api.ts'
import { createApp, page } from '../support/app.ts'
import { visit } from '../support/browser.ts'
import { serveBuild } from '../support/nuxt.ts'
import { nuxt } from '../support/paths.ts'

const api = await startApi(() => ({ name: `Reply ${api.requests.length}` }))

const TRACER = `import { tracingChannel } from 'node:diagnostics_channel'
export default defineNitroPlugin(() => {
  tracingChannel('nuxt.data').start.subscribe(({ key }) => console.log('Traced', key))
})`

// It has no pages, and its root holds the same read as the component that comes and goes.
const dir = createApp(
  { tracingChannel: true, experimental: { defaults: { useFetch: { retry: 3 } } } },
  {
    'server/plugins/tracer.ts': TRACER,
    'app/components/PetName.vue': page(
      'const { data } = useFetchGetPet({ id: 1 })',
      '<p>{{ data?.name }}</p>',
    ),
    'app/app.vue': page(
      `const shows = ref(true)
      await useFetchGetPet({ id: 1 })
      const calls = [useFetchGetToy, useAsyncDataGetToy].map((use, id) => use({ id }, { immediate: false }))
      if (import.meta.client) window.loadToys = async () => { for (const call of calls) await call.execute() }`,
      '<button @click="shows = !shows">Toggle</button><PetName v-if="shows" />',
    ),
  },
)
await runOrThrow(nuxt('build'), dir)
const app = await serveBuild(dir, { NUXT_PUBLIC_API_BASE_URL: api.url })

it('asks anew when an app without pages mounts a component again', async () => {
  const tab = await visit(app.url)
  expect(await tab.textContent('p')).toBe('Reply 1')
  for (const text of ['Reply 2', 'Reply 3']) {
    await tab.click('button')
    await tab.click('button')
    await expect.poll(() => tab.textContent('p')).toBe(text)
  }
})

it("follows useFetch's defaults in useFetchX alone", async () => {
  const tab = await visit(app.url)
  api.answer = () => reply(503, {})
  await tab.evaluate(() => window.loadToys())
  const times = (id) => api.lines.filter((line) => line === `GET /toys/${id}`).length
  expect([0, 1].map(times)).toEqual([4, 2])
})

it("shows in Nuxt's tracing channel", async () => {
  await fetch(app.url)
  await expect.poll(app.output).toContain('Traced useFetchGetPet')
})
