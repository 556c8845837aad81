import type { NuxtApp } from '#app'
import { useId } from 'vue'
import type { RequestParts } from '../../core/operation.ts'
import { isSecret, type Values } from '../../core/values.ts'
import { fillPath } from '../../core/url.ts'
import { fingerprint, hash } from '../fingerprint.ts'
import { perApp } from '../per-app.ts'
import { isWrite } from '../request/call.ts'
import { pagePath, recordOf } from './payload.ts'
import { isHydrating, type SetUp } from './set-up.ts'

/** Options that shape a result and cannot be written into a key. */
const PRIVATE_OPTIONS = [
  'transform',
  'onRequest',
  'onResponse',
  '$fetch',
  'baseURL',
  'headers',
  'querySerializer',
  'bodySerializer',
  'parseResponse',
]

function hasPrivateValues({ headers, cookies, query }: RequestParts): boolean {
  return Object.keys({ ...headers, ...cookies }).length > 0 || Object.keys(query).some(isSecret)
}

/** Whether a key that is made of the request's values would not tell this call from others. */
export function isPrivate(setUp: SetUp, parts: RequestParts): boolean {
  const { options } = setUp
  return (
    isWrite(setUp) ||
    options.paginated === 'infinite' ||
    hasPrivateValues(parts) ||
    PRIVATE_OPTIONS.some((option) => option in options)
  )
}

function suffix(values: Values, write: (text: string) => string = String): string {
  const text = fingerprint(values)
  return text === '{}' ? '' : `-${write(text)}`
}

/** `name-/path-{query}`, then a hash of what else shapes the result, then a private call's id. */
export function buildKey(setUp: SetUp, parts: RequestParts, page: unknown, id = ''): string {
  const { name, operation, options } = setUp
  if (isWrite(setUp)) return name + id
  const query = Object.entries(parts.query).filter(([name]) => !isSecret(name))
  const shaping = {
    as: options.responseType,
    body: parts.body,
    page,
    pick: options.pick,
    // Private values may differ between server and browser, so the id takes their place.
    // The key has none if they only appeared after the call's set-up.
    sent: !id && hasPrivateValues(parts) ? parts : undefined,
  }
  const path = fillPath(operation, parts.path, true)
  return `${name}-${path}${suffix(Object.fromEntries(query))}${suffix(shaping, hash)}${id}`
}

interface Ids {
  /** The numbers that live calls have, by place. None below `lowest` is free. */
  places: Map<string, { taken: Set<number>; lowest: number }>
  /** How many calls have been set up in each async boundary of the first page. */
  counts: Map<string, number>
}

const idsOf: (nuxtApp: NuxtApp) => Ids = /* @__PURE__ */ perApp(() => ({
  places: new Map(),
  counts: new Map(),
}))

function takeNumber(nuxtApp: NuxtApp, place: string, wanted?: number): string {
  const { places } = idsOf(nuxtApp)
  const numbers = places.get(place) ?? { taken: new Set<number>(), lowest: 1 }
  while (numbers.taken.has(numbers.lowest)) numbers.lowest++
  const number = wanted && !numbers.taken.has(wanted) ? wanted : numbers.lowest
  numbers.taken.add(number)
  places.set(place, numbers)
  return `~${place}~${number}`
}

function splitId(id: string): [place: string, number: number] {
  const [, place, number] = id.split('~')
  return [place!, Number(number)]
}

export function releaseId(nuxtApp: NuxtApp, id: string): void {
  const [place, number] = splitId(id)
  const { places } = idsOf(nuxtApp)
  const numbers = places.get(place)
  if (!numbers?.taken.delete(number)) return
  numbers.lowest = Math.min(numbers.lowest, number)
  if (!numbers.taken.size) places.delete(place)
}

/**
 * Tells two instances of a component apart, since each one's `transform` may read its own props.
 */
function describeInstance({ component }: SetUp): string {
  const props = Object.entries(component?.props ?? {})
  const plainProps = props.filter(([, value]) => Object(value) !== value)
  return pagePath() + fingerprint([component?.vnode.key, plainProps])
}

/**
 * The same on server and browser, even where async components are set up in another order.
 * A Vue id is the name of an async boundary, in which the order is fixed, and a counter. That
 * counter is replaced, since a call that only the browser makes would shift it.
 */
function positionOf({ nuxtApp }: SetUp, source: string, boundary: string): string {
  const { counts } = idsOf(nuxtApp)
  const name = hash(source + boundary)
  counts.set(name, (counts.get(name) ?? 0) + 1)
  return `${name}~${counts.get(name)}`
}

/**
 * Gives a call an id that is the same on every visit to its page: its place in the source, and the
 * lowest number that no live call there has. Functions such as `transform` cannot be compared, so
 * this id is all that tells such calls apart.
 */
export function claimId(setUp: SetUp, parts: RequestParts, isPrivate: boolean): string {
  const { nuxtApp, component, site } = setUp
  const source = buildKey(setUp, parts, undefined, '~') + site
  if (!isPrivate) return takeNumber(nuxtApp, hash(source))

  const boundary = component ? useId().replace(/\d+$/, '') : ''
  const position = (import.meta.server || isHydrating(setUp)) && positionOf(setUp, source, boundary)
  const { ids } = recordOf(nuxtApp)
  if (position && ids[position]) return takeNumber(nuxtApp, ...splitId(ids[position]))
  const id = takeNumber(nuxtApp, hash(source + describeInstance(setUp)))
  if (import.meta.server) ids[position as string] = id
  return id
}
