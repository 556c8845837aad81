import { fitsPattern } from '../../core/bounds.ts'
import { isPlainObject, type Values } from '../../core/values.ts'
import type { Schema } from '../../core/schema.ts'
import { type Member, membersOf, type Shape, stated } from '../../core/schemas/index.ts'
import { Impasse, isDeep, type Source, type Spot, toSnake } from './spot.ts'

/** Below this, an optional object or list is left out. */
const MAX_OPTIONAL_DEPTH = 5
const ATTEMPTS_AT_KEYS = 20

interface Draft {
  source: Source
  shape: Shape
  spot: Spot
  members: Map<string, Member>
  entries: Map<string, unknown>
}

function spotOf({ shape, spot }: Draft, key: string, given?: unknown): Spot {
  const owner = shape.name ? toSnake(shape.name) : spot.name
  return { ...spot, place: `${spot.place}.${key}`, name: toSnake(key), owner, given }
}

function isWanted({ source, spot }: Draft, inner: Shape): boolean {
  if (isPlainObject(spot.given) && !spot.fills) return false
  const isLarge = inner.type === 'object' || inner.type === 'array' || inner.unions.length > 0
  return !isLarge || (!source.isFull && spot.trail.length < MAX_OPTIONAL_DEPTH)
}

function addNamed(draft: Draft, given: Values | undefined): Impasse | undefined {
  const { source, members, entries } = draft
  for (const [name, { schemas, required }] of members) {
    const inner = source.shapeOf(schemas)
    if (stated(inner, 'writeOnly').length) continue
    let kept = given && Object.hasOwn(given, name) ? given[name] : undefined
    if (kept === null && !source.fits(schemas, null)) {
      if (!required) continue
      // The nearest to "none" that a required value has.
      kept = ['', 0].find((blank) => source.fits(schemas, blank))
    }
    if (kept === undefined && !required && !isWanted(draft, inner)) continue

    const value = source.make(schemas, spotOf(draft, name, kept))
    if (!(value instanceof Impasse)) entries.set(name, value)
    else if (required) return value
  }
}

/** What a property that is not named must be, or nothing if there may be none of that name. */
function schemasOfOther({ shape, source }: Draft, key: string): Schema[] | undefined {
  if (!source.fits(stated(shape, 'keys'), key)) return undefined
  const schemas: Schema[] = []
  for (const { additional, patterns } of shape.parts) {
    const matching = patterns?.filter(({ pattern }) => fitsPattern(key, pattern))
    if (additional === false || matching?.length === 0) return undefined
    schemas.push(...(matching?.map(({ schema }) => schema) ?? (additional ? [additional] : [])))
  }
  return schemas
}

function addOther(draft: Draft, key: string, given?: unknown): void {
  const schemas = !draft.members.has(key) && schemasOfOther(draft, key)
  if (!schemas) return
  const value = draft.source.make(schemas, spotOf(draft, key, given))
  if (!(value instanceof Impasse)) draft.entries.set(key, value)
}

function addMadeUpKeys(draft: Draft, size: number): void {
  const { source, shape, entries } = draft
  const pattern = stated(shape, 'patterns')[0]?.[0]?.pattern
  const keySchemas: Schema[] = [{ type: 'string', pattern }, ...stated(shape, 'keys')]
  for (let attempt = 0; entries.size < size && attempt < size + ATTEMPTS_AT_KEYS; attempt++) {
    const key = source.make(keySchemas, spotOf(draft, 'key'))
    if (key instanceof Impasse) return
    addOther(draft, String(key))
  }
}

export function makeObject(source: Source, shape: Shape, spot: Spot): unknown {
  const members = membersOf(shape)
  const entries = new Map<string, unknown>()
  const draft = { source, shape, spot, members, entries }
  const given = isPlainObject(spot.given) ? spot.given : undefined
  const impasse = addNamed(draft, given)
  if (impasse) return impasse

  const isMap = stated(shape, 'additional').some(Boolean)
  if (given && (isMap || !members.size))
    for (const [key, value] of Object.entries(given)) addOther(draft, key, value)

  const min = Math.max(0, ...stated(shape, 'minProperties'))
  const max = Math.min(...stated(shape, 'maxProperties'))
  if (entries.size < min && given) addNamed({ ...draft, spot: { ...spot, fills: true } }, given)
  const showsEntries = isMap && !members.size && !given && !source.isFull && !isDeep(spot)
  addMadeUpKeys(draft, Math.max(min, showsEntries ? 2 : 0))
  for (const key of entries.size > max ? [...entries.keys()].reverse() : [])
    if (entries.size > max && !members.get(key)?.required) entries.delete(key)

  if (entries.size >= min && entries.size <= max) return Object.fromEntries(entries)
  return new Impasse(spot, 'its properties do not fit its minProperties and maxProperties')
}
