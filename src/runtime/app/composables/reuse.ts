import type { Reuse } from '../pipeline/call.ts'
import { freshSince, now } from '../replies/timeline.ts'
import { findOnFirstPage } from './rendered.ts'
import type { View } from './view.ts'

/** A read that is being set up may share a request of the present page, made after any write. */
export function reuseOnSetUp(view: View): Reuse {
  return {
    find: (_call, sender) => (import.meta.client ? findOnFirstPage(view, sender) : undefined),
    mayJoin: (exchange) => exchange.sentAt > freshSince(view.setUp.nuxtApp),
  }
}

/** Any later run shares only a request that is sent after it began, as when two reload at once. */
export function reuseOnRerun(view: View): Reuse {
  const began = now()
  return {
    mayJoin: (exchange) => exchange.sentAt > Math.max(began, freshSince(view.setUp.nuxtApp)),
  }
}
