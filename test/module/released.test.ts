import { createHash } from 'node:crypto'
import { expect, it, onTestFinished } from 'vitest'
import { run, runOrThrow, serve } from '../../scripts/processes.ts'
import { startApi } from '../support/api.ts'
import { visit } from '../support/browser.ts'
import { copyFixture, readTree, writeTree } from '../support/files.ts'
import { OUTPUT_SERVER } from '../support/nuxt.ts'
import { cli, nuxt } from '../support/paths.ts'

const api = await startApi(({ path, query, headers }) => {
  if (path === '/me') return { name: headers.authorization }
  const pet = { id: 1, name: `Pet ${query.page ?? path.at(-1)}`, notes: 'private' }
  return path === '/pets' ? { rows: [pet], total: 2 } : pet
})
const dir = copyFixture('released')
const asReleased = readTree(dir)

const secondDir = copyFixture('released-2')
const secondAsReleased = readTree(secondDir)

for (const each of [dir, secondDir])
  writeTree(each, { '.nuxtrc': 'sourcemap=false\nnitro.externals.trace=false' })

it('has the apps of both releases, unedited', () => {
  const digests = [asReleased, secondAsReleased].map((files) =>
    createHash('sha256').update(JSON.stringify(files)).digest('hex').slice(0, 16),
  )
  expect(digests).toEqual(['596ee38299565581', 'c9e30a58c6ecbe13'])
})

/** The files that a build has changed or removed, other than generated ones that are still there. */
function damagedFiles(dir, before) {
  const now = readTree(dir)
  const changed = Object.keys(before).filter((path) => now[path] !== before[path])
  return changed.filter((path) => !/^(?:api|server\/api)\//.test(path) || !now[path])
}

it('builds and runs the first, and changes only the files that it generated', async () => {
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

  expect(damagedFiles(dir, asReleased)).toEqual([])
})

it('builds and runs the second, on its mock', async () => {
  await runOrThrow(nuxt('build'), secondDir)
  const app = await serve(OUTPUT_SERVER, secondDir)
  onTestFinished(app.stop)
  const tab = await visit(app.url)
  expect(tab.html).toMatch(/success: Pet 1 by key Pet 1, born 2020.*2 of 3 rows/)
  const sent = []
  tab.on('request', (request) => {
    const path = request.url().split('/mock/default')[1]
    if (path) sent.push(`${request.method()} ${path}`)
  })

  const list = 'GET /pets?page=1&limit=2'
  for (const [button, text, ...lines] of [
    ['Prefetch', 'Pet 1', 'GET /pets/2'],
    ['Second', 'success: Pet 2'],
    ['First', 'success: Pet 1 by key Pet 1'],
    ['Set', 'success: Set by key Set'],
    ['Refresh', 'success: Pet 1', 'GET /pets/1'],
    ['Rename', /success: Pet 1.*Showed Taken, got 409/s, 'GET /pets/1', 'PUT /pets/1'],
    ['Clear', 'idle:'],
    ['Switch', /success: Pet 1.*2 of 3/s, 'GET /pets/1', list],
    ['Libraries', 'Colada has Pet 3. TanStack has 2 of 3.', 'GET /pets/3', list],
    ['Call', 'SDK 200, sold, false', 'GET /pets'],
  ]) {
    sent.length = 0
    await tab.getByRole('button', { name: button }).click()
    await expect.poll(() => sent.toSorted(), { message: button }).toEqual(lines)
    await expect.poll(() => tab.textContent('main'), { message: button }).toMatch(text)
  }
  expect([tab.problems, damagedFiles(secondDir, secondAsReleased)]).toEqual([[], []])
})

it.each([
  ['first', dir],
  ['second', secondDir],
])('type-checks the %s, and takes over its SDK', async (_, dir) => {
  await runOrThrow(cli('generate', 'openapi.yaml', '-o', 'sdk'), dir)
  expect(await run(nuxt('typecheck'), dir)).toEqual({
    code: 0,
    output: expect.not.stringContaining('error'),
  })
})
