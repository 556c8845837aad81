import type { Operation } from '../../core/operation.ts'
import { copy } from '../copy.ts'
import type { Reply } from '../request/call.ts'
import type { Rules } from '../request/callbacks.ts'

const MOST_KEPT = 1000

/** Names requests: all of an operation's, or those with the given params. */
export interface RequestFilter {
  operation: string
  params?: string
}

/** All that makes two requests the same one. It holds credentials, so never show it. */
export interface RequestId extends RequestFilter {
  params: string
  /** For a page, the params of its list, which name it too. */
  listParams?: string
  /** The options that change what is sent, or how the body is read. */
  options: string
  /** Its global headers and credentials. */
  globals?: string
  /**
   * `globals` without headers such as `X-Request-Id`, which differ in each request. It is unknown
   * for a server-rendered reply.
   */
  user?: string
}

/** One request, and its reply once that is a success. */
export interface CacheEntry {
  id: RequestId
  operation: Operation
  /** A place in the store's order of events, since a clock cannot tell which came first. */
  sentAt: number
  reply?: Reply
  receivedAt: number
  /** The request on the wire, which equal reads join. Absent if the reply came in another way. */
  request?: { reply: Promise<Reply>; controller: AbortController; rules?: Rules }
  /** Set if the server rendered it: the key of its calls, and what the payload says of it. */
  rendered?: { key: string; result: object }
  /** Its `response` is an empty stand-in. */
  lacksResponse?: boolean
  /**
   * The API's data may have changed since. Reads that show the reply keep it, and no other read
   * gets it.
   */
  isOutdated?: boolean
  readers: number
  /** Set while it is kept: how long it outlives its last reader. */
  gcTime?: number
  releasedAt: number
}

/** A change that the app made to the bodies of some replies. */
export interface Edit {
  filter: RequestFilter
  change: (data: unknown) => unknown
  /** The `globals` of whoever made it. */
  globals?: string
  /** Whose replies it is for. Without it, everyone's. */
  users?: Set<string>
  /** Its write is under way. */
  isPending?: boolean
  /** When its write succeeded. A reply that was sent later has the real thing. */
  savedAt?: number
}

function overlap(a: RequestFilter, b: RequestFilter): boolean {
  return a.operation === b.operation && (!a.params || !b.params || a.params === b.params)
}

export function matches(filter: RequestFilter, id: RequestId): boolean {
  return overlap(filter, id) || overlap(filter, { ...id, params: id.listParams ?? id.params })
}

function appliesTo({ filter, users, savedAt = Infinity }: Edit, entry: CacheEntry): boolean {
  const { id, reply, sentAt } = entry
  const isForUser = !users || !id.user || users.has(id.user)
  return !!reply && !reply.isShaped && matches(filter, id) && isForUser && sentAt <= savedAt
}

/** `change` gets a copy, so it may edit it in place and return nothing. */
function applyEdit(data: unknown, { change }: Edit): unknown {
  const draft = copy(data)
  const changed = change(draft)
  return changed === undefined ? draft : changed
}

function nameOf({ operation, params, options, globals }: RequestId): string {
  return [operation, params, options, globals].join('\n')
}

/**
 * One app's replies, under way or answered. An entry stays while something reads it, and after that
 * for its `gcTime`. Expiry is checked on use, so the store needs no timer.
 */
export class Store {
  /** A request that was sent before this is not shared with a read that is being set up. */
  sharedSince = -1
  /** Counts up whenever an edit changes a body. */
  edition = 0
  readonly #clock: () => number
  readonly #onChange?: () => void
  /** By request, oldest first. */
  readonly #entries = new Map<string, CacheEntry[]>()
  /** The least recently used first. */
  readonly #kept = new Set<CacheEntry>()
  /** Optimistic edits, which lie over the replies until their writes have ended. Oldest first. */
  #edits: Edit[] = []
  #ticks = 0

  constructor(clock: () => number, onChange?: () => void) {
    this.#clock = clock
    this.#onChange = onChange
  }

  /** The next place in the order of events. A server-rendered reply has place 0. */
  tick(): number {
    return ++this.#ticks
  }

  stopSharing(): void {
    this.sharedSince = this.tick()
  }

