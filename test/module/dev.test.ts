import { existsSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, expect, it } from 'vitest'
import { serve } from '../../scripts/processes.ts'
import { reply, startApi } from '../support/api.ts'
import { createApp, page } from '../support/app.ts'
import { visit } from '../support/browser.ts'
import { documentOf, returning } from '../support/documents.ts'
import { writeTree } from '../support/files.ts'
import { nuxt } from '../support/paths.ts'

const api = await startApi(({ path }) => reply(200, `Answer of ${path}`, { deprecation: '@1' }))
const patiently = (read) => expect.poll(read, { timeout: 90_000, interval: 200 })

const at = (path, more) =>
  documentOf({
    [path]: { get: { operationId: 'first', ...returning({ $ref: 'parts/value.yaml' }) } },
    ...more,
  })
const dir = createApp(
  { openapi: { generators: ['useFetch', 'nuxtServer'] } },
  {
    'openapi.json': at('/old'),
    'parts/value.yaml': 'type: string',
    'app/app.vue': page('const { data } = await useFetchLater()', '<p>{{ data }}</p>'),
  },
)
const server = await serve(nuxt('dev', '--no-fork'), dir, { NUXT_API_BASE_URL: api.url })
afterAll(server.stop)
const app = { ...server, get: async (path) => (await fetch(server.url + path)).text() }

it('mends a page that was opened before its operation was in the document', async () => {
  await patiently(() => app.get('/')).toContain('useFetchLater is not defined')
  const tab = await visit(app.url)

  writeTree(dir, { 'openapi.json': at('/old', { '/later': { get: { operationId: 'later' } } }) })
  await patiently(() => app.get('/')).toContain('Answer of /later')
  // Vite reloads the tab, so a navigation of the test's own would race with it.
  await tab.waitForFunction(
    () => window.useNuxtApp?.().isHydrating === false && !window.useNuxtApp().payload.error,
  )
  expect(await tab.textContent('p')).toBe('Answer of /later')
})

it('follows the document and its files, in composables, types and routes, and survives a broken save', async () => {
  writeTree(dir, {
    'app/app.vue': page(
      'const { data, refresh } = await useFetchFirst()',
      '<button @click="refresh">{{ data }}</button>',
    ),
  })
  const types = () =>
    existsSync(join(dir, '.nuxt/openapi/types.d.ts'))
      ? readFileSync(join(dir, '.nuxt/openapi/types.d.ts'), 'utf8')
      : ''
  await patiently(() => app.get('/')).toContain('Answer of /old')
  await patiently(types).toContain('Value = string')

  writeTree(dir, { 'parts/value.yaml': 'type: boolean' })
  await patiently(types).toContain('Value = boolean')

  // As `git checkout` does.
  rmSync(join(dir, 'parts'), { recursive: true })
  await patiently(app.output).toContain('value.yaml does not exist')
  writeTree(dir, { 'parts/value.yaml': 'type: number' })
  await patiently(types).toContain('Value = number')
  writeTree(dir, { 'parts/value.yaml': 'type: string' })
  await patiently(types).toContain('Value = string')

  writeTree(dir, { 'openapi.json': at('/new', { '/added': { get: { operationId: 'second' } } }) })
  await patiently(() => app.get('/')).toContain('Answer of /new')
  expect(existsSync(join(dir, 'server/api/old.get.ts'))).toBe(false)

  writeTree(dir, {
    'app/app.vue': page('const { data } = await useFetchSecond()', '<p>{{ data }}</p>'),
  })
  await patiently(() => app.get('/')).toContain('Answer of /added')

  writeTree(dir, { 'openapi.json': '{ "openapi": ' })
  await patiently(app.output).toMatch(/not valid JSON.*The last good output is kept/)
  expect(await app.get('/')).toContain('Answer of /added')
  expect(
    (await visit(app.url)).problems.filter((problem) => /hydration|error/i.test(problem)),
  ).toEqual([])
  expect(app.output().match(/second \(GET \/added\) is deprecated/g)).toHaveLength(1)
})
