import type { NuxtApp } from '#app'

export type * from '../../core/types/pagination.ts'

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
  /** With `pageInUrl`: the route of a page, for a link. */
  linkTo: (page: number) => { query: Record<string, string | null | (string | null)[]> }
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

/** What generated types say about an operation's pages. */
type Documented<Op, Name extends string> = Op extends Record<Name, infer Value> ? Value : never

/**
 * A page's items: at the `dataKey` of the call, the plugin or the document, where TypeScript knows
 * its name. Else the body's list.
 */
export type ItemsOf<Body, Config = unknown, Op = unknown> = Body extends readonly unknown[]
  ? Body
  : Body extends null
    ? never
    : Or<
        ListAt<Body, Or<DataKeyOf<Config>, Or<DataKeyOf<PluginConfig>, Documented<Op, 'dataKey'>>>>,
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
export type PageParams<Config, Op = unknown> =
  | CommonParam
  | Documented<Op, 'pageParams'>
  | ParamsOf<Config>
  | ParamsOf<PluginConfig>
  | SendsBody<Config | PluginConfig>
