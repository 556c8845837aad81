import { type Shape, stated } from '../../core/schemas/index.ts'
import type { Source, Spot } from './spot.ts'
import { dateFor } from './words.ts'

type Range = [min: number, max: number]

const RANGES = Object.entries<Range>({
  'price|amount|cost|balance|fee|euros|dollars': [5, 500],
  age: [1, 60],
  year: [2000, 2025],
  month: [1, 12],
  day: [1, 28],
  'lat|latitude': [-60, 70],
  'lon|lng|longitude': [-180, 180],
  'rating|stars|priority|level|version': [1, 5],
  'percent|percentage|progress|score': [0, 100],
  'quantity|qty|discount': [1, 20],
  port: [1024, 9999],
  'width|height': [100, 1200],
}).map(([words, range]) => ({ pattern: new RegExp(`(?:^|_)(?:${words})$`), range }))

/** Frameworks with one type of number declare these as `number` too. */
const WHOLE = /(?:^|_)(?:ids?|count|index|number|pages?|size|age|year|quantity|port|at)$/

const ATTEMPTS = 20

function suitedRange(source: Source, spot: Spot): Range | undefined {
  if (/(?:^|_)ids?$/.test(spot.name)) return [1, Math.max(source.count, 1)]
  if (/_at$|timestamp$/.test(spot.name)) {
    const seconds = Math.floor(dateFor(source, spot).getTime() / 1000)
    return [seconds, seconds]
  }
  return RANGES.find(({ pattern }) => pattern.test(spot.name))?.range
}

/** The wanted range, cut to the allowed one or else moved to its nearer end. */
function within([low, high]: Range, [min, max]: Range): Range {
  const width = high - low
  if (low >= max) return [Math.max(min, max - width), max]
  if (high <= min) return [min, Math.min(max, min + width)]
  return [Math.max(low, min), Math.min(high, max)]
}

/** Numbers, best first. The caller takes the first that fits. */
export function* numbersFor(source: Source, shape: Shape, spot: Spot): Generator<number> {
  const min = Math.max(...stated(shape, 'minimum'), ...stated(shape, 'exclusiveMinimum'))
  const max = Math.min(...stated(shape, 'maximum'), ...stated(shape, 'exclusiveMaximum'))
  if (min > max) return
  const suited = suitedRange(source, spot)
  if (!suited) yield* shape.examples.filter((example) => typeof example === 'number')

  const [low, high] = within(suited ?? [1, 100], [min, max])
  const steps = stated(shape, 'multipleOf')
  const usualStep = shape.type === 'integer' || WHOLE.test(spot.name) ? 1 : 0.01
  const step = steps.length ? steps.reduce((a, b) => a * b) : usualStep
  // The 15 digits drop what binary fractions add, as in 0.1 * 3.
  const times = (factor: number): number =>
    Number.isInteger(step) ? factor * step + 0 : Number((factor * step).toPrecision(15))
  // Validators that divide plainly refuse 0.07 as a multiple of 0.01, so those come last.
  const dividesEvenly = (value: number): boolean =>
    steps.every((by) => Number.isInteger(value / by))

  const drawn: number[] = []
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const value = times(Math.round((low + source.faker.number.float() * (high - low)) / step))
    if (dividesEvenly(value)) yield value
    else drawn.push(value)
  }
  yield* drawn
  for (let offset = 0; offset < ATTEMPTS; offset++) {
    yield times(Math.ceil(low / step) + offset)
    yield times(Math.floor(high / step) - offset)
  }
  yield* [(low + high) / 2, ...steps, 0]
}
