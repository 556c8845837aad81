import { propertiesOf } from '../../runtime/core/schemas/index.ts'
import type { PaginationConfig } from '../../runtime/core/types/pagination.ts'
import type { Api, Operation } from '../../document/model.ts'
import { findPageParams, hasPosition, type PageParams } from './page-params.ts'
import { type PageReply, readPageReply } from './page-reply.ts'
import type { Named } from './roles.ts'
import { responseSchema } from './rows.ts'
import { MATCHES, squash } from './words.ts'

type Fields = NonNullable<NonNullable<PaginationConfig['meta']>['fields']>
type Params = NonNullable<NonNullable<PaginationConfig['request']>['params']>

/** What one list shows. What the document does not state is left `undefined`. */
export interface Convention {
  config: PaginationConfig
  /** The number of the first page. */
  firstPage?: number
  /** The size parameter's default. */
  perPage?: number
  /** The size parameter's maximum. */
  largestPage?: number
  /** The fields that may be the total as well as the one in `config`. */
  rivalTotals: string[]
  /** Why it was chosen, in sentences. */
  reasons: string[]
}

/** How the next page is reached. */
interface Way {
  strategy: NonNullable<PaginationConfig['strategy']>
  params: Params
  fields?: Fields
  reason: string
}

const nameOf = (value?: Named): string | undefined => value?.name

/** Also reads digits in a string, since documents often declare a query's numbers as text. */
function asNumber(value: unknown): number | undefined {
  return /^\d+$/.test(String(value)) ? Number(value) : undefined
}

/**
 * A cheap test for `withEchoedParams`, which spares most operations a full reading of their reply.
 */
function mayEchoParams(api: Api, operation: Operation): boolean {
  const properties = propertiesOf(responseSchema(operation) ?? {}, api.schemas)
  return properties.some(({ name }) => name === 'meta' || name === 'per_page')
}

/** Some frameworks read `page` and `cursor` by themselves, so only the reply tells of them. */
function withEchoedParams(params: PageParams, { fields }: PageReply): PageParams {
  if (hasPosition(params) || !fields.perPage?.name.endsWith('per_page')) return params
  if (fields.nextCursor?.name.endsWith('next_cursor'))
    return { ...params, cursor: { name: 'cursor', schema: {} } }
  if (fields.currentPage?.name.endsWith('current_page'))
    return { ...params, page: { name: 'page', schema: { minimum: 1 } } }
  return params
}

function hasResultsAndNext({ dataKey, fields }: PageReply): boolean {
  return dataKey === 'results' && fields.next?.name === 'next'
}

/** Lists of one row may share a schema that was made for a cursor, and so lacks the count. */
function withImpliedCount(reply: PageReply, { page, offset }: PageParams): PageReply {
  if (!hasResultsAndNext(reply) || !(page || offset)) return reply
  return { ...reply, fields: { total: { name: 'count', schema: {} }, ...reply.fields } }
}

