import type { NuxtApp } from '#app'
import { useRouter } from '#imports'
import type { ApiError } from '../../core/types/errors.ts'
import { cacheOf } from '../cache/cache.ts'
import { identify, publicHash } from '../cache/request-id.ts'
import { gcTimeOf, usesCache } from '../cache/run.ts'
import type { CacheEntry } from '../cache/store.ts'
import type { Page } from '../pagination/response.ts'
import { perApp } from '../per-app.ts'
import type { Call } from '../request/call.ts'
import { resolveGlobals } from '../request/globals.ts'
import { scopeOf } from '../request/scope.ts'
import type { RawResponse } from '../types/composables.ts'
import { type Result, shapedOf } from './result.ts'
import type { SetUp } from './set-up.ts'

// How results get from the server to the browser. Nuxt's own entries would hold the data of equal
// reads once for each call, and have no room for a page's totals or for who asked.

/** A result as the payload carries it. */
export interface PayloadResult {
  data?: unknown
  page?: Page
  error?: ApiError
  /** The server got a Blob, which only the browser can hold. */
  isLeftToBrowser?: boolean
  /** A hash of the global headers that it was sent with. Absent if a credential was among them. */
  globals?: string
  /** When the reply came, for a call that is cached. */
  at?: number
  isCustomised?: boolean
}

/** What the server tells the browser about the calls of one page. */
interface PageRecord {
  path: string
  /** By key. A call that got another reply than the first of its key has its id added. */
  results: Record<string, PayloadResult>
  /** The ids of private calls, by their position in the component tree. */
  ids: Record<string, string>
  /** The server made a write, so these results are only good for hydration. */
  readonly hasWritten?: boolean
}

/** In `payload.data`, which is the only part that a prerendered page's `_payload.json` has. */
const RECORD = '$openapi'

/** The present path, written alike on server and browser, which escape it differently. */
export function pagePath(): string {
  const path = useRouter().currentRoute.value.path.replace(/\/$/, '')
  return String(new URLSearchParams(path.replace(/[&+=]/g, encodeURIComponent)))
}

/** On the server, the record that is being written. In the browser, that of the first page. */
export const recordOf: (nuxtApp: NuxtApp) => PageRecord = /* @__PURE__ */ perApp((nuxtApp) => {
  const { data } = nuxtApp.payload
  const record: PageRecord = data[RECORD] ?? { path: '', results: {}, ids: {} }
  if (import.meta.client) Reflect.deleteProperty(data, RECORD)
  else {
    const get = (): boolean | undefined => cacheOf(nuxtApp).hasWritten
    data[RECORD] = Object.defineProperty(record, 'hasWritten', { get, enumerable: true })
  }
  return record
})

/** Where a call's result lies in a record. */
export interface Place {
  key: string
  id: string
}

/** The call that wrote each shared result, and the entry behind it. */
const authors = /* @__PURE__ */ new WeakMap<PayloadResult, [id: string, entry?: CacheEntry]>()

/** On the server, adds how a call ended to the payload. */
export function writeResult(
  { nuxtApp, options }: SetUp,
  { key, id }: Place,
  written: PayloadResult,
  result?: Result,
): void {
  const { results } = recordOf(nuxtApp)
  const { entry, globals } = result?.sources.at(-1) ?? {}
  const [author = id, authorsEntry] = authors.get(results[key]!) ?? []
  if (author !== id && entry && entry === authorsEntry) return

  const hash = globals && !options.onRequest && publicHash(globals)
  if (hash) written.globals = hash
  if (entry?.reply?.isCustomised) written.isCustomised = true
  if (usesCache(options)) written.at = Date.now()
  results[author === id ? key : key + id] = written
  authors.set(written, [id, entry])
}

function find({ results }: PageRecord, { key, id }: Place): PayloadResult | undefined {
  return results[key + id] ?? (Object.hasOwn(results, key) ? results[key] : undefined)
}

export function findHydrated({ nuxtApp }: SetUp, place: Place): PayloadResult | undefined {
  return find(recordOf(nuxtApp), place)
}

function isPrerenderOutdated({ nuxtApp, operation }: SetUp): boolean {
  const { changedApis } = cacheOf(nuxtApp)
  const { hasChanged, session } = scopeOf(nuxtApp)
  // Another page's payload was rendered for an anonymous visitor.
  const isForOthers = !nuxtApp.isHydrating && !!session?.isSignedInTo(operation)
  return hasChanged || isForOthers || changedApis.has(operation.api.name) || changedApis.has('*')
}

/** What the present page was prerendered with, unless the scope or the API's data has changed. */
export function findPrerendered(setUp: SetUp, place: Place): PayloadResult | undefined {
  const { nuxtApp } = setUp
  const record: PageRecord | undefined = nuxtApp.static.data[RECORD]
  // Nuxt keeps the record of an earlier page until it loads another.
  if (!record || record.path !== nuxtApp.runWithContext(pagePath) || isPrerenderOutdated(setUp))
    return undefined
  const found = find(record, place)
  return found?.error || found?.isLeftToBrowser ? undefined : found
}

/** Nuxt would take whatever was prerendered under a key, for any params, page and user. */
export function dropUnfitPrerendered(setUp: SetUp, key: string): void {
  const { data } = setUp.nuxtApp.static
  if (RECORD in data || isPrerenderOutdated(setUp)) Reflect.deleteProperty(data, key)
}

/** Puts a result from the payload into the store, where edits and later reads find it. */
export function storeResult(
  setUp: SetUp,
  call: Call,
  key: string,
  found: PayloadResult,
): CacheEntry {
  const { nuxtApp, operation, options, raw } = setUp
  const { store, page } = cacheOf(nuxtApp)
  const { pick, transform, extract, paginated, middleware } = options
  const id = { ...identify(call), globals: found.globals }
  const isAlike = (entry: CacheEntry): boolean => entry.rendered?.result === found
  const entry =
    store.find(id, isAlike) ??
    store.add({
      id,
      operation,
      reply: {
        data: shapedOf(setUp, found.data),
        response: new Response(null, raw ? (found.data as RawResponse) : undefined),
        isShaped: !!(pick || transform || extract || paginated || middleware),
        isCustomised: found.isCustomised,
      },
      sentAt: 0,
      // The server's clock may be ahead of the browser's.
      receivedAt: Math.min(found.at ?? 0, Date.now()),
      rendered: { key, result: found },
      lacksResponse: !raw,
      isOutdated: page > 0 || recordOf(nuxtApp).hasWritten || isPrerenderOutdated(setUp),
    })

  const gcTime = gcTimeOf(options)
  if (gcTime !== undefined && !entry.isOutdated) {
    // A server-rendered reply counts as sent with the headers that the browser has at hydration.
    resolveGlobals(call).then((globals) => {
      if (!entry.readers) return
      store.rename(entry, identify(call, globals))
      store.keep(entry, gcTime)
    }, console.error)
  }
  return entry
}
