import { readField } from '../../core/fields.ts'
import type { ResolvedPaginationConfig } from '../types/pagination.ts'
import type { Position } from './request.ts'

/** What a response says about its page, with the gaps filled where they can be. */
export interface PageInfo {
  currentPage: number
  perPage: number
  total?: number
  totalPages?: number
  hasNextPage: boolean
  /** The token of the next page. */
  next?: string
}

function misfit(wanted: string, option: string, body: unknown): TypeError {
  const found =
    body && typeof body === 'object'
      ? `Its keys are: ${Object.keys(body).join(', ')}`
      : `It is ${body === null ? 'empty' : `a ${typeof body}`}`
  return new TypeError(
    `The response has no ${wanted}. ${found}. Set meta.fields.${option} in the pagination config.`,
  )
}

/** RFC 8288. Parameters may be quoted and hold commas, and `rel` may name several relations. */
function findLink(header: string | null, relation: string): string | undefined {
  for (const [, url, parameters] of (header ?? '').matchAll(
    /<([^>]*)>((?:"(?:[^"\\]|\\.)*"|[^,"])*)/g,
  )) {
    const rel = [
      ...parameters!.matchAll(/;\s*([^\s=;]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s;]*))/g),
    ].find(([, name]) => name!.toLowerCase() === 'rel')
    if ((rel?.[2] ?? rel?.[3])?.toLowerCase().split(/\s+/).includes(relation)) return url
  }
}

/** Only a link's query is kept, so that it cannot lead credentials to another origin. */
function queryOf(link: unknown): string | undefined {
  const url = (link as { href?: string } | undefined)?.href ?? link
  return url && typeof url === 'string' ? (/\?([^#]*)/.exec(url)?.[1] ?? '') : undefined
}

export function readPage(
  body: unknown,
  { headers, status }: Response,
  config: ResolvedPaginationConfig,
  asked: Position,
): { items: unknown[]; info: PageInfo } {
  const {
    strategy,
    meta: { fields, metaSource },
    request,
  } = config
  const items = Array.isArray(body) ? body : status === 204 ? [] : readField(body, fields.dataKey)
  if (!Array.isArray(items)) throw misfit(`list at "${fields.dataKey}"`, 'dataKey', body)

  const read = (field?: string): unknown =>
    field && (metaSource === 'headers' ? headers.get(field) : readField(body, field))
  const count = (name: 'total' | 'totalPages' | 'currentPage' | 'perPage'): number | undefined => {
    const value = read(fields[name])
    if (value == null || value === '') return undefined
    if (!Number.isFinite(Number(value))) throw misfit(`number at "${fields[name]}"`, name, body)
    // Some APIs say -1 for "unknown".
    return Number(value) < 0 ? undefined : Number(value)
  }

  const perPage =
    count('perPage') ||
    (request.params.perPage ? asked.perPage : Math.max(asked.perPage, items.length))
  const reported = strategy === 'page' ? count('currentPage') : undefined
  const currentPage = reported === undefined ? asked.page : reported + 1 - request.firstPage
  let total = count('total')
  let totalPages =
    count('totalPages') ?? (total === undefined ? undefined : Math.ceil(total / perPage))
  const hasMore = read(fields.hasMore)
  const saysEnd = hasMore === false || hasMore === 'false'
  let next: string | undefined
  let hasNextPage: boolean

  if (strategy === 'cursor' || strategy === 'link') {
    const token =
      strategy === 'cursor'
        ? read(fields.nextCursor)
        : queryOf(fields.next ? read(fields.next) : findLink(headers.get('link'), 'next'))
    next = saysEnd || token == null || token === '' ? undefined : String(token)
    hasNextPage = next !== undefined
    if (hasMore === true && !hasNextPage && items.length)
      throw misfit(
        `next page at "${fields.next ?? fields.nextCursor}"`,
        strategy === 'link' ? 'next' : 'nextCursor',
        body,
      )
    if (strategy === 'link') totalPages ??= lastLinkedPage(headers, config)
  } else {
    hasNextPage =
      totalPages === undefined
        ? !saysEnd && (!!hasMore || items.length >= perPage)
        : currentPage < totalPages
  }

  if (!hasNextPage && (items.length || currentPage === 1)) {
    totalPages ??= currentPage
    if (strategy !== 'cursor') total ??= (currentPage - 1) * perPage + items.length
  }
  return { items, info: { currentPage, perPage, total, totalPages, hasNextPage, next } }
}

function lastLinkedPage(
  headers: Headers,
  { request }: ResolvedPaginationConfig,
): number | undefined {
  const page = new URLSearchParams(queryOf(findLink(headers.get('link'), 'last'))).get(
    request.params.page,
  )
  return page && /^\d+$/.test(page) ? Number(page) + 1 - request.firstPage : undefined
}