  all(): CacheEntry[] {
    return [...this.#entries.values()].flat().filter((entry) => !this.#isExpired(entry))
  }

  /** The newest entry of a request that is not outdated and that `accept` takes. */
  find(id: RequestId, accept: (entry: CacheEntry) => unknown): CacheEntry | undefined {
    return this.#entries
      .get(nameOf(id))
      ?.findLast((entry) => !entry.isOutdated && !this.#isExpired(entry) && accept(entry))
  }

  isStale({ isOutdated, receivedAt }: CacheEntry, staleTime: number): boolean {
    return !!isOutdated || this.#clock() - receivedAt >= staleTime
  }

  /** Hold or keep the new entry at once, since nothing else removes it. */
  add(given: Pick<CacheEntry, 'id' | 'operation'> & Partial<CacheEntry>): CacheEntry {
    const now = this.#clock()
    const entry = { sentAt: this.tick(), receivedAt: now, releasedAt: now, readers: 0, ...given }
    this.#insert(entry)
    return entry
  }

  /** Sends a request, which is cancelled if its last reader leaves. */
  open(
    id: RequestId,
    operation: Operation,
    send: (signal: AbortSignal) => Promise<Reply>,
  ): CacheEntry {
    const entry = this.add({ id, operation })
    const controller = new AbortController()
    const reply = send(controller.signal).then(
      (reply) => {
        if (reply.response.ok) this.#receive(entry, reply)
        else entry.isOutdated = true
        return reply
      },
      (error) => {
        entry.isOutdated = true
        throw error
      },
    )
    entry.request = { reply, controller }
    return entry
  }

  /** The new reply takes the place of a kept one, whether or not its own call caches. */
  #receive(entry: CacheEntry, reply: Reply): void {
    entry.reply = reply
    entry.receivedAt = this.#clock()
    const kept = this.find(entry.id, ({ gcTime }) => gcTime !== undefined)
    if (kept) this.keep(entry, kept.gcTime!)
  }

  /** Files an entry under the request that it has turned out to answer. */
  rename(entry: CacheEntry, id: RequestId): void {
    this.#remove(entry)
    entry.id = id
    this.#insert(entry)
  }

  /** Makes the caller a reader of the entry, until it calls the returned function. */
  hold(entry: CacheEntry): () => void {
    let isHeld = true
    entry.readers++
    return () => {
      if (!isHeld) return
      isHeld = false
      entry.releasedAt = this.#clock()
      if (--entry.readers || this.#kept.has(entry)) return
      entry.request?.controller.abort()
      this.#remove(entry)
    }
  }

  /** Lets a reply outlive its readers, in place of the older ones to its request. */
  keep(entry: CacheEntry, gcTime: number): void {
    const { reply, id, sentAt } = entry
    const isReadOnce =
      Symbol.asyncIterator in Object(reply?.data) || reply?.data instanceof ReadableStream
    if (!reply || reply.isCustomised || isReadOnce || entry.isOutdated) return
    for (const other of [...(this.#entries.get(nameOf(id)) ?? [])]) {
      if (!this.#kept.has(other) || other === entry) continue
      if (other.sentAt > sentAt && !other.isOutdated) return
      if (!reply.isShaped) this.#forget(other)
    }
    entry.gcTime = Math.max(entry.gcTime ?? 0, gcTime)
    entry.releasedAt = this.#clock()
    this.#kept.delete(entry)
    this.#evict()
    this.#kept.add(entry)
    this.#onChange?.()
  }

  /** No read gets these replies again, also those that are still on their way. */
  outdate(select: (entry: CacheEntry) => boolean): void {
    for (const entry of this.all().filter(select)) {
      entry.isOutdated = true
      this.#forget(entry)
    }
    this.#onChange?.()
  }

  /** A reply's body, with the optimistic edits over it. */
  bodyOf(entry: CacheEntry, edits: Edit[] = this.#edits): unknown {
    return edits.filter((edit) => appliesTo(edit, entry)).reduce(applyEdit, entry.reply?.data)
  }

  /** Writes an edit into the replies for good. */
  commit(edit: Edit): void {
    const isOwn = ({ id, reply }: CacheEntry): boolean =>
      id.globals === edit.globals && !reply!.isShaped
    const answered = this.all().filter(({ id, reply }) => reply && matches(edit.filter, id))
    const edited = answered.filter(
      (entry) => (entry.readers || isOwn(entry)) && appliesTo(edit, entry),
    )
    // All are worked out first, so that a `change` that throws leaves none half done.
    const bodies = edited.map((entry) => this.bodyOf(entry, [edit]))
    for (const [index, entry] of edited.entries())
      entry.reply = { ...entry.reply!, data: bodies[index] }
    this.edition++
    // A reply that another user got is stale now, and must not show this user's edit either.
    const others = new Set(answered.filter((entry) => !isOwn(entry)))
    this.outdate((entry) => others.has(entry))
  }

  /** Gives a request this body from now on, whether it had a reply or not. */
  set(id: RequestId, operation: Operation, data: unknown, gcTime: number): CacheEntry {
    const filter = { operation: id.operation, params: id.params }
    this.commit({ filter, change: () => data, globals: id.globals })
    const old = this.find(id, (entry) => entry.reply && !entry.lacksResponse)?.reply
    const reply = { data, response: old?.response ?? new Response() }
    const entry = this.add({ id, operation, reply, lacksResponse: !old })
    this.keep(entry, gcTime)
    return entry
  }

  /** Lays a write's edits over the replies. One that throws is refused here, and not in some read. */
  beginEdits(edits: Edit[]): void {
    const all = [...this.#edits, ...edits]
    for (const entry of this.all()) this.bodyOf(entry, all)
    for (const edit of edits) edit.isPending = true
    this.#setEdits(all)
  }

  /**
   * Keeps or undoes a write's edits. Returns the ended edits, of any write, whose reads may refetch
   * because no write is still editing them.
   */
  endEdits(edits: Edit[], succeeded: boolean): Edit[] {
    for (const edit of edits) {
      edit.isPending = false
      if (succeeded) edit.savedAt = this.tick()
      else edit.change = (data) => data
    }
    const pending = this.pendingEdits()
    const ended = this.#edits.filter((edit) => !pending.some((p) => overlap(p.filter, edit.filter)))
    this.#setEdits(this.#edits.filter((edit) => !ended.includes(edit)))
    for (const edit of ended) if (edit.savedAt) this.commit(edit)
    // The kept replies now hold the app's edit and not the API's answer, so the next reader asks
    // again.
    for (const entry of this.all())
      if (ended.some(({ filter }) => matches(filter, entry.id))) entry.receivedAt = -Infinity
    return ended
  }

  pendingEdits(): Edit[] {
    return this.#edits.filter(({ isPending }) => isPending)
  }

  /** Drops all that was the last user's. */
  reset(): void {
    this.stopSharing()
    this.outdate(() => true)
    this.#setEdits([])
  }

  #setEdits(edits: Edit[]): void {
    this.#edits = edits
    this.edition++
    this.#onChange?.()
  }

  #isExpired({ readers, releasedAt, gcTime = Infinity }: CacheEntry): boolean {
    return !readers && this.#clock() - releasedAt >= gcTime
  }

  #evict(): void {
    for (const entry of this.#kept) if (this.#isExpired(entry)) this.#forget(entry)
    if (this.#kept.size < MOST_KEPT) return
    const kept = [...this.#kept]
    this.#forget(kept.find(({ readers }) => !readers) ?? kept[0]!)
  }

  #forget(entry: CacheEntry): void {
    this.#kept.delete(entry)
    entry.gcTime = undefined
    if (!entry.readers) this.#remove(entry)
  }

  #insert(entry: CacheEntry): void {
    const name = nameOf(entry.id)
    const entries = [...(this.#entries.get(name) ?? []), entry]
    this.#entries.set(
      name,
      entries.sort((a, b) => a.sentAt - b.sentAt),
    )
  }

  #remove(entry: CacheEntry): void {
    const name = nameOf(entry.id)
    const rest = this.#entries.get(name)?.filter((other) => other !== entry)
    if (rest?.length) this.#entries.set(name, rest)
    else this.#entries.delete(name)
  }
}
