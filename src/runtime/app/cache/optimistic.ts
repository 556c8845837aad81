import type { View } from '../composables/view.ts'
import type { Call } from '../pipeline/call.ts'
import { now } from '../replies/timeline.ts'
import { type Address, addressOf, overlap } from './address.ts'
import { createApiCache } from './api.ts'
import { type Cache, cacheOf } from './cache.ts'
import { commit, readsTouchedBy, showChanges } from './changes.ts'
import { type Edit, editedData, touches, withEdits } from './edits.ts'
import { answersOf } from './redraw.ts'
import { findSender, userOf } from './sender.ts'

/** An edit whose write is under way, or has ended while one that overlaps it still is. */
interface Proposal extends Edit {
  call: Call
  isPending: boolean
}

/** The edits of one write. */
export interface Edits {
  /** Resolves when the mounted reads show them. */
  shown: Promise<void>
  /** Keeps or undoes them. Returns the reads that are now due to refetch. */
  end: (succeeded: boolean) => View[]
}

function readsOf(cache: Cache, edits: Edit[]): View[] {
  return [...new Set(edits.flatMap((edit) => readsTouchedBy(cache, edit)))]
}

/** Where a read's present request goes. For a list, that includes the pages on show. */
function askedBy(view: View): Address[] {
  const pages = view.pager && view.answered === view.request ? view.state.outcome?.answers : []
  return [view.toCall(), ...(pages ?? []).map(({ call }) => call)].map(addressOf)
}

/** Settles the ended edits that no pending one overlaps, and returns the reads they touched. */
function settle(cache: Cache): View[] {
  const all = cache.edits as Proposal[]
  const pending = all.filter(({ isPending }) => isPending)
  const done = all.filter((edit) => !pending.some(({ address }) => overlap(address, edit.address)))
  cache.edits = all.filter((edit) => !done.includes(edit))
  for (const edit of done) if (edit.savedAt) commit(cache, edit, edit.call)
  // What is kept is now a guess, so the next reader asks the API.
  for (const entry of cache.store.all())
    if (done.some((edit) => touches(edit, entry.addresses))) entry.reply.receivedAt = -Infinity

  // A read that has moved on to other params has asked the API since.
  const asksFor = (edits: Edit[], view: View): boolean =>
    edits.some((edit) => touches(edit, askedBy(view)))
  return readsOf(cache, done).filter((view) => asksFor(done, view) && !asksFor(pending, view))
}

/** The present user and those of the replies on show, so that the next user's are left alone. */
function usersOf(cache: Cache, edit: Edit, call: Call): Edit['users'] {
  const shown = readsTouchedBy(cache, edit).flatMap((view) => answersOf(view) ?? [])
  const senders = shown.filter(({ reply }) => reply.sentAt).map(({ sender }) => sender)
  const present = findSender(call)
  if (present) senders.push(present)
  return senders.length ? new Set(senders.map(userOf)) : undefined
}

/** Runs a write's `optimistic` function, and shows its edits. */
export function beginEdits(write: Call): Edits {
  const { nuxtApp, appHeaders, options } = write
  const cache = cacheOf(nuxtApp)
  const own: Proposal[] = []
  const propose = (edit: Edit, call: Call): unknown =>
    own.push({ ...edit, call, users: usersOf(cache, edit, call), isPending: true })
  if (typeof options.optimistic !== 'function')
    throw new TypeError(`optimistic of ${write.operation.id} must be a function of the cache.`)
  options.optimistic(createApiCache({ nuxtApp, appHeaders }, propose))
  for (const edit of own) tryOut(cache, edit)
  cache.edits = [...cache.edits, ...own]

  function end(succeeded: boolean): View[] {
    for (const edit of own) {
      edit.isPending = false
      if (succeeded) edit.savedAt = now()
      else edit.change = (data) => data
    }
    const due = settle(cache)
    // A read that holds only a part of its reply shows no edit, so it has none to undo.
    showChanges(cache, readsOf(cache, own).filter(answersOf))
    return due
  }

  return { shown: showChanges(cache, readsOf(cache, own)), end }
}

/** A `change` that throws must stop the write, and not surface later in some read. */
function tryOut(cache: Cache, edit: Edit): void {
  const trial = { edits: [...cache.edits, edit] }
  for (const view of readsTouchedBy(cache, edit))
    for (const answer of answersOf(view) ?? []) withEdits(trial, view, answer)
  for (const { addresses, reply } of cache.store.all())
    if (!reply.rendered && touches(edit, addresses)) editedData(trial.edits, addresses, reply)
}
