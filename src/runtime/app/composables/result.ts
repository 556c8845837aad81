import type { Operation } from '../../core/operation.ts'
import { isCredentialName } from '../../core/values.ts'
import { cacheOf } from '../cache/cache.ts'
import type { CacheEntry } from '../cache/store.ts'
import { joinPages } from '../pagination/join.ts'
import type { Page } from '../pagination/response.ts'
import type { Call } from '../request/call.ts'
import type { Globals } from '../request/globals.ts'
import { shape } from '../request/shape.ts'
import type { Awaitable } from '../types/callbacks.ts'
import type { RawResponse } from '../types/composables.ts'
import type { SetUp } from './set-up.ts'

/** One reply behind a result, and the call that says how to read it. */
export interface Source {
  call: Call
  entry: CacheEntry
  globals?: Globals
}

/** What a composable shows. */
export interface Result {
  data: unknown
  page?: Page
  /** One, or one for each page of an infinite list. A write and `getCachedData` have none. */
  sources: Source[]
  /** The params that it answers, as `LiveCall` describes them. */
  request: string
}

/** The part of a Raw result's headers that may be written into the page. */
export const payloadHeaders = /* @__PURE__ */ new WeakMap<Headers, [string, string][]>()

function toRaw({ exposes = {} }: Operation, response: Response, data: unknown): RawResponse {
  const { headers, status, statusText } = response
  if (import.meta.server) {
    const declared = exposes[status] ?? exposes[`${Math.floor(status / 100)}XX`] ?? exposes.default
    payloadHeaders.set(
      headers,
      [...headers].filter(
        ([name]) => name !== 'set-cookie' && (!isCredentialName(name) || declared?.includes(name)),
      ),
    )
  }
  return { data, headers, status, statusText }
}

/** What `data` shows for a body that `pick` and `transform` have shaped. */
export function present({ raw, operation }: SetUp, shaped: unknown, response: Response): unknown {
  return raw ? toRaw(operation, response, shaped) : shaped
}

/** The reverse of `present`. */
export function shapedOf({ raw }: SetUp, data: unknown): unknown {
  return raw ? (data as RawResponse).data : data
}

/**
 * Makes data from replies as they are now, with the edits over them. It is a promise only where
 * `transform` makes it one, so that an edit shows in the next render.
 */
export function draw(setUp: SetUp, sources: Source[]): Awaitable<unknown> {
  const { store } = cacheOf(setUp.nuxtApp)
  const pages = sources.map(({ call, entry }) =>
    shape({ ...call, isShareable: true }, { ...entry.reply!, data: store.bodyOf(entry) }),
  )
  const join = (pages: unknown[]): unknown =>
    present(
      setUp,
      pages.length > 1 ? joinPages(pages, setUp.options.idKey) : pages[0],
      sources.at(-1)!.entry.reply!.response,
    )
  return pages.some((page) => page instanceof Promise) ? Promise.all(pages).then(join) : join(pages)
}
