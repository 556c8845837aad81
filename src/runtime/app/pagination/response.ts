import type { Operation } from '../../core/operation.ts'
import type { Reply } from '../request/call.ts'
import type { ResolvedPaginationConfig } from '../../core/types/pagination.ts'
import { offsetIn, toOffsetToken } from './offsets.ts'
import { readReported, type Reported } from './reported.ts'

/** A page to ask for. */
export interface Position {
  /** Counts from one. */
  page: number
  /** The size to ask for. */
  perPage: number
  /** The size that the API has been seen to serve, whatever it was asked for. */
  served?: number
  /** The cursor, the query of a next link, or the offset after a short page, that leads to each page so far. */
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
  isEmpty?: boolean
  tokens: Position['tokens']
}

export function offsetOf({ page, perPage, served = perPage, tokens }: Position): number {
  return tokens[page] ? offsetIn(tokens[page]) : (page - 1) * served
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
  // One short page does not make the others shorter.
  if (asked.served && items.length < assumed) return assumed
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
  if (reported.hasBareLink)
    console.warn(
      `[openapi] The list ${operation.id} ends early: its link to the next page has no query, and ` +
        "only a link's query is followed. Page it by number or cursor, with a paginationConfig.",
    )
  const isFixed = isSizeFixed(operation, config)
  const followsTokens = config.strategy === 'cursor' || config.strategy === 'link'

  const seen = followsTokens ? { ...reported, hasMore: next !== undefined } : { ...reported }
  // Some replies count the rows of this page, under the name of a size or of a total.
  const isOwnLength = reported.perPage === items.length && items.length < (asked.served ?? 0)
  const stated = isOwnLength ? undefined : reported.perPage
  if (seen.total === items.length && (seen.hasMore || (seen.hasMore === false && currentPage > 1)))
    seen.total = undefined
  const perPage = stated ?? inferSize(seen, currentPage, asked, isFixed)
  let { total, totalPages } = seen

  const isByOffset = config.strategy === 'offset'
  const end = offsetOf(asked) + (items.length || perPage)
  // After a short page, the pages no longer start at multiples of their size.
  if (total !== undefined && isByOffset && items.length)
    totalPages = currentPage + Math.max(Math.ceil((total - end) / perPage), 0)
  if (total !== undefined) totalPages ??= Math.ceil(total / perPage)

  const isFull = items.length >= perPage
  const byCount = totalPages === undefined ? (hasMore ?? isFull) : currentPage < totalPages
  // A `hasMore` or `next` that the convention names wins over the totals. A field that was only
  // found by its usual name does not.
  const isEnd = hasMore === false && !!(config.meta.fields.hasMore ?? config.meta.fields.next)
  const hasNextPage = followsTokens ? next !== undefined : byCount && !isEnd
  if (!hasNextPage && (items.length || currentPage === 1)) {
    totalPages = Math.min(totalPages ?? Infinity, currentPage)
    const earlier = isByOffset ? offsetOf(asked) : (currentPage - 1) * perPage
    if (config.strategy !== 'cursor') total ??= earlier + items.length
  }

  const soFar = Object.entries(asked.tokens).filter(([page]) => Number(page) <= asked.page)
  const tokens: Page['tokens'] = Object.fromEntries(soFar)
  const page: Page = { currentPage, perPage, total, totalPages, hasNextPage, tokens }
  if (!items.length) page.isEmpty = true
  if (!stated) page.isSizeInferred = true
  const missing = asked.perPage - items.length
  if (isByOffset && hasNextPage && (missing > 0 || tokens[asked.page]))
    tokens[asked.page + 1] = toOffsetToken(end, items, missing)
  // A cursor that was followed before would go round in a circle.
  if (soFar.some(([, token]) => token === next)) page.hasNextPage = false
  else if (next !== undefined) tokens[asked.page + 1] = next
  return page
}
