import { isPlainObject, type Values } from '../../core/values.ts'
import { asWritten, type Schema } from '../../core/schema.ts'
import { membersOf, numberAmong, type Shape, stated } from '../../core/schemas/index.ts'
import { Impasse, type Source, type Spot } from './spot.ts'

/** How many members of a `oneOf` are tried for a value that fits no other. */
const ATTEMPTS = 24
/** A retry makes all the unions inside it again, so their number can double at each level. */
const MAX_NESTED_RETRIES = 100
/** Below this, the members that end soonest come first, or a tree of them might never end. */
const MAX_BRANCHING_DEPTH = 4
const MAX_DEPTH_OF_MARK = 3

/** How many objects and unions a member requires inside it. */
function growthOf(source: Source, member: Schema): number {
  const required = [...membersOf(source.shapeOf([member])).values()].filter((it) => it.required)
  const shapes = required.map(({ schemas }) => source.shapeOf(schemas))
  const isNested = ({ type, unions }: Shape): boolean => type === 'object' || unions.length > 0
  return [source.shapeOf([member]), ...shapes].filter(isNested).length
}

/** In a random order. For a given value, the members that it fits best come first. */
function orderMembers(source: Source, members: Schema[], { given, fills, trail }: Spot): Schema[] {
  const number = given === undefined && numberAmong({ anyOf: members })
  if (number) return [number]
  const shuffled = source.faker.helpers.shuffle(members)
  if (given === undefined) {
    if (!source.isFull && trail.length <= MAX_BRANCHING_DEPTH) return shuffled
    const growths = new Map(members.map((member) => [member, growthOf(source, member)]))
    return shuffled.sort((a, b) => growths.get(a)! - growths.get(b)!)
  }
  const keys = isPlainObject(given) ? Object.keys(given) : []
  const distanceOf = (member: Schema): number => {
    const named = membersOf(source.shapeOf([member]))
    const faults = source.issuesOf(member, given, 'response')
    const isOtherKind = faults.some(({ path }) => !path)
    const contradicted = faults.filter(({ path }) => keys.includes(path))
    const lost = keys.filter((key) => !named.has(key))
    const lacking = fills ? 0 : faults.length
    return Number(isOtherKind) * 1e6 + contradicted.length * 1e3 + lost.length + lacking
  }
  const ranked = shuffled.map((member) => ({ member, distance: distanceOf(member) }))
  return ranked.sort((a, b) => a.distance - b.distance).map(({ member }) => member)
}

/** The value with a `null` in a property that only the rival describes, and allows none in. */
function marked(
  source: Source,
  value: unknown,
  own: Schema[],
  rival: Schema[],
  depth = 0,
): Values | undefined {
  if (!isPlainObject(value) || depth > MAX_DEPTH_OF_MARK) return undefined
  const ownShape = source.shapeOf(own)
  const ownMembers = membersOf(ownShape)
  const rivalMembers = [...membersOf(source.shapeOf(rival))]
  const isOpen = !stated(ownShape, 'additional').length
  const foreign = rivalMembers.find(
    ([name, { schemas }]) =>
      !ownMembers.has(name) && !(name in value) && !source.fits(schemas, null),
  )
  if (foreign && isOpen) return { ...value, [foreign[0]]: null }

  for (const [name, { schemas }] of rivalMembers) {
    const ownSchemas = ownMembers.get(name)?.schemas
    const inner = ownSchemas && marked(source, value[name], ownSchemas, schemas, depth + 1)
    if (inner) return { ...value, [name]: inner }
  }
}

/**
 * The value in a form that fits no other member, if there is one. JSON Schema does not heed a
 * discriminator, so members that differ only by optional properties all fit a plain value.
 */
function setApart(source: Source, value: unknown, member: Schema, union: Schema): unknown {
  let apart = value
  for (const rival of union.anyOf!.filter((other) => other !== member).map(asWritten)) {
    if (!source.fitsLoosely(rival, apart)) continue
    apart = marked(source, apart, [member], [rival])
    if (!apart) return undefined
  }
  return apart === value || source.fitsLoosely(member, apart) ? apart : undefined
}

/**
 * A value for one member of a union. If every try fits several members of a `oneOf`, the first is
 * returned, which the types accept too.
 */
export function makeOneOf(
  source: Source,
  union: Schema,
  spot: Spot,
  makeAs: (member: Schema, spot: Spot) => unknown,
): unknown {
  const members = orderMembers(source, union.anyOf!, spot)
  // What a visitor has sent is never swapped for something else.
  const keepsGiven = spot.given !== undefined && !spot.fills && !spot.prefersExamples
  const ambiguous: unknown[] = []
  let impasse = new Impasse(spot, 'it has no alternative')
  const { retries } = source
  let hadRetries = false
  // The second round leaves out what is optional, which may be what fits another member.
  for (const at of [spot, { ...spot, given: {}, fills: false }]) {
    for (const [index, member] of members.entries()) {
      if (ambiguous.length && index >= ATTEMPTS) break
      if (hadRetries && ++retries.nested > MAX_NESTED_RETRIES)
        return ambiguous.length ? ambiguous[0] : impasse
      if (index || at !== spot) retries.all++
      const earlier = retries.all
      const value = makeAs(member, at)
      hadRetries = retries.all > earlier
      if (value instanceof Impasse) {
        impasse = value
        continue
      }
      const apart = union.exclusive ? setApart(source, value, member, union) : value
      if (apart !== undefined) return apart
      if (keepsGiven) return value
      ambiguous.push(value)
    }
    if (!ambiguous.length) return impasse
  }
  return ambiguous[0]
}
