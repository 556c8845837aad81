// What `#openapi` exports besides a document's own operations and types.
export { useApiCache } from './composables/fetch.ts'
export { defineApiAuth, defineApiCallbacks, defineApiPagination } from './define.ts'
export { refreshApiData } from './cache/invalidate.ts'
export { useApiFilters } from './url/filters.ts'

export type { ServerSentEvent } from '../core/streams.ts'
export type { ApiError } from '../core/types/errors.ts'
export type { ApiCache } from './types/options.ts'
export type { RawResponse } from './types/composables.ts'
export type {
  ApiAuth,
  ApiCallbackRule,
  ApiCallbacks,
  ApiContext,
  ApiFinishContext,
  ApiRequestContext,
  ApiRequestInfo,
} from './types/callbacks.ts'
export type { InfinitePagination, Pagination, PaginationConfig } from './types/pagination.ts'
