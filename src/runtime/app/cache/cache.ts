import type { NuxtApp } from '#app'
import { type Ref, shallowRef } from 'vue'
import type { Operation } from '../../core/operation.ts'
import { perApp } from '../per-app.ts'
import { scopeOf } from '../request/scope.ts'
import { nameOperation } from './request-id.ts'
import { type CacheEntry, matches, type RequestFilter, type RequestId, Store } from './store.ts'

/** A mounted read, as the cache sees it. */
export interface Reader {
  readonly operation: Operation
  /** What its data was made from: one entry, or one for each page of an infinite list. */
  readonly entries: CacheEntry[]
  /** The request that it would make now. */
  identify: () => RequestId
  /** Makes its data anew from its entries, or from this one. */
  redraw: (entry?: CacheEntry) => Promise<void>
  /** With `inPlace`, an infinite list loads all the pages that it shows. */
  refetch: (inPlace: boolean) => Promise<void>
}

/** What one app caches: a browser tab, or one visitor's render. */
export interface Cache {
  store: Store
  readers: Set<Reader>
  /** Changes with the store, for computeds and templates. */
  version: Ref<number>
  /** Counts the navigations that have begun. It is 0 on the first page. */
  page: number
  hasWritten?: boolean
  /** The APIs whose data has changed since the site was prerendered. `*` is any. */
  changedApis: Set<string>
}

export const cacheOf: (nuxtApp: NuxtApp) => Cache = /* @__PURE__ */ perApp((nuxtApp) => {
  const version = shallowRef(0)
  let changes = 0
  const store = new Store(
    () => Date.now(),
    () => (version.value = ++changes),
  )
  scopeOf(nuxtApp).listeners.add(() => store.reset())
  return { store, version, readers: new Set(), page: 0, changedApis: new Set() }
})

/** Replies from before a navigation are not fresh for the page that it leads to. */
export function beginPage(nuxtApp: NuxtApp): void {
  const cache = cacheOf(nuxtApp)
  cache.page++
  cache.store.stopSharing()
}

/** The mounted reads of these requests, whether they show a reply or wait for one. */
export function readersOf({ readers }: Cache, filters: RequestFilter[]): Reader[] {
  return [...readers].filter((reader) =>
    filters.some(
      (filter) =>
        filter.operation === nameOperation(reader.operation) &&
        [reader.identify(), ...reader.entries.map(({ id }) => id)].some((id) =>
          matches(filter, id),
        ),
    ),
  )
}

/** A read that was hydrated with only a part of its reply has no body to make its data from. */
export function hasBodies({ entries }: Pick<Reader, 'entries'>): boolean {
  return entries.length > 0 && entries.every(({ reply }) => reply && !reply.isShaped)
}
