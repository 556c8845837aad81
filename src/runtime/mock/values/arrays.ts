import { canonical } from '../../core/bounds.ts'
import { requiredPositions, type Schema } from '../../core/schema.ts'
import { type Shape, stated } from '../../core/schemas/index.ts'
import { Impasse, isDeep, type Source, type Spot } from './spot.ts'

const ATTEMPTS_TO_DIFFER = 50

function schemasAt({ parts }: Shape, index: number): Schema[] {
  const never: Schema = { type: 'never' }
  return parts.flatMap(
    ({ prefixItems, items }) => prefixItems?.[index] ?? items ?? (prefixItems ? never : []),
  )
}

/** Lists get shorter with depth, or a value would grow exponentially. */
function usualLength({ faker, isFull }: Source, spot: Spot): number {
  const { trail } = spot
  if (trail.length <= 1) return 3
  if (isFull || isDeep(spot)) return 0
  return trail.length <= 3 ? faker.number.int({ min: 2, max: 3 }) : 1
}

export function makeArray(source: Source, shape: Shape, spot: Spot): unknown {
  const min = Math.max(...stated(shape, 'minItems'), ...shape.parts.map(requiredPositions), 0)
  const max = Math.min(...stated(shape, 'maxItems'))
  if (min > max) return new Impasse(spot, 'its minItems is above its maxItems')
  const given = Array.isArray(spot.given) ? spot.given : undefined
  const positions = stated(shape, 'prefixItems')[0]?.length
  const wanted = Math.min(
    max,
    Math.max(min, given?.length ?? positions ?? usualLength(source, spot)),
  )
  const isSet = stated(shape, 'uniqueItems').length > 0

  const items: unknown[] = []
  const seen = new Set<string>()
  for (let index = 0, repeats = 0; items.length < wanted; index++) {
    if (given && index >= given.length && items.length >= min) break
    const item = source.make(schemasAt(shape, items.length), {
      ...spot,
      place: `${spot.place}[${items.length}]`,
      given: given?.[index],
      // An example would make every item the same.
      prefersExamples: spot.prefersExamples && (index === 0 || !!given),
    })
    if (item instanceof Impasse) return items.length < min ? item : items

    const isKept = !isSet && (given || typeof item === 'object')
    const key = isKept ? undefined : canonical(item)
    const isRepeat = key !== undefined && seen.has(key)
    if (isRepeat && !given && items.length >= min) break
    if (isRepeat && isSet) {
      if (++repeats < ATTEMPTS_TO_DIFFER + min * 10) continue
      return new Impasse(spot, `there are not ${min} items that differ`)
    }
    if (key !== undefined) seen.add(key)
    items.push(item)
  }
  return items
}
