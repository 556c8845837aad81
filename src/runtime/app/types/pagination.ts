import type { NuxtApp } from '#app'

interface PaginationFields {
  /** Where the items are. A body that is an array is the items. */
  dataKey: string
  total: string
  totalPages: string
  currentPage: string
  perPage: string
  /** For `strategy: 'cursor'`. `data.-1.id` is the last item's id. */
  nextCursor: string
  /** For `strategy: 'link'`: a URL to follow, in place of the `Link` header. */
  next?: string
  /** A flag that is `false` on the last page. */
  hasMore?: string
}

interface PaginationParams {
  page: string
  /** `false` for an API whose page size is fixed. */
  perPage: string | false
  offset: string
  cursor: string
}

export interface ResolvedPaginationConfig {
  strategy: 'page' | 'offset' | 'cursor' | 'link'
  meta: {
    /** With `headers`, the fields other than `dataKey` are header names. */
    metaSource: 'body' | 'headers'
    fields: PaginationFields
  }
  request: {
    sendAs: 'query' | 'body' | 'headers'
    /** `0` for an API that counts pages from zero. `pagination` still counts from one. */
    firstPage: number
    params: PaginationParams
    defaults: { page?: number; perPage: number }
  }
}

type DeepPartial<T> = { [Key in keyof T]?: T[Key] extends object ? DeepPartial<T[Key]> : T[Key] }

export type PaginationConfig = DeepPartial<ResolvedPaginationConfig>

export interface Pagination {
  /** Counts from one. */
  currentPage: number
  perPage: number
  /** `undefined` while the API has not said and it cannot be derived. */
  total: number | undefined
  totalPages: number | undefined
  hasNextPage: boolean
  hasPrevPage: boolean
  nextPage: () => Promise<void>
  prevPage: () => Promise<void>
  goToPage: (page: number | string) => Promise<void>
  setPerPage: (perPage: number | string) => Promise<void>
}

export interface InfinitePagination extends Pagination {
  /** Appends the next page to `data`. */
  loadMore: () => Promise<void>
}

type PluginConfig = NuxtApp extends { $getGlobalApiPagination: (...args: never[]) => infer Config }
  ? Config
  : unknown

type Literal<Text> = Text extends string ? (string extends Text ? never : Text) : never
type DataKeyOf<Config> = Config extends { meta: { fields: { dataKey: infer Key } } }
  ? Literal<Key>
  : never
type ParamsOf<Config> = Config extends { request: { params: infer Names } }
  ? Literal<Names[keyof Names]>
  : never
type Or<First, Second> = [First] extends [never] ? Second : First

type At<Body, Path> = Path extends keyof Body
  ? NonNullable<Body[Path]>
  : Path extends `${infer Key extends keyof Body & string}.${infer Rest}`
    ? At<NonNullable<Body[Key]>, Rest>
    : never
type ListAt<Body, Path> = Extract<At<Body, Path>, readonly unknown[]>
type AnyList<Body> = Or<
  ListAt<Body, 'data' | 'items' | 'results' | 'content' | 'member' | 'hydra:member'>,
  ListAt<Body, keyof Body>
>

/** A page's items: at the configured `dataKey` where its name is known to TypeScript, else the body's list. */
export type ItemsOf<Body, Config = unknown> = Body extends readonly unknown[]
  ? Body
  : Body extends null
    ? never
    : Or<
        ListAt<Body, Or<DataKeyOf<Config>, DataKeyOf<PluginConfig>>>,
        Or<AnyList<Body>, Or<AnyList<Extract<At<Body, keyof Body>, object>>, unknown[]>>
      >

type CommonParam =
  | `${string}${'page' | 'Page'}${string}`
  | 'limit'
  | 'size'
  | 'offset'
  | 'cursor'
  | 'skip'
  | 'take'
  | 'after'
  | 'start'
type SendsBody<Config> = Config extends { request: { sendAs: 'body' } } ? 'body' : never

/** The parameters that pagination supplies, so that the caller need not. */
export type PageParams<Config> =
  CommonParam | ParamsOf<Config> | ParamsOf<PluginConfig> | SendsBody<Config | PluginConfig>
