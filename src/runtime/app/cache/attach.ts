import { type EffectScope, onScopeDispose } from 'vue'
import type { Rendered } from '../composables/page-record.ts'
import { recordOf } from '../composables/page-record.ts'
import type { View } from '../composables/view.ts'
import { fingerprint } from '../fingerprint.ts'
import { resolveSender } from '../hooks/sender.ts'
import type { Reply } from '../pipeline/call.ts'
import { identify } from '../pipeline/identity.ts'
import { timelineOf } from '../replies/timeline.ts'
import { addressOf } from './address.ts'
import { cacheOf } from './cache.ts'
import { lifetimesOf } from './lifetimes.ts'
import { replyBehind, replyOf, showsWholeBody } from './redraw.ts'
import { refetchWhenDue } from './refetch.ts'
import type { RenderedResults } from './reuse.ts'
import { noteSender } from './sender.ts'

/** The server's clock may be ahead of the browser's, and its page may be old. */
function receivedAt({ at }: Rendered): number {
  return Math.min(at ?? 0, Date.now())
}

/** The whole body where the payload has it, and otherwise this view's part beside the others'. */
function toReply(view: View, hydrated: Rendered, kept?: Reply): Reply {
  if (showsWholeBody(view.setUp) && (!kept || kept.rendered || view.setUp.raw))
    return { ...replyBehind(view, hydrated.result), receivedAt: receivedAt(hydrated) }
  if (kept && !kept.rendered) return kept
  const results = { ...(kept?.data as RenderedResults), [view.key]: hydrated }
  return { ...replyOf(results), rendered: true, receivedAt: receivedAt(hydrated) }
}

/** A server-rendered reply counts as sent with the headers that the browser has at hydration. */
async function keepHydrated(view: View, hydrated: Rendered): Promise<void> {
  const { nuxtApp } = view.setUp
  const { gcTime } = lifetimesOf(view.setUp)
  const isOutdated = recordOf(nuxtApp).wrote || timelineOf(nuxtApp).pageBegan
  if (gcTime === undefined || hydrated.error || hydrated.isCustomised || isOutdated) return

  const cache = cacheOf(nuxtApp)
  const list = view.toCall()
  const sender = await resolveSender(list)
  const call = (await view.pager?.pageCall(list)) ?? list
  if (cache.clearedAt || view.hydrated !== hydrated) return

  noteSender(call, sender)
  const identity = identify(call, sender)
  const reply = toReply(view, hydrated, cache.store.get(identity)?.reply)
  const addresses = [addressOf(call), addressOf(list)]
  const entry = cache.store.put({ identity, reply, addresses, gcTime, sender: fingerprint(sender) })
  cache.hold(view, [entry])
  // An edit of the kept reply must reach the view, so the two have one.
  if (showsWholeBody(view.setUp) && !reply.rendered)
    view.state.outcome!.answers = [{ call, sender, reply, data: hydrated.result }]
  cache.changed()
}

/** Brings a read with cache options under the cache, for as long as `scope` lasts. */
export function attach(view: View, scope?: EffectScope): void {
  const cache = cacheOf(view.setUp.nuxtApp)
  if (view.hydrated) keepHydrated(view, view.hydrated).catch(console.error)
  if (!view.isRead) return
  scope?.run(() => {
    refetchWhenDue(view)
    onScopeDispose(() => cache.hold(view, []))
  })
}
