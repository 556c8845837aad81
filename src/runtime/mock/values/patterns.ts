import type { Faker } from '@faker-js/faker'
import RandExp from 'randexp'

const ATTEMPTS = 60
/** A character of a class counts for up to 95, so this allows some 20,000 of them. */
const MAX_DRAWN = 1_000_000

/** A few members of each Unicode class, which RandExp does not know. */
function samplesOf(category: string): string {
  if (category.startsWith('N')) return '0-9'
  if (category.startsWith('Z')) return ' '
  if (category.startsWith('P')) return '.,'
  return category === 'Lu' ? 'A-Z' : 'a-z'
}

/** The pattern in the syntax that RandExp reads, with no repeat beyond `reach` over its least. */
function simplify(pattern: string, reach: number): string {
  const CLASS = /\\p\{(\w+)[^}]*\}/g
  return pattern
    .replace(/^\(\?i\)/, '')
    .replace(/\[(?:\\.|[^\]\\])*\]/g, (set) => set.replace(CLASS, (_, name) => samplesOf(name)))
    .replace(CLASS, (_, name) => `[${samplesOf(name)}]`)
    .replace(/\(\?<[!=]/g, '(?!')
    .replace(/\(\?<\w+>/g, '(')
    .replace(/\{(\d+),(\d+)\}/g, (_, min, max) => `{${min},${Math.min(+max, +min + reach)}}`)
}

function generate(faker: Faker, pattern: string, reach: number, isPlain: boolean): string {
  const generator = new RandExp(simplify(pattern, reach))
  generator.max = reach
  // Nested repeats multiply, and RandExp has no limit of its own. It draws how often each repeat
  // runs, so the sum of all draws bounds its work.
  let total = 0
  generator.randInt = (min, max) => {
    const drawn = faker.number.int({ min, max })
    total += drawn + 1
    if (total > MAX_DRAWN) throw new RangeError('The pattern asks for too long a text.')
    return drawn
  }
  // Letters and digits read better wherever any character would do.
  if (isPlain)
    generator.defaultRange = generator.defaultRange
      .clone()
      .subtract(32, 47)
      .subtract(58, 96)
      .subtract(123, 126)
  return generator.gen()
}

/** Texts that probably match. Lookarounds are not heeded, so the caller checks each. */
export function* textsMatching(
  faker: Faker,
  pattern: string,
  minLength: number,
): Generator<string> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const reach = [10, 3, 10, 1][attempt % 4]! + minLength * (attempt % 3)
    try {
      yield generate(faker, pattern, reach, attempt < 6)
    } catch (error) {
      // With nothing to offer, the caller reports the pattern and its place.
      if (error instanceof SyntaxError || error instanceof RangeError) return
      throw error
    }
  }
}
