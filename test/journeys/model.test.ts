import { array, assert, asyncProperty, boolean, constantFrom, integer, record } from 'fast-check'
import { expect, it } from 'vitest'
import { runOrThrow } from '../../scripts/processes.ts'
import { reply, startApi } from '../support/api.ts'
import { visit } from '../support/browser.ts'
import { serveBuild } from '../support/nuxt.ts'
import { fixture, nuxt } from '../support/paths.ts'

/** Each write that succeeds leaves a mark on its pet, and the marks count its version. */
let marks
const api = await startApi(({ method, path, headers, text }) => {
  const id = Number(path.split('/')[2])
  const { mark, fails } = method === 'PUT' ? JSON.parse(text) : {}
  if (fails) return reply(403, {})
  if (mark) marks[id].push(mark)
  return { id, user: headers['x-user'], version: marks[id].length, marks: marks[id] }
})
await runOrThrow(nuxt('build'), fixture('model'))
const app = await serveBuild(fixture('model'), { NUXT_PUBLIC_API_BASE_URL: api.url })

const MOVES = ['navigate', 'changeParams', 'refresh', 'write', 'togglePanel', 'deliver', 'deliver']
const CACHING = ['writeOptimistically', 'writeOptimistically', 'toggleCachedPanel', 'prefetch']

async function play(script) {
  marks = { 1: [], 2: [] }
  const tab = await visit(app.url)
  const { onTheWay, atRest } = await tab.evaluate(
    (script) => window.useNuxtApp().$world.play(script),
    script,
  )
  await tab.close()

  for (const { name, user, data } of onTheWay) expect(data?.user ?? user, name).toBe(user)
  for (const { name, petId, user, status, data, oldest } of atRest) {
    expect({ status, id: data?.id, user: data?.user }, name).toEqual({
      status: 'success',
      id: petId,
      user,
    })
    // No edit is left over: it shows a state that the server has had.
    expect(data.marks, name).toEqual(marks[petId].slice(0, data.version))
    // The server's own reply is from the first page, at the start of time.
    for (const [measure, least] of Object.entries(oldest))
      expect(data[measure] ?? 0, `${measure} of ${name}`).toBeGreaterThanOrEqual(least)
  }
  expect(tab.problems).toEqual([])
}

it.each([
  ['one user', MOVES],
  ['users that change', [...MOVES, 'changeUser']],
  ['the cache', [...MOVES, ...CACHING, 'deliver', 'wait', 'evict', 'changeUser']],
])(
  'leaves each read with a fresh answer to its own request: %s',
  { timeout: 600_000 },
  async (_, names) => {
    const step = record({
      name: constantFrom(...names),
      index: integer({ min: 0, max: 5 }),
      petId: constantFrom(1, 2),
      fails: boolean(),
    })
    await assert(asyncProperty(array(step, { maxLength: 24, size: 'max' }), play), {
      seed: Number(process.env.SEED ?? 1),
      // Shrinking takes minutes, so it waits to be asked for.
      endOnFailure: !process.env.SHRINK,
      numRuns: Number(process.env.RUNS ?? 15),
    })
  },
)
