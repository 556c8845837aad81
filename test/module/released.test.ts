import { createHash } from 'node:crypto'
import { expect, it, onTestFinished } from 'vitest'
import { run, runOrThrow, serve } from '../../scripts/processes.ts'
import { startApi } from '../support/api.ts'
import { visit } from '../support/browser.ts'
import { copyFixture, readTree } from '../support/files.ts'
import { OUTPUT_SERVER } from '../support/nuxt.ts'
import { cli, nuxt } from '../support/paths.ts'

const api = await startApi(({ path, query, headers }) => {
  if (path === '/me') return { name: headers.authorization }
  const pet = { id: 1, name: `Pet ${query.page ?? path.at(-1)}`, notes: 'private' }
  return path === '/pets' ? { rows: [pet], total: 2 } : pet
})
const dir = copyFixture('released')
const asReleased = readTree(dir)

it('has the app of the first release, unedited', () => {
  const digest = createHash('sha256').update(JSON.stringify(asReleased)).digest('hex')
  expect(digest.slice(0, 16)).toBe('596ee38299565581')
})

it('builds and runs that app, and changes only the files that it generated', async () => {
  await runOrThrow(nuxt('build'), dir)
  const app = await serve(OUTPUT_SERVER, dir, { NUXT_API_BASE_URL: api.url })
  onTestFinished(app.stop)
  const tab = await visit(app.url)
  expect(tab.html).toContain('Pet 1, no notes, Pet 1, 2, 200, Bearer token')
  // Six reads on the server, and none in hydration.
  expect(api.requests).toHaveLength(6)
  expect(api.requests[0].headers).toMatchObject({
    'x-app': 'yes',
    'x-plugin': 'yes',
    'x-rule': 'yes',
  })

  for (const [button, ...lines] of [
    ['Refresh', 'GET /pets/1', 'GET /pets?status=sold'],
    ['Next', 'GET /pets?page=2&limit=1'],
    ['Add', 'GET /pets/1', 'GET /pets/2', 'POST /pets'],
    ['Create', 'POST /pets'],
    ['Call', 'GET /pets/3'],
  ]) {
    api.requests = []
    await tab.getByRole('button', { name: button }).click()
    await expect.poll(() => api.lines.toSorted()).toEqual(lines)
  }
  await tab.getByText('Page 2 has Pet 2. Write: success. SDK: 200').waitFor()
  expect(tab.problems).toEqual([])

  const now = readTree(dir)
  const changed = Object.keys(asReleased).filter((path) => now[path] !== asReleased[path])
  expect(changed.filter((path) => !/^(?:api|server\/api)\//.test(path) || !now[path])).toEqual([])
})

it('type-checks that app, and takes over its SDK', async () => {
  await runOrThrow(cli('generate', 'openapi.yaml', '-o', 'sdk'), dir)
  expect(await run(nuxt('typecheck'), dir)).toEqual({
    code: 0,
    output: expect.not.stringContaining('error'),
  })
})
