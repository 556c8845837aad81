import type { NuxtApp } from '#app'
import { toList } from '../../core/values.ts'
import { perApp } from '../per-app.ts'
import type { Call } from '../pipeline/call.ts'

/** A place in the order of events. A clock cannot tell which of two came first. */
export type Moment = number

let latest: Moment = 0

export function now(): Moment {
  return ++latest
}

/** The events of one app that make earlier replies too old to pass on. */
export interface Timeline {
  /** When the navigation to the present page began. It is 0 on the first page. */
  pageBegan: Moment
  writeEnded: Moment
  hasScopeChanged?: boolean
  /** When a write last changed an API's data, by the API's name. */
  changedApis: Map<string, Moment>
  /** The same for what `invalidate` and `refreshApiData` named, by glob. */
  changedSelectors: Map<string, Moment>
}

export const timelineOf: (nuxtApp: NuxtApp) => Timeline = /* @__PURE__ */ perApp((nuxtApp) => {
  const timeline: Timeline = {
    pageBegan: 0,
    writeEnded: 0,
    changedApis: new Map(),
    changedSelectors: new Map(),
  }
  if (import.meta.client) {
    // This comes before route middleware. The router's first navigation only finds the first page.
    nuxtApp.hook('page:loading:start', () => {
      if (!nuxtApp.isHydrating) timeline.pageBegan = now()
    })
  }
  return timeline
})

/** A request that was sent after this was sent for the present page, and after every write. */
export function freshSince(nuxtApp: NuxtApp): Moment {
  const { pageBegan, writeEnded } = timelineOf(nuxtApp)
  return Math.max(pageBegan, writeEnded)
}

export function markChanged(nuxtApp: NuxtApp, globs: readonly string[]): void {
  for (const glob of globs) timelineOf(nuxtApp).changedSelectors.set(glob, now())
}

/** A write with a 5xx or no answer may have been applied, so only a 4xx leaves the cache fresh. */
export function endWrite({ nuxtApp, operation, options }: Call, status: number): void {
  const timeline = timelineOf(nuxtApp)
  timeline.writeEnded = now()
  if (status >= 400 && status < 500) return
  if (options.invalidate) markChanged(nuxtApp, toList(options.invalidate))
  else timeline.changedApis.set(operation.api.name, now())
}
