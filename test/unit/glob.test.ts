import { array, assert, constantFrom, property } from 'fast-check'
import { minimatch } from 'minimatch'
import { expect, it } from 'vitest'
import { loadGlobs, matchGlob } from '../../src/runtime/app/glob.ts'

const textOf = (...pieces) =>
  array(constantFrom(...pieces), { minLength: 1, maxLength: 7 }).map((all) => all.join(''))

it('matches names and stars as minimatch does, without it', () => {
  const literal = ['a', 'b', '/', '/', '.', '+', '$']
  const agrees = (text, glob) => {
    const isMatch = matchGlob(text, glob)
    if (isMatch !== undefined) expect(isMatch).toBe(minimatch(text, glob, { dot: true }))
  }
  // A path with a dot segment is never sent, and minimatch would resolve it first.
  const texts = textOf(...literal).filter((text) => !/(?:^|\/)\.\.?(?:\/|$)/.test(text))
  assert(property(texts, textOf(...literal, '*', '*', '**', '/**'), agrees), {
    seed: 1,
    numRuns: 20_000,
  })
  expect(['/pets/**', 'list*'].map((glob) => matchGlob('/pets/1', glob))).toEqual([true, false])
})

it('needs minimatch for any other glob', async () => {
  const glob = '{get,list}Pets'
  expect([loadGlobs(['list*']), matchGlob('listPets', glob)]).toEqual([undefined, undefined])
  await loadGlobs([glob])
  expect(matchGlob('listPets', glob)).toBe(true)
})
