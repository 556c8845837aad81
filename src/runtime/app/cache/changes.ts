import { reloadInPlace } from '../composables/reload.ts'
import { liveReads } from '../composables/slots.ts'
import type { View } from '../composables/view.ts'
import { fingerprint } from '../fingerprint.ts'
import type { Call, Reply } from '../pipeline/call.ts'
import { identify } from '../pipeline/identity.ts'
import { now } from '../replies/timeline.ts'
import { type Address, addressOf, addressOfAll } from './address.ts'
import type { Cache } from './cache.ts'
import { addressesOf, applyEdit, type Edit, editsFor, editsOver, touches } from './edits.ts'
import { defaultGcTime } from './lifetimes.ts'
import { answersOf, redraw, replyOf } from './redraw.ts'
import { presentSender } from './sender.ts'
import type { Entry } from './store.ts'

// How an edit gets into the replies, and from there to the mounted reads.

/** The mounted reads of an edit's request, whether they show an answer to it or wait for one. */
export function readsTouchedBy({ nuxtApp }: Cache, edit: Edit): View[] {
  return liveReads(nuxtApp).filter((view) => {
    const { operation } = addressOfAll(view.setUp.operation)
    if (operation !== edit.address.operation) return false
    const shown = view.state.outcome?.answers?.flatMap((answer) => addressesOf(view, answer))
    return touches(edit, [addressOf(view.toCall()), ...(shown ?? [])])
  })
}

/** Shows the views' replies as they are now. One that holds only a part of its reply refetches. */
export async function showChanges(cache: Cache, views: View[]): Promise<void> {
  cache.changed()
  const drawings = views.map((view) => {
    if (answersOf(view)) return redraw(cache, view, view.state.outcome!)
    if (view.state.outcome && !view.isLoading) reloadInPlace(view)
  })
  await Promise.all(drawings)
}

/** Another user's entries must not get this one's edit, nor outlive it. */
function entriesToEdit(cache: Cache, edit: Edit, call: Call): Entry[] {
  const present = presentSender(call)
  const sender = editsFor([edit], present).length ? fingerprint(present) : undefined
  const touched = cache.store.all().filter(({ addresses }) => touches(edit, addresses))
  const isEditable = (entry: Entry): boolean => entry.sender === sender && !entry.reply.rendered
  for (const entry of touched) if (!isEditable(entry)) cache.store.delete(entry)
  return touched.filter(isEditable)
}

/** Writes an edit into the replies for good. `call` tells whose they are. */
export function commit(cache: Cache, edit: Edit, call: Call): void {
  const replies = new Set<Reply>(entriesToEdit(cache, edit, call).map(({ reply }) => reply))
  for (const view of readsTouchedBy(cache, edit)) {
    for (const answer of answersOf(view) ?? [])
      if (editsOver([edit], answer).length && touches(edit, addressesOf(view, answer)))
        replies.add(answer.reply)
  }
  const older = [...replies].filter(({ sentAt }) => !(sentAt! > (edit.savedAt ?? Infinity)))
  // All are worked out first, so that a `change` that throws leaves none half done.
  const changed = older.map((reply) => applyEdit(edit, reply.data))
  for (const [index, reply] of older.entries()) reply.data = changed[index]
}

/** What `set` does: the request has this reply from now on, whether it had one or not. */
export function replace(cache: Cache, call: Call, data: unknown): void {
  const address: Address = addressOf(call)
  const edit: Edit = { address, change: () => data }
  const sender = presentSender(call)
  const renewal = { sentAt: now(), receivedAt: Date.now() }
  const fresh = (old?: Reply): Reply => ({ ...(old ?? replyOf(data)), data, ...renewal })

  for (const entry of entriesToEdit(cache, edit, call)) entry.reply = fresh(entry.reply)
  const identity = identify(call, sender)
  const reply = cache.store.get(identity)?.reply ?? fresh()
  const gcTime = defaultGcTime(call.options.staleTime)
  cache.store.put({ identity, reply, gcTime, addresses: [address], sender: fingerprint(sender) })
  cache.changed()

  for (const view of readsTouchedBy(cache, edit)) {
    const own = view.toCall()
    const answers = answersOf(view)
    if (view.pager || (view.state.outcome && !answers)) reloadInPlace(view)
    else if (touches(edit, [addressOf(own)])) {
      const answer = { call: own, sender, data, reply: fresh(answers?.[0]?.reply) }
      redraw(cache, view, { answers: [answer] })
    }
  }
}
