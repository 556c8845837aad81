import type { NuxtApp } from '#app'
import { noData, purge } from '#build/openapi-settings.mjs'
import { effectScope, watch } from 'vue'
import { cacheOf } from '../cache/cache.ts'
import type { Page } from '../pagination/response.ts'
import { perApp } from '../per-app.ts'
import { type AsyncState, isNoData } from './async-data.ts'

const ABSENT = Symbol()
/** How many keys stay in the payload after their last call has gone. */
const MOST_VACANT = 50

interface Member {
  readonly state: AsyncState
}

export const mirrorsOf: (nuxtApp: NuxtApp) => Map<string, Mirror<Member>> = /* @__PURE__ */ perApp(
  () => new Map(),
)
/** The mirrors without a call, oldest first, with the page on which they lost their last. */
const vacantOf: (nuxtApp: NuxtApp) => Map<Mirror<Member>, number> = /* @__PURE__ */ perApp(
  () => new Map(),
)

/**
 * The documented key of a read that was given none. Each call has a Nuxt key of its own, which
 * never changes. This one is how `useNuxtData`, `clearNuxtData` and `getCachedData` reach them.
 */
export class Mirror<Call extends Member> {
  readonly calls: Set<Call> = new Set()
  /** The newest result of any of its calls, and that call for as long as it has this key. */
  latest?: { request: string; page?: Page; sentAt?: number; call?: Call }
  /** Its data stays after its calls are gone, for `getCachedData` or a middleware's caller. */
  isPinned = false
  /** The value that we last wrote. Any other was assigned through `useNuxtData`. */
  #value: unknown = ABSENT
  #stopWatching?: () => void
  readonly #nuxtApp: NuxtApp
  readonly #key: string

  constructor(nuxtApp: NuxtApp, key: string) {
    this.#nuxtApp = nuxtApp
    this.#key = key
  }

  join(call: Call): void {
    if (!this.calls.size) this.#follow()
    this.calls.add(call)
    vacantOf(this.#nuxtApp).delete(this)
  }

  /** The next page may use the key with `useNuxtData`, so it stays until that page is left too. */
  leave(call: Call): void {
    this.calls.delete(call)
    if (this.latest?.call === call) this.latest.call = undefined
    if (this.calls.size) return
    this.#stopWatching?.()
    if (import.meta.server || this.isPinned || !purge) return

    const { page } = cacheOf(this.#nuxtApp)
    const vacant = vacantOf(this.#nuxtApp).set(this, page)
    for (const [mirror, since] of vacant) {
      if (since === page && vacant.size <= MOST_VACANT) break
      mirror.write(ABSENT)
      vacant.delete(mirror)
      mirrorsOf(this.#nuxtApp).delete(mirror.#key)
    }
  }

  /** Makes the key exist before it has data, so that `clearNuxtData` finds it. */
  reserve(): void {
    if (this.#read() === ABSENT) this.write(noData)
  }

  write(value: unknown): void {
    const { data } = this.#nuxtApp.payload
    this.#value = value
    if (value === ABSENT) Reflect.deleteProperty(data, this.#key)
    else data[this.#key] = value
  }

  /** A value that the app gave to one call or to the key. */
  assign(value: unknown): void {
    for (const { state } of this.calls) state.assign(value)
    // A pinned key keeps the API's result for `getCachedData`. With the edit written there, a page
    // that edits its data in set-up would apply that edit twice.
    if (!this.isPinned) this.write(value)
  }

  empty(): void {
    this.latest = undefined
    this.write(ABSENT)
  }

  clear(): void {
    this.empty()
    for (const { state } of this.calls) state.clear()
  }

  #read(): unknown {
    const { data } = this.#nuxtApp.payload
    return this.#key in data ? data[this.#key] : ABSENT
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
}

export function mirrorOf<Call extends Member>(nuxtApp: NuxtApp, key: string): Mirror<Call> {
  const mirrors = mirrorsOf(nuxtApp)
  if (!mirrors.has(key)) mirrors.set(key, new Mirror(nuxtApp, key))
  return mirrors.get(key) as Mirror<Call>
}
