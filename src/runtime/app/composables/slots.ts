import type { NuxtApp } from '#app'
import * as settings from '#build/openapi-settings.mjs'
import { effectScope, watch } from 'vue'
import { perApp } from '../per-app.ts'
import { type Moment, timelineOf } from '../replies/timeline.ts'
import { type Outcome, sentAt } from './outcome.ts'
import type { View } from './view.ts'

const ABSENT = Symbol()
/** How many keys that no view holds may stay in the payload. */
const MOST_VACANT = 50

const slotsOf: (nuxtApp: NuxtApp) => Map<string, Slot> = /* @__PURE__ */ perApp(() => new Map())
/** The slots without a view, oldest first, with the page on which they lost their last. */
const vacantOf: (nuxtApp: NuxtApp) => Map<Slot, Moment> = /* @__PURE__ */ perApp(() => new Map())

export function isNoData(value: unknown): boolean {
  return value === undefined || value === settings.noData
}

/**
 * One key of `payload.data`, and the views that hold it. It is how `useNuxtData`, `clearNuxtData`
 * and `getCachedData` reach them. It never decides what a view's answer is.
 */
export class Slot {
  readonly views: Set<View> = new Set()
  /** The newest success, and the view's `request` that it answers. */
  published?: { outcome: Outcome; request: string }
  /** `getCachedData` will look for it after its views are gone. */
  isPinned = false
  /** What we last wrote, which tells our writes from those of `useNuxtData`. */
  #value: unknown = ABSENT
  #stopWatching?: () => void
  readonly #nuxtApp: NuxtApp
  readonly #key: string

  constructor(nuxtApp: NuxtApp, key: string) {
    this.#nuxtApp = nuxtApp
    this.#key = key
  }

  #read(): unknown {
    const { data } = this.#nuxtApp.payload
    return this.#key in data ? data[this.#key] : ABSENT
  }

  #write(value: unknown): void {
    const { data } = this.#nuxtApp.payload
    this.#value = value
    if (value === ABSENT) Reflect.deleteProperty(data, this.#key)
    else data[this.#key] = value
  }

  #follow(): void {
    const onChange = (value: unknown): void => {
      if (value === this.#value) return
      this.#value = value
      if (value === ABSENT || isNoData(value)) this.clear()
      else this.assign(value)
    }
    this.#value = this.#read()
    const scope = effectScope(true)
    scope.run(() => watch(() => this.#read(), onChange, { flush: 'sync' }))
    this.#stopWatching = () => scope.stop()
  }

  join(view: View): void {
    if (import.meta.client && !this.views.size) this.#follow()
    this.views.add(view)
    this.isPinned ||= !!view.setUp.options.getCachedData
    vacantOf(this.#nuxtApp).delete(this)
  }

  /** The next page may hold the key with `useNuxtData`, so it stays until that page is left too. */
  leave(view: View): void {
    this.views.delete(view)
    if (import.meta.server || this.views.size) return
    this.#stopWatching?.()
    if (this.isPinned || !settings.purge) return

    const { pageBegan } = timelineOf(this.#nuxtApp)
    const vacant = vacantOf(this.#nuxtApp).set(this, pageBegan)
    for (const [slot, page] of vacant)
      if (page < pageBegan || vacant.size > MOST_VACANT) slot.#remove()
  }

  #remove(): void {
    this.#write(ABSENT)
    vacantOf(this.#nuxtApp).delete(this)
    slotsOf(this.#nuxtApp).delete(this.#key)
  }

  /** Makes the key exist before it has data, so that `clearNuxtData` finds it. */
  reserve(): void {
    if (import.meta.client && this.#read() === ABSENT) this.#write(settings.noData)
  }

  publish(view: View, outcome: Outcome): void {
    const isOutdated = outcome.answers && sentAt(outcome) < sentAt(this.published?.outcome)
    if (isOutdated || (import.meta.server && view.setUp.options.serialize === false)) return
    this.published = { outcome, request: view.request }
    this.#write(view.state.data.value)
  }

  /** A value that the user gave to one view or to the key. */
  assign(value: unknown): void {
    for (const view of this.views) view.state.setData(value)
    // `getCachedData` expects a result there. A page that edits it in set-up would do so twice.
    if (!this.isPinned) this.#write(value)
  }

  empty(): void {
    this.published = undefined
    this.#write(ABSENT)
  }

  clear(): void {
    this.empty()
    for (const view of this.views) view.reset()
  }
}

export function slotOf(nuxtApp: NuxtApp, key: string): Slot {
  const slots = slotsOf(nuxtApp)
  if (!slots.has(key)) slots.set(key, new Slot(nuxtApp, key))
  return slots.get(key)!
}

export function allSlots(nuxtApp: NuxtApp): Slot[] {
  return [...slotsOf(nuxtApp).values()]
}

export function liveReads(nuxtApp: NuxtApp): View[] {
  return allSlots(nuxtApp)
    .flatMap((slot) => [...slot.views])
    .filter((view) => view.isRead)
}
