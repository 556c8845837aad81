import type { Outcome } from '../composables/outcome.ts'
import type { Reply } from '../pipeline/call.ts'
import type { Address } from './address.ts'

const MOST_KEPT = 1000

export interface Entry {
  identity: string
  /** Its own, and for a page of a list also that of the list. */
  addresses: Address[]
  /** The fingerprint of the credentials and global headers that it was sent with. */
  sender: string
  /** With `rendered`, its data holds what the server rendered from it, by key. */
  reply: Reply
  page?: Outcome['page']
  gcTime: number
  readers: number
  lastReadAt: number
}

/** The replies that one app keeps, by request. It evicts when it is used, and needs no timer. */
export class Store {
  /** The least recently used first. */
  readonly #entries = new Map<string, Entry>()

  #isExpired({ readers, lastReadAt, gcTime }: Entry): boolean {
    return !readers && Date.now() - lastReadAt >= gcTime
  }

  all(): Entry[] {
    for (const entry of this.#entries.values()) if (this.#isExpired(entry)) this.delete(entry)
    return [...this.#entries.values()]
  }

  get(identity: string): Entry | undefined {
    const entry = this.#entries.get(identity)
    return entry && !this.#isExpired(entry) ? entry : undefined
  }

  /** Adds a reply, or renews the entry of its request. A newer reply is never replaced. */
  put(given: Omit<Entry, 'readers' | 'lastReadAt'>): Entry {
    const entry = this.get(given.identity) ?? { ...given, readers: 0, lastReadAt: 0 }
    const isNewer = given.reply.sentAt! >= entry.reply.sentAt!
    if (isNewer) Object.assign(entry, { reply: given.reply, page: given.page })
    entry.gcTime = Math.max(entry.gcTime, given.gcTime)
    entry.lastReadAt = Date.now()

    this.delete(entry)
    this.#evict()
    this.#entries.set(entry.identity, entry)
    return entry
  }

  #evict(): void {
    const entries = this.all()
    if (entries.length < MOST_KEPT) return
    this.delete(entries.find(({ readers }) => !readers) ?? entries[0]!)
  }

  /** Keeps entries from expiring until the returned function is called. */
  hold(entries: Entry[]): () => void {
    for (const entry of entries) entry.readers++
    return () => {
      for (const entry of entries) {
        entry.readers--
        entry.lastReadAt = Date.now()
      }
    }
  }

  delete({ identity }: Entry): void {
    this.#entries.delete(identity)
  }

  clear(): void {
    this.#entries.clear()
  }
}
