import { isJson, mediaTypeRead } from './media.ts'
import type { Operation, Reviver } from './operation.ts'
import { type PlaceRule, ruleOfKey, ruleOfReply, selectVariants, type Variant } from './places.ts'
import { isContainer, mapValues } from './values.ts'

/** RFC 3339, and what servers write besides: no seconds, no zone, `+0100`, `[Europe/Paris]`. */
const DATE_TIME =
  /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d)(?::(\d\d)(?:\.(\d+))?)?(?:Z|([+-]\d\d)(?::?(\d\d))?)?(?:\[[^\]]+\])?$/i

/**
 * `new Date(text)` would take `"1"` and 30 February, and would read a time without a zone as local,
 * which differs between server and browser. Here that is UTC.
 */
export function parseDateTime(text: string): Date | undefined {
  const [, day, time, seconds = '00', fraction = '', zoneHours = '+00', zoneMinutes = '00'] =
    DATE_TIME.exec(text) ?? []
  if (!day || !new Date(day).toJSON()?.startsWith(day)) return undefined
  // A Date has no leap seconds.
  const second = seconds === '60' ? '59' : seconds
  const milliseconds = fraction.padEnd(3, '0').slice(0, 3)
  const date = new Date(`${day}T${time}:${second}.${milliseconds}${zoneHours}:${zoneMinutes}`)
  return Number.isNaN(date.getTime()) ? undefined : date
}

interface Revived {
  value: unknown
  /** The dotted path of each date that is not one. Those stay as they came. */
  invalid: string[]
}

type Thunk = () => PlaceRule

/** The parts of a composition may lead to one named rule in very many ways. It is followed once. */
interface Memory {
  /** What each rule made of an object. */
  results: Map<unknown, Map<Thunk, Revived>>
  /** The rules that a copy has been through. */
  applied: Map<unknown, Thunk[]>
}

interface Walk extends Memory {
  invalid: string[]
}

function below(path: string, key: string | number): string {
  return path ? `${path}.${key}` : String(key)
}

function toDate(value: unknown, path: string, invalid: string[]): unknown {
  // Another part of an `allOf` may have been here already.
  if (value instanceof Date) return value
  const date = typeof value === 'string' && parseDateTime(value)
  if (!date) invalid.push(path)
  return date || value
}

function attempt(
  value: unknown,
  rule: PlaceRule | undefined,
  path: string,
  memory: Memory,
): Revived {
  const invalid: string[] = []
  return { value: visit(value, rule, path, { ...memory, invalid }), invalid }
}

function accept({ value, invalid }: Revived, walk: Walk): unknown {
  for (const place of invalid) walk.invalid.push(place)
  return value
}

/**
 * Applies each member that the value may belong to, and skips one that finds an invalid date. It
 * fails only if all of them do.
 */
function visitUnion(value: unknown, variants: Variant[], path: string, walk: Walk): unknown {
  const selected = selectVariants(value, variants)
  const refusals: Revived[] = []
  for (const { rule } of selected) {
    const result = attempt(value, rule, path, walk)
    if (result.invalid.length) refusals.push(result)
    else value = result.value
  }
  const [first] = refusals
  return !first || refusals.length < selected.length ? value : accept(first, walk)
}

function visitNamed(value: unknown, thunk: Thunk, path: string, walk: Walk): unknown {
  if (typeof value !== 'object') return visit(value, thunk(), path, walk)
  const { results, applied } = walk
  if (applied.get(value)?.includes(thunk)) return value
  if (!results.has(value)) results.set(value, new Map())
  const known = results.get(value)!
  if (!known.has(thunk)) {
    const result = attempt(value, thunk(), path, walk)
    known.set(thunk, result)
    if (result.value !== value)
      applied.set(result.value, [...(applied.get(result.value) ?? []), thunk])
  }
  return accept(known.get(thunk)!, walk)
}

function visit(value: unknown, rule: PlaceRule | undefined, path: string, walk: Walk): unknown {
  if (!rule || value == null) return value
  if (rule === true) return toDate(value, path, walk.invalid)
  if (typeof rule === 'function') return visitNamed(value, rule, path, walk)

  const { all, variants, positions, items } = rule
  if (all) return all.reduce<unknown>((done, part) => visit(done, part, path, walk), value)
  if (variants) return visitUnion(value, variants, path, walk)
  if (!isContainer(value)) return value
  const copy = Array.isArray(value)
    ? value.map((item, index) => visit(item, positions?.[index] ?? items, below(path, index), walk))
    : mapValues(value, (item, key) => visit(item, ruleOfKey(rule, key), below(path, key), walk))
  if (walk.applied.has(value)) walk.applied.set(copy, walk.applied.get(value)!)
  return copy
}

/** A copy of decoded JSON, with a Date wherever the rule has one. */
export function revive(value: unknown, rule: PlaceRule | undefined): Revived {
  return attempt(value, rule, '', { results: new Map(), applied: new Map() })
}

function reviveOrThrow({ id }: Operation, data: unknown, rule: PlaceRule): unknown {
  const { value, invalid } = revive(data, rule)
  if (!invalid.length) return value
  // The value is left out, since this message reaches the page and `pick` may have kept it away.
  throw new TypeError(
    `The response of ${id} has an invalid date${invalid[0] && ` at "${invalid[0]}"`}. ` +
      'Have the API send one like 2030-01-31T12:00:00Z, or remove its format from the document.',
  )
}

async function* reviveEach(
  operation: Operation,
  items: AsyncIterable<unknown>,
  rule: PlaceRule,
): AsyncGenerator<unknown> {
  for await (const item of items) yield reviveOrThrow(operation, item, rule)
}

/** Turns the date-times of a decoded reply into Dates. */
export const reviveDates: Reviver = (operation, data, response, mediaType, responseType) => {
  const rule = ruleOfReply(
    operation.dates!,
    response,
    mediaTypeRead(data, mediaType, operation.accept),
  )
  if (!rule) return data
  // A failure's status matters more than its broken body.
  if (!response.ok) return isJson(mediaType) ? revive(data, rule).value : data
  if (responseType) return responseType === 'json' ? reviveOrThrow(operation, data, rule) : data
  if (Symbol.asyncIterator in Object(data))
    return reviveEach(operation, data as AsyncIterable<unknown>, rule)
  return isJson(mediaType) ? reviveOrThrow(operation, data, rule) : data
}
