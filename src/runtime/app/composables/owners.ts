import type { NuxtApp } from '#app'
import { getCurrentScope, onScopeDispose, useId } from 'vue'
import { fingerprint, hash } from '../fingerprint.ts'
import { pagePath, recordOf } from './page-record.ts'
import { perPage } from './per-page.ts'
import { isHydrating, type SetUp } from './set-up.ts'

// Functions cannot be compared, so a call with a `transform` is known by where it stands. Its
// "owner" says that, and ends its key.

const takenOn: (nuxtApp: NuxtApp) => Set<string> = /* @__PURE__ */ perPage(() => new Set())
const countsOn: (nuxtApp: NuxtApp) => Map<string, number> = /* @__PURE__ */ perPage(() => new Map())

/** How many calls on this page have asked with this name, this one included. */
export function countOnPage(nuxtApp: NuxtApp, name: string): number {
  const counts = countsOn(nuxtApp)
  const count = (counts.get(name) ?? 0) + 1
  counts.set(name, count)
  return count
}

/** What most likely makes one instance's `transform` differ from another's. */
function describeInstance({ component }: SetUp): string {
  const props = Object.entries(component?.props ?? {})
  const plainProps = props.filter(([, value]) => Object(value) !== value)
  return fingerprint([component?.vnode.key, plainProps])
}

/** The same on every visit to the page: the call's place, and the lowest number that is free. */
function chooseOwner(setUp: SetUp, request: string): string {
  const taken = takenOn(setUp.nuxtApp)
  const place = hash(request + setUp.site + pagePath() + describeInstance(setUp))
  let number = 1
  while (taken.has(`~${place}~${number}`)) number++
  return `~${place}~${number}`
}

/**
 * The same on server and browser, even where async components are set up in another order.
 * A Vue id is the name of an async boundary, in which the order is fixed, and a counter. That
 * counter is replaced, since a call that only the browser makes would shift it.
 */
function seatOf({ nuxtApp, component, site }: SetUp, request: string): string {
  const boundary = component ? useId().replace(/\d+$/, '') : ''
  const row = hash(request + site + boundary)
  return `${row}~${countOnPage(nuxtApp, row)}`
}

/** Names one call of a composable. `request` is its key without an owner. */
export function claimOwner(setUp: SetUp, request: string): string {
  const { nuxtApp } = setUp
  const seat = seatOf(setUp, request)
  const { owners } = recordOf(nuxtApp)
  const owner = (isHydrating(setUp) && owners[seat]) || chooseOwner(setUp, request)
  if (import.meta.server) owners[seat] = owner

  const taken = takenOn(nuxtApp).add(owner)
  if (import.meta.client && getCurrentScope()) onScopeDispose(() => taken.delete(owner))
  return owner
}
