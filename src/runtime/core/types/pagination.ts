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
  /** Empty for links that no page number stands for. */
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
