import type { NuxtApp } from '#app'
import { type Ref, shallowRef } from 'vue'
import type { Outcome } from '../composables/outcome.ts'
import type { View } from '../composables/view.ts'
import { fingerprint } from '../fingerprint.ts'
import { perApp } from '../per-app.ts'
import type { Answer } from '../pipeline/call.ts'
import { identify } from '../pipeline/identity.ts'
import { scopeOf } from '../replies/scope.ts'
import { type Moment, now } from '../replies/timeline.ts'
import { type Address, addressOf } from './address.ts'
import { type Edit, withEdits } from './edits.ts'
import { lifetimesOf } from './lifetimes.ts'
import { linkOf } from './link.ts'
import { redrawn } from './redraw.ts'
import { noteSender } from './sender.ts'
import { type Entry, Store } from './store.ts'

/** What one app caches: a browser tab, or one visitor's render. */
export class Cache {
  readonly nuxtApp: NuxtApp
  readonly store: Store = new Store()
  /** Optimistic edits that lie over the replies, oldest first. */
  edits: Edit[] = []
  /** A reply that was sent before this is not kept, whenever it arrives. */
  clearedAt: Moment = 0
  /** Changes with what the cache holds. */
  readonly version: Ref<number> = shallowRef(0)
  #changes = 0
  readonly #releases = new WeakMap<View, () => void>()

  constructor(nuxtApp: NuxtApp) {
    this.nuxtApp = nuxtApp
    linkOf(nuxtApp).receive = (view, outcome) => this.#receive(view, outcome)
    scopeOf(nuxtApp).listeners.add(() => {
      this.clear()
      this.edits = []
    })
  }

  changed(): void {
    this.version.value = ++this.#changes
  }

  clear(): void {
    this.store.clear()
    this.clearedAt = now()
    this.changed()
  }

  /** Keeps a reply if its call asked for that, or if it is newer than one that is kept. */
  keep({ call, sender, reply }: Answer, list?: Address, page?: Outcome['page']): Entry | undefined {
    noteSender(call, sender)
    const { gcTime } = lifetimesOf(call)
    const identity = identify(call, sender)
    const isWanted = gcTime !== undefined || this.store.get(identity)
    const isReusable = reply.response.ok && !reply.isCustomised && !isReadOnce(reply.data)
    if (!isWanted || !isReusable || reply.sentAt! < this.clearedAt) return undefined

    const entry = this.store.put({
      identity,
      reply,
      page,
      addresses: list ? [addressOf(call), list] : [addressOf(call)],
      sender: fingerprint(sender),
      gcTime: gcTime ?? 0,
    })
    this.changed()
    return entry
  }

  /** Makes a view the reader of these entries, and of no others. */
  hold(view: View, entries: Entry[]): void {
    const releaseEarlier = this.#releases.get(view)
    this.#releases.set(view, this.store.hold(view.isDisposed ? [] : entries))
    releaseEarlier?.()
  }

  async #receive(view: View, outcome: Outcome): Promise<Outcome> {
    const answer = outcome.answers?.at(-1)
    if (!answer || !view.isRead) return outcome
    const list = view.pager && addressOf({ ...answer.call, parts: view.parts })
    const entry = this.keep(answer, list, outcome.page)
    if (entry && lifetimesOf(answer.call).gcTime !== undefined) this.hold(view, [entry])

    const isEdited = (each: Answer): boolean => withEdits(this, view, each) !== each.source
    if (!outcome.answers!.some(isEdited)) return outcome
    // An async `transform` gives time for further edits.
    for (;;) {
      const changes = this.#changes
      const edited = await redrawn(this, view, outcome)
      if (changes === this.#changes) return edited
    }
  }
}

function isReadOnce(data: unknown): boolean {
  return Symbol.asyncIterator in Object(data) || data instanceof ReadableStream
}

export const cacheOf: (nuxtApp: NuxtApp) => Cache = /* @__PURE__ */ perApp(
  (nuxtApp) => new Cache(nuxtApp),
)
