import type { Operation } from '../../core/operation.ts'
import type { Reply } from '../request/call.ts'
import type { ResolvedPaginationConfig } from '../../core/types/pagination.ts'
import { readReported, type Reported } from './reported.ts'

/** A page to ask for. */
export interface Position {
  /** Counts from one. */
  page: number
  /** The size to ask for. */
  perPage: number
  /** The size that the API has been seen to serve, whatever it was asked for. */
  served?: number
  /** The cursor, or the query of a next link, that leads to each page so far. */
  tokens: Record<number, string>
}

/** What a response says about its page, with the gaps filled where they can be. */
export interface Page {
  currentPage: number
  perPage: number
  total?: number
  totalPages?: number
  hasNextPage: boolean
  /** `perPage` was worked out from the rows. The API did not say it, so it is not sent back. */
  isSizeInferred?: boolean
  tokens: Position['tokens']
}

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

/** Reads a page, and derives what the response leaves out. */
export function readPage(
  reply: Reply,
  operation: Operation,
  config: ResolvedPaginationConfig,
  asked: Position,
): Page {
  const reported = readReported(reply, operation, config)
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

  const soFar = Object.entries(asked.tokens).filter(([page]) => Number(page) <= asked.page)
  const tokens: Page['tokens'] = Object.fromEntries(soFar)
  const page: Page = { currentPage, perPage, total, totalPages, hasNextPage, tokens }
  if (!reported.perPage) page.isSizeInferred = true
  // A cursor that was followed before would go round in a circle.
  if (soFar.some(([, token]) => token === next)) page.hasNextPage = false
  else if (next !== undefined) tokens[asked.page + 1] = next
  return page
}