/** How descriptions say which number the first page has. */
const FIRST_PAGE =
  /\b(0|1|zero|one)[- ](?:based|indexed)|\b(?:start(?:s|ing)? (?:at|from|with)|first page is) (?:page )?`?(0|1|zero|one)\b/i

function firstPageOf({ page }: PageParams, { fields }: PageReply): number | undefined {
  if (!page) return undefined
  const [, before, after] = FIRST_PAGE.exec(page.schema.description ?? '') ?? []
  const word = before ?? after
  const described = word && Number(/1|one/i.test(word))
  // Any other bound, such as that of a safe integer, says nothing about pages.
  const stated = [asNumber(page.schema.default), described, page.schema.minimum].find(
    (first) => first === 0 || first === 1,
  )
  // A reply with `totalElements` counts from zero, unless it calls its number `page`.
  const countsFromZero =
    fields.total?.name.endsWith('totalElements') &&
    !/(?:^|\.)page$/.test(fields.currentPage?.name ?? '')
  return (stated as number | undefined) ?? (countsFromZero ? 0 : undefined)
}

/** A field named `next` holds a URL in some APIs, and a cursor in others. */
function nextUrlOf(reply: PageReply, params: PageParams): string | undefined {
  const { next } = reply.fields
  if (!next) return undefined
  const saysSo =
    /ur[li]|link|^hydra:/i.test(next.name) || /^(?:uri|url)/.test(next.schema.format ?? '')
  const isCounted = !params.cursor && !next.name.endsWith('page')
  return saysSo || hasResultsAndNext(reply) || isCounted ? next.name : undefined
}

function byCursor(params: PageParams, reply: PageReply): Way | undefined {
  const { fields, dataKey } = reply
  // Some searches take their cursor as `page`.
  const takesToken = params.page?.schema.type === 'string' && fields.next?.name === 'next_page'
  const cursor = nameOf(takesToken ? params.page : params.cursor)
  if (!cursor) return undefined

  const told = fields.nextCursor ?? (nextUrlOf(reply, params) ? undefined : fields.next)
  const startsAfterRow = squash(cursor) === 'startingafter' && dataKey && fields.hasMore
  const nextCursor = nameOf(told) ?? (startsAfterRow ? `${dataKey}.-1.id` : undefined)
  if (!nextCursor) return undefined
  const reason = `It takes "${cursor}", and its reply has "${nextCursor}" for that.`
  return { strategy: 'cursor', params: { cursor }, fields: { nextCursor }, reason }
}

function byLink(params: PageParams, reply: PageReply): Way | undefined {
  const next = nextUrlOf(reply, params)
  // Some documents name the header only where they describe the cursor.
  const isMentioned = /\bLink\b.{0,20}\bheader/.test(params.cursor?.schema.description ?? '')
  if (!next && !reply.hasLinkHeader && !isMentioned) return undefined
  const { page, offset, cursor } = params
  // Where the API also takes a cursor, a page's number alone may not reach that page.
  const inLinks = {
    page: cursor ? undefined : nameOf(page),
    offset: nameOf(offset),
    cursor: nameOf(cursor),
  }
  const reason = `${next ? `"${next}"` : 'A Link header'} leads to the next page.`
  return { strategy: 'link', params: inLinks, fields: { next }, reason }
}

function byNumber(params: PageParams, reply: PageReply): Way | undefined {
  const { hasMore, nextPage, next } = reply.fields
  const url = nextUrlOf(reply, params)
  // A field for the next page's number is empty on the last page, even on a full one.
  const counted = nextPage ?? (url || params.cursor ? undefined : next)
  const fields = { next: url, hasMore: nameOf(hasMore ?? counted) }
  const { page, offset } = params
  const reason = `It takes "${nameOf(page ?? offset)}", which reaches any page.`
  if (page) {
    const currentPage = nameOf(reply.fields.currentPage)
    return {
      strategy: 'page',
      params: { page: page.name },
      fields: { ...fields, currentPage },
      reason,
    }
  }
  return offset && { strategy: 'offset', params: { offset: offset.name }, fields, reason }
}

/** Numbers reach any page, so they win where the reply says how far they go. */
function chooseWay(params: PageParams, reply: PageReply): Way | undefined {
  const { total, totalPages, currentPage } = reply.fields
  const numbered = byNumber(params, reply)
  const cursor = byCursor(params, reply)
  if (cursor && cursor.params.cursor === nameOf(params.page)) return cursor

  const hasDefaultNames =
    nameOf(params.page) === 'page' && (nameOf(params.perPage) ?? 'limit') === 'limit'
  // A link's query cannot be put into a body.
  const link = params.sendAs === 'query' ? byLink(params, reply) : undefined
  const isEchoed = currentPage && !(params.cursor && link)
  if (numbered && (total || totalPages || isEchoed || hasDefaultNames)) return numbered
  return cursor ?? link ?? numbered
}

/** A default or a maximum beyond this is the limit of a type, and no size to show. */
const LARGEST_SIZE = 10_000

function asSize(value: unknown): number | undefined {
  const size = asNumber(value)
  return size && size <= LARGEST_SIZE ? size : undefined
}

/** A bare `size` may be that of the whole list, unless the request or the totals show otherwise. */
function sizeFieldOf(params: PageParams, { fields }: PageReply): string | undefined {
  const isBare = (named?: Named): boolean => /(?:^|[.[])size\]?$/i.test(named?.name ?? '')
  const isDoubtful = isBare(fields.perPage) && !isBare(params.perPage) && !fields.totalPages
  return isDoubtful ? undefined : nameOf(fields.perPage)
}

function explainTotal({ fields: { total }, rivalTotals }: PageReply): string {
  if (!total) return 'Its reply has no total.'
  if (rivalTotals.length)
    return `"${total.name}" may be the total, but so may ${rivalTotals.join(', ')}.`
  const countsMatches = MATCHES.some((word) => squash(total.name).endsWith(word))
  return `"${total.name}" is named like ${countsMatches ? 'a count of the matches' : 'a total'}.`
}

function findConvention(api: Api, operation: Operation): Convention | undefined {
  const isGet = operation.method === 'GET'
  const declared = findPageParams(api, operation)
  if (!hasPosition(declared) && !(isGet && mayEchoParams(api, operation))) return undefined
  const described = readPageReply(api, operation)
  if (!described) return undefined
  const reply = withImpliedCount(described, declared)
  const params = withEchoedParams(declared, reply)
  // With nothing known of the reply, it takes both parameters to tell.
  const isList = reply.isDescribed || (isGet && params.perPage)
  const way = isList && hasPosition(params) ? chooseWay(params, reply) : undefined
  if (!way) return undefined

  const { fields, metaSource, dataKey } = reply
  const firstPage = way.params.page ? firstPageOf(params, reply) : undefined
  const config: PaginationConfig = {
    strategy: way.strategy,
    meta: {
      metaSource,
      fields: {
        dataKey,
        total: nameOf(fields.total),
        totalPages: nameOf(fields.totalPages),
        perPage: sizeFieldOf(params, reply),
        hasMore: nameOf(fields.hasMore),
        ...way.fields,
      },
    },
    request: {
      sendAs: params.sendAs,
      params: { ...way.params, perPage: nameOf(params.perPage) ?? false },
      firstPage: firstPage === 0 ? 0 : undefined,
    },
  }
  const size = params.perPage?.schema
  return {
    config,
    firstPage,
    perPage: asSize(size?.default),
    largestPage: asSize(size?.maximum),
    rivalTotals: reply.rivalTotals,
    reasons: [way.reason, explainTotal(reply)],
  }
}

/** Kept for each operation, since descriptors, types and warnings all need it. */
const conventions = new WeakMap<Operation, Convention | undefined>()

export function conventionOf(api: Api, operation: Operation): Convention | undefined {
  if (!conventions.has(operation)) conventions.set(operation, findConvention(api, operation))
  return conventions.get(operation)
}

/** How one operation pages, if the document shows it. */
export function inferPagination(api: Api, operation: Operation): PaginationConfig | undefined {
  const convention = conventionOf(api, operation)
  if (!convention) return undefined
  const { config, perPage } = convention
  return perPage ? { ...config, request: { ...config.request, defaults: { perPage } } } : config
}
