import type { ResolvedPaginationConfig } from './types/pagination.ts'

export const DEFAULT_PAGINATION: ResolvedPaginationConfig = {
  strategy: 'page',
  meta: {
    metaSource: 'body',
    fields: {
      total: 'total',
      totalPages: 'totalPages',
      currentPage: 'currentPage',
      perPage: 'perPage',
      dataKey: 'data',
      nextCursor: 'nextCursor',
    },
  },
  request: {
    sendAs: 'query',
    firstPage: 1,
    params: { page: 'page', perPage: 'limit', offset: 'offset', cursor: 'cursor' },
    defaults: { perPage: 20 },
  },
}
