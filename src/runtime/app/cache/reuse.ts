import { lend, type Outcome } from '../composables/outcome.ts'
import { toStandIn } from '../composables/rendered.ts'
import type { View } from '../composables/view.ts'
import { warnAboutRequestIds } from '../dev/warnings.ts'
import type { Call, Reply, Reuse } from '../pipeline/call.ts'
import { anySignal } from '../pipeline/deadline.ts'
import type { Sender } from '../pipeline/identity.ts'
import { runRequest } from '../pipeline/request.ts'
import { exchangesOf } from '../replies/exchanges.ts'
import { type Moment, now } from '../replies/timeline.ts'
import { cacheOf } from './cache.ts'
import { checkOptions, lifetimesOf } from './lifetimes.ts'
import { redrawn } from './redraw.ts'
import { noteSender } from './sender.ts'
import { isOld, outdatedAt } from './staleness.ts'

export type RenderedResults = Record<string, Outcome>

/** The newest reply to a request: a kept one, or one that a mounted read holds. */
function newestReply({ nuxtApp }: Call, identity: string): Reply | undefined {
  const { store, clearedAt } = cacheOf(nuxtApp)
  const kept = store.get(identity)?.reply
  const held = exchangesOf(nuxtApp).get(identity)?.reply
  const isHeldNewer = held && !held.isCustomised && held.sentAt! > (kept?.sentAt ?? clearedAt)
  return isHeldNewer ? held : kept
}

/** A reply as this call can use it. The payload may have carried too little of it for that. */
function fit(reply: Reply, view?: View): Reply | undefined {
  if (reply.rendered) {
    const rendered = view && (reply.data as RenderedResults)[view.key]
    return rendered && toStandIn(rendered)
  }
  const needsResponse = view?.setUp.raw || view?.pager
  return needsResponse && reply.lacksResponse ? undefined : reply
}

async function preview(
  view: View,
  call: Call,
  sender: Sender,
  reply: Reply,
  page: Outcome['page'],
): Promise<void> {
  const answers = [{ call, sender, reply, data: undefined }]
  const outcome = reply.rendered
    ? lend(reply.data as Outcome)
    : await redrawn(cacheOf(call.nuxtApp), view, { answers, page })
  if (!call.signal?.aborted) view.state.preview(outcome)
}

/** Serves a call from the cache, and otherwise as `fallback` says. */
function cachedReuse(fallback: Reuse, view?: View): Reuse {
  let joinsAfter: Moment | undefined

  async function find(call: Call, sender: Sender, identity: string): Promise<Reply | undefined> {
    checkOptions(call)
    noteSender(call, sender)
    const { store, clearedAt } = cacheOf(call.nuxtApp)
    const { staleTime, gcTime } = lifetimesOf(call)
    if (import.meta.dev && staleTime) warnAboutRequestIds(sender)
    const outdated = await outdatedAt(call)
    if (staleTime) joinsAfter = Math.max(outdated, clearedAt)

    const newest = gcTime === undefined ? undefined : newestReply(call, identity)
    // A reply that is only old may show while the new one loads. One from before a write may not.
    const reply = newest && newest.sentAt! >= outdated ? fit(newest, view) : undefined
    if (!reply) return staleTime ? undefined : fallback.find?.(call, sender, identity)

    const entry = store.get(identity)
    if (view && entry) cacheOf(call.nuxtApp).hold(view, [entry])
    if (!isOld(newest!, staleTime)) return reply
    // A page of a list cannot show without its numbers.
    if (view && (!view.pager || entry?.page || reply.rendered))
      await preview(view, call, sender, reply, entry?.page)
  }

  return {
    find,
    // A request under way is younger than any `staleTime`, whichever page it was sent for.
    mayJoin: (exchange) =>
      joinsAfter === undefined
        ? fallback.mayJoin(exchange)
        : !exchange.reply && exchange.sentAt > joinsAfter,
  }
}

/** For a view with cache options. Without `mayBeCached`, the run is a refresh and always asks. */
export function reuseFor(view: View, fallback: Reuse, mayBeCached: boolean): Reuse {
  cacheOf(view.setUp.nuxtApp)
  return mayBeCached
    ? cachedReuse(fallback, view)
    : { ...fallback, find: (call) => void checkOptions(call) }
}

/** What `$fetchX` does with cache options. */
export async function fetchCached(call: Call): Promise<unknown> {
  const cache = cacheOf(call.nuxtApp)
  checkOptions(call)
  // A stream is read after this has returned, and by one reader.
  if (call.operation.stream || call.options.responseType === 'stream')
    return (await runRequest(call)).data

  const began = now()
  const reading = new AbortController()
  try {
    const answer = await runRequest({
      ...call,
      reuse: cachedReuse({ mayJoin: ({ sentAt }) => sentAt > began }),
      signal: anySignal(reading.signal, call.signal),
    })
    cache.keep(answer)
    return answer.data
  } finally {
    reading.abort()
  }
}
