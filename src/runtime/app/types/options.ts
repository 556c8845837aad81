import type { NuxtApp } from '#app'
import type { FetchOptions } from 'ofetch'
import type { MaybeRefOrGetter, Ref, WatchSource } from 'vue'
import type { WireOptions } from '../../core/request.ts'
import type { ApiError, ValidateMode } from '../../core/types/errors.ts'
import type { ApiCache, LifetimeOptions, RefetchOptions } from './cache.ts'
import type { ApiCallbacks, Awaitable, CallbackStage } from './callbacks.ts'
import type { PaginationConfig } from './pagination.ts'
import type { HeadersInput, Source } from './params.ts'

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
  /** Takes the data out of the body, before `pick` and `transform`. */
  extract?: (body: unknown, response: Response) => unknown
  transform?: (data: unknown) => Awaitable<unknown>
}
