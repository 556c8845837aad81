import type { NuxtApp } from '#app'
import { perApp } from '../per-app.ts'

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
  /** The APIs that this app has written to, whose prerendered results may no longer hold. */
  writtenApis: Set<string>
}

export const timelineOf: (nuxtApp: NuxtApp) => Timeline = /* @__PURE__ */ perApp((nuxtApp) => {
  const timeline: Timeline = { pageBegan: 0, writeEnded: 0, writtenApis: new Set() }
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

/** A write that failed counts too, since the API may have applied it before the failure. */
export function endWrite(nuxtApp: NuxtApp, api: string): void {
  const timeline = timelineOf(nuxtApp)
  timeline.writeEnded = now()
  timeline.writtenApis.add(api)
}
