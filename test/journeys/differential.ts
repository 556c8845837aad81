import { array, assert, asyncProperty, boolean, constantFrom, integer, record } from 'fast-check'
import { expect } from 'vitest'

const rarely = constantFrom(false, false, false, true)

const ACTIONS = [
  ...['deliver', 'deliver', 'deliver', 'deliver', 'fail', 'changeParam', 'changeParam'],
  ...['refresh', 'refreshDeferred', 'refreshWithRecord', 'execute', 'refreshAll', 'refreshByKey'],
  ...['clear', 'clearByKey', 'assign', 'edit', 'toggleCached', 'changeSource', 'disable'],
  'remount',
]

/** Plays random options and actions on plain `useFetch` and on ours, in the tab of one app. */
export async function compareWithUseFetch(tab, { isNuxt3 }) {
  // Nuxt 3 lacks these options, which we have there too.
  const ifNuxt4 = isNuxt3 ? constantFrom(false) : rarely
  const flags = record({
    key: boolean(),
    twice: boolean(),
    lazy: rarely,
    deep: rarely,
    waits: rarely,
    browserOnly: rarely,
    defers: rarely,
    default: rarely,
    cached: rarely,
    enabled: ifNuxt4,
    unserialized: ifNuxt4,
    shape: constantFrom('none', 'pick', 'transform'),
    watch: constantFrom('params', 'source', 'off'),
  })
  const step = record({ name: constantFrom(...ACTIONS), index: integer({ min: 0, max: 1 }) })
  const script = record({ flags, steps: array(step, { maxLength: 10, size: 'max' }) })
  let count = 0

  async function compare({ flags, steps }) {
    // Nuxt 3's `clear()` ignores the default, which would break the type of `data`.
    const differs = ({ name }) => isNuxt3 && flags.default && name === 'clear'
    const script = { flags, steps: steps.filter((step) => !differs(step)) }
    const play = (isOurs) =>
      tab.evaluate((args) => window.play(...args), [isOurs, `key-${count++}`, script])
    const expected = await play(false)
    for (const [index, seen] of (await play(true)).entries())
      expect(seen, `step ${index}`).toEqual(expected[index])
  }
  await assert(asyncProperty(script, compare), {
    seed: Number(process.env.SEED ?? 1),
    endOnFailure: !process.env.SHRINK,
    numRuns: Number(process.env.RUNS ?? 50),
  })
}
