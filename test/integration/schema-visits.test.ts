import { countVisits } from '../support/visits.ts'
import { describe, expect, it } from 'vitest'
import { SHAPES } from '../../scripts/shapes.ts'
import { holds, satisfiable, takeThrough } from '../support/graphs.ts'

// Counting turns V8's optimiser off for the whole process, so no other test is in this file.

describe.each(Object.entries(SHAPES))('%s', (name, { make }) => {
  const sharesBase = name === 'unions of allOf'

  it('takes at most 6 times the visits at 4 times the size', async () => {
    // The mock nests at most 250 levels.
    const base = name === 'unions of objects' ? 30 : 100
    const [small, large] = [
      await takeThrough(make(base), countVisits),
      await takeThrough(make(base * 4), countVisits),
    ]
    for (const [step, visits] of Object.entries(large.visits)) {
      expect(small.visits[step], step).toBeGreaterThan(0)
      // To find resources, each of those unions lists the fields of all below it, up to a limit.
      const most = sharesBase && ['generate', 'mock'].includes(step) ? 16 : 6
      expect(visits / small.visits[step], step).toBeLessThan(most)
    }
  })
})

describe('a made-up graph', () => {
  it('takes under 1,000 visits for each character, at 60 levels and more', () =>
    holds(satisfiable(60, 80), 10, async (document) => {
      const { visits, reply, issues } = await takeThrough(document, countVisits)
      expect([reply.status, issues]).toEqual([200, []])
      for (const [step, count] of Object.entries(visits))
        expect(count / JSON.stringify(document).length, step).toBeLessThan(1000)
    }))
})
