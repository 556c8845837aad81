import type { Operation } from '../../core/operation.ts'
import type { Received } from '../pipeline/call.ts'
import type { ResolvedPaginationConfig } from '../types/pagination.ts'
import { readReported, type Reported } from './reported.ts'
import type { PageInfo, Position } from './types.ts'

/** Fewer rows than this are taken for the end of a list, and not for a full page. */
const SMALLEST_PAGE = 5

/** Whether the size that a call asks for has no way to reach the API. */
function isSizeFixed({ query }: Operation, { request }: ResolvedPaginationConfig): boolean {
  const { page, offset, perPage } = request.params
  if (!perPage) return true
  const declaresPages =
    request.sendAs === 'query' && [page, offset].some((name) => query?.includes(name))
  return declaresPages && !query!.includes(perPage)
}

/** The size of a full page, for an API that does not say it. What it served wins over a guess. */
function inferSize(reported: Reported, page: number, asked: Position, isFixed: boolean): number {
  const { items, total, hasMore } = reported
  const assumed = asked.served ?? asked.perPage
  if (!items.length || items.length === assumed) return assumed
  if (hasMore) return items.length

  if (total === undefined) {
    // Without a total, a short page is the last only if we know what a full one is.
    const isUnknown =
      isFixed && !asked.served && hasMore === undefined && items.length >= SMALLEST_PAGE
    return isUnknown || (isFixed && items.length > assumed) ? items.length : assumed
  }
  const earlierRows = total - items.length
  if (earlierRows === (page - 1) * assumed) return assumed
  const isLast = hasMore === false && page > 1 && earlierRows > 0
  return isLast ? Math.ceil(earlierRows / (page - 1)) : items.length
}

export interface PageReading {
  items: unknown[]
  info: PageInfo
  /** The token of the next page. */
  next?: string
}

/** Reads a page, and derives what the response leaves out. */
export function readPage(
  received: Received,
  operation: Operation,
  config: ResolvedPaginationConfig,
  asked: Position,
): PageReading {
  const reported = readReported(received, operation, config)
  const { items, next, hasMore, currentPage = asked.page } = reported
  const isFixed = isSizeFixed(operation, config)
  const followsTokens = config.strategy === 'cursor' || config.strategy === 'link'

  const seen = followsTokens ? { ...reported, hasMore: next !== undefined } : reported
  const perPage = reported.perPage ?? inferSize(seen, currentPage, asked, isFixed)
  let { total, totalPages } = reported
  if (total !== undefined) totalPages ??= Math.ceil(total / perPage)

  const isFull = items.length >= perPage
  const byCount = totalPages === undefined ? (hasMore ?? isFull) : currentPage < totalPages
  const hasNextPage = followsTokens ? next !== undefined : byCount
  if (!hasNextPage && (items.length || currentPage === 1)) {
    totalPages ??= currentPage
    if (config.strategy !== 'cursor') total ??= (currentPage - 1) * perPage + items.length
  }

  const info: PageInfo = { currentPage, perPage, total, totalPages, hasNextPage }
  if (!reported.perPage) info.isSizeInferred = true
  return { items, info, next }
}
