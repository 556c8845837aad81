import { type Shape, stated } from '../../core/schemas/index.ts'
import { textsMatching } from './patterns.ts'
import type { Source, Spot } from './spot.ts'
import { suitedText } from './words.ts'

const MAX_LENGTH = 1_000_000

/** Some patterns take exponential time to refuse a sentence. */
const MAX_TRIED_ON_PATTERN = 24

/** Texts for a string, best first. The caller takes the first that fits. */
export function* textsFor(source: Source, shape: Shape, spot: Spot): Generator<string> {
  const { faker } = source
  const min = Math.max(0, ...stated(shape, 'minLength'))
  const max = Math.min(...stated(shape, 'maxLength'))
  if (min > Math.min(max, MAX_LENGTH)) return
  const [format] = stated(shape, 'format')
  const patterns = stated(shape, 'pattern')

  const suited = suitedText(source, spot, format)
  const isSafe = format || !patterns.length || (suited ?? '').length <= MAX_TRIED_ON_PATTERN
  if (suited !== undefined && isSafe) yield suited
  yield* shape.examples.filter((example) => typeof example === 'string')

  for (const pattern of patterns) {
    for (const text of textsMatching(faker, pattern, min)) {
      if (text) yield text
      // A pattern that is not anchored at its end allows more.
      if (text.length < min) yield text.padEnd(min, text.at(-1) ?? 'a')
    }
  }

  const words = format || patterns.length ? faker.word.noun() : (suited ?? faker.word.words(2))
  yield words
    .slice(0, max)
    .trimEnd()
    .padEnd(min, faker.string.alpha({ length: 8, casing: 'lower' }))
  // For a format whose usual value is too short or too long.
  if (suited) yield suited.padStart(min, 'a')
  if (suited) yield suited.padEnd(min, 'a')
  yield* [suited?.replace(/\.\d+Z$/, 'Z') ?? 'a', 'https://example.com', 'a@example.com', '']
}
