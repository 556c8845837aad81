import type { NuxtApp } from '#app'
import type { FetchOptions } from 'ofetch'
import type { MaybeRefOrGetter, Ref, WatchSource } from 'vue'
import type { WireOptions } from '../../core/request.ts'
import type { ApiError, ValidateMode } from '../../core/types/errors.ts'
import type { OperationTypes } from '../../core/types/operation.ts'
import type { ApiCallbacks, Awaitable, CallbackStage } from './callbacks.ts'
import type { PaginationConfig } from './pagination.ts'
import type { Arguments, HeadersInput, NamesOperation, ReactiveParams, Source } from './params.ts'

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

type OwnFetchOption =
  | 'method'
  | 'body'
  | 'headers'
  | 'query'
  | 'params'
  | 'baseURL'
  | 'onRequest'
  | 'timeout'
  | 'cache'
  | keyof WireOptions

/** How much of a body has crossed, in bytes. */
export interface TransferProgress {
  loaded: number
  /** `undefined` when it is not known. */
  total: number | undefined
}

/** Options of every call. Those not listed are ofetch's. */
export interface RequestOptions<ContentType = string, Accept = string>
  extends Omit<FetchOptions, OwnFetchOption>, WireOptions {
  baseURL?: MaybeRefOrGetter<string | undefined>
  /** Laid over the global headers and `params.headers`. `undefined` removes one. */
  headers?: HeadersInput<unknown, ContentType, Accept> | Source<Headers | [string, string][]>
  /** Laid over `params.query`, for values that the document does not declare. */
  query?: Source<object>
  /** ofetch's other name for `query`. */
  params?: Source<object>
  /** In ms, for the whole call: header providers, retries and the body. */
  timeout?: MaybeRefOrGetter<number | undefined>
  cache?: MaybeRefOrGetter<RequestCache | undefined>
  /** Sends the request in place of Nuxt's `$fetch`, as for `useFetch`. */
  $fetch?: (url: string, options?: never) => Promise<unknown>
  /** Skips the global rules, at every stage or at the listed ones. Global headers still apply. */
  skipGlobalCallbacks?: boolean | readonly CallbackStage[]
  /** Replaces the module option. `false` exempts this call from response checks. */
  validate?: ValidateMode
  /** Reads to refetch after a success, as for `refreshApiData`. Only they become stale. */
  invalidate?: string | readonly string[]
  /** Runs in the browser as the request's body is sent. */
  onUploadProgress?: (progress: TransferProgress) => void
  /** Runs in the browser as a successful response's body arrives. */
  onDownloadProgress?: (progress: TransferProgress) => void
  /** For a write: edits that show at once, and are undone if it fails. */
  optimistic?: (cache: ApiCache) => unknown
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

export type RefreshCause = 'initial' | 'refresh:hook' | 'refresh:manual' | 'watch'

/** The options of Nuxt's `useAsyncData`. */
export interface StateOptions<Data = unknown, Default = unknown> {
  key?: MaybeRefOrGetter<string | undefined>
  server?: boolean
  lazy?: boolean
  deep?: boolean
  dedupe?: 'cancel' | 'defer'
  serialize?: boolean
  /** More sources that refetch. `false` also stops refetching when params change. */
  watch?: false | readonly (WatchSource<unknown> | object)[]
  default?: () => Default | Ref<Default>
  getCachedData?: (
    key: string,
    nuxtApp: NuxtApp,
    context: { cause: RefreshCause },
  ) => NoInfer<Data> | undefined
  middleware?: ((
    next: () => Promise<NoInfer<Data>>,
    context: { signal: AbortSignal },
  ) => Promise<NoInfer<Data>>)[]
}

export interface PaginationOptions<Paged = boolean | 'infinite', Config = PaginationConfig> {
  /** Makes `data` a page's items and adds `pagination`. `'infinite'` appends pages. */
  paginated?: Paged
  /** Wins over the plugin's config, field by field. */
  paginationConfig?: Config
  /** Keeps the page in the URL's `?page=`, or under the key that is given. */
  pageInUrl?: boolean | string
  initialPage?: MaybeRefOrGetter<unknown>
  initialPerPage?: MaybeRefOrGetter<unknown>
}

export interface StreamOptions {
  /** How many of the newest items to keep. Defaults to 1000. */
  limit?: number
  /** `false` waits for `open()`. */
  immediate?: boolean
}

/** What `refresh()` and `execute()` take besides params. */
export interface RunOptions {
  dedupe?: 'cancel' | 'defer'
  cause?: RefreshCause
  signal?: AbortSignal
  timeout?: number
}

/** Every option, as the runtime sees them. */
export interface AnyOptions
  extends
    RequestOptions,
    StateOptions,
    PaginationOptions,
    LifetimeOptions,
    RefetchOptions,
    ApiCallbacks<unknown, ApiError> {
  immediate?: boolean
  enabled?: MaybeRefOrGetter<boolean>
  pick?: readonly string[]
  /** A connector's registered callbacks. */
  observers?: ApiCallbacks[]
  /** The property of a list's row that holds its id. */
  idKey?: string
  /** Takes the data out of the body, before `pick` and `transform`. */
  extract?: (body: unknown, response: Response) => unknown
  transform?: (data: unknown) => Awaitable<unknown>
}
