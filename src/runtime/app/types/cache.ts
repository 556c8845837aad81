import type { OperationTypes } from '../../core/types/operation.ts'
import type { Arguments, NamesOperation } from './composables.ts'
import type { RequestOptions } from './options.ts'
import type { ReactiveParams } from './params.ts'

/** How long a reply is used and kept. Both are in ms. */
export interface LifetimeOptions {
  /**
   * For this long a reply is reused, with no request and no callbacks. `refresh()` always asks.
   * @default 0
   */
  staleTime?: number
  /**
   * How long a cached reply outlives its last reader.
   * @default 5 minutes, or `staleTime` if that is longer
   */
  gcTime?: number
}

export interface RefetchOptions<Data = unknown> {
  /** Refetches a stale read when the tab gets the focus. */
  refetchOnFocus?: boolean
  /** Refetches a stale read when the browser is online again. */
  refetchOnReconnect?: boolean
  /** The ms from the end of one request to the next. It rests while the tab is hidden. */
  refetchInterval?: number | false | ((data: Data) => number | false)
}

/** The `$fetchX` of a read. */
export type ReadFetcher<Op extends OperationTypes> = NamesOperation<Op> &
  (Op extends { write: true } ? { 'This is a write. Name a read': never } : unknown)

/** The options that make it another request. */
type Where = Pick<RequestOptions, 'baseURL' | 'headers' | 'query'>

// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- it may edit its argument instead
type Change<Data> = NoInfer<(data: Data) => Data | void>

/** The app's cached replies. An operation is named by its `$fetchX`. */
export interface ApiCache {
  /** Loads a reply for a later read with a `staleTime`. It rejects on failure, as `$fetchX` does. */
  prefetch: <Op extends OperationTypes>(
    fetcher: ReadFetcher<Op>,
    ...args: Arguments<Op, ReactiveParams<Op>, [options?: RequestOptions & LifetimeOptions]>
  ) => Promise<void>
  /** A copy of the whole reply, fresh or stale. */
  get: <Op extends OperationTypes>(
    fetcher: ReadFetcher<Op>,
    ...args: Arguments<Op, ReactiveParams<Op>, [options?: Where]>
  ) => Op['data'] | undefined
  /** Gives a request its reply, in the cache and in every mounted read. */
  set: <Op extends OperationTypes>(
    fetcher: ReadFetcher<Op>,
    params: NoInfer<ReactiveParams<Op>>,
    data: NoInfer<Op['data']>,
    options?: Where,
  ) => void
  /** Changes the replies that there are: of one request, or without params of all. */
  update: {
    <Op extends OperationTypes>(fetcher: ReadFetcher<Op>, change: Change<Op['data']>): void
    <Op extends OperationTypes>(
      fetcher: ReadFetcher<Op>,
      params: NoInfer<ReactiveParams<Op>>,
      change: Change<Op['data']>,
      options?: Where,
    ): void
  }
  /** Drops every cached reply. Mounted reads keep what they show. */
  clear: () => void
}
