import { readField } from '../../core/fields.ts'
import type { Operation } from '../../core/operation.ts'
import { isPlainObject } from '../../core/values.ts'
import type { Reply } from '../request/call.ts'
import type { ResolvedPaginationConfig } from '../../core/types/pagination.ts'

/** What a response itself says about its page. */
export interface Reported {
  items: unknown[]
  /** Counts from one. */
  currentPage?: number
  perPage?: number
  total?: number
  totalPages?: number
  hasMore?: boolean
  /** The token of the next page, for the strategies that follow one. */
  next?: string
  /** Its link to the next page has no query, and so cannot be followed. */
  hasBareLink?: boolean
}

type CountField = 'total' | 'totalPages' | 'currentPage' | 'perPage'

/** One link of a `Link` header: its URL, then parameters, which may be quoted and hold commas. */
const LINK = /<([^>]*)>((?:"(?:[^"\\]|\\.)*"|[^,"])*)/g
const PARAMETER = /;\s*([^\s=;]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s;]*))/g

/** `rel` may name several relations. With `anchor`, the link is about something else. */
function relationsOf(parameters: string): string[] {
  const all = [...parameters.matchAll(PARAMETER)]
  const find = (wanted: string): RegExpExecArray | undefined =>
    all.find(([, name]) => name!.toLowerCase() === wanted)
  const [, , quoted, bare = ''] = find('rel') ?? []
  return find('anchor') ? [] : (quoted ?? bare).toLowerCase().split(/\s+/)
}

/** The URL that a response's `Link` header (RFC 8288) gives for a relation. */
function findLink(headers: Headers, relation: string): string | undefined {
  for (const [, url, parameters] of (headers.get('link') ?? '').matchAll(LINK))
    if (relationsOf(parameters!).includes(relation)) return url
}

/** Only a link's query is kept, so that it cannot lead credentials to another origin. */
function queryOf(link: unknown): string | undefined {
  const url = (link as { href?: string } | undefined)?.href ?? link
  return url && typeof url === 'string' ? (/\?([^#]*)/.exec(url)?.[1] ?? '') : undefined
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

/** Google and Spring HATEOAS leave an empty list out, and Go writes it as `null`. */
function isEmptyPage(body: unknown, { pagination }: Operation, dataKey: string): boolean {
  const isDocumented = pagination?.meta?.fields?.dataKey === dataKey
  const hasNoList = isPlainObject(body) && !Object.values(body).some(Array.isArray)
  return isDocumented && hasNoList && readField(body, dataKey) == null
}

function readItems({ data, response }: Reply, operation: Operation, dataKey: string): unknown[] {
  if (Array.isArray(data)) return data
  if (response.status === 204 || isEmptyPage(data, operation, dataKey)) return []
  const items = readField(data, dataKey)
  if (!Array.isArray(items)) throw misfit(`list at "${dataKey}"`, 'dataKey', data)
  return items
}

export function readReported(
  reply: Reply,
  operation: Operation,
  config: ResolvedPaginationConfig,
): Reported {
  const { strategy, meta, request } = config
  const { fields } = meta
  const { data: body, response } = reply
  const { headers } = response

  function read(field?: string): unknown {
    if (!field) return undefined
    return meta.metaSource === 'headers'
      ? (headers.get(field) ?? undefined)
      : readField(body, field)
  }

  function count(name: CountField): number | undefined {
    const value = read(fields[name])
    if (value == null || value === '') return undefined
    if (!Number.isFinite(Number(value))) throw misfit(`number at "${fields[name]}"`, name, body)
    // Some APIs say -1 for "unknown".
    return Number(value) < 0 ? undefined : Number(value)
  }

  function readHasMore(): boolean | undefined {
    const flag = read(fields.hasMore)
    // The field may be the next page's number, for which APIs write `null` or -1 at the end.
    if (flag !== undefined) return !!flag && flag !== 'false' && !(Number(flag) < 0)
    if (strategy === 'cursor' || strategy === 'link') return undefined
    // Numbered pages often come with a link to the next, which settles it.
    const names = fields.next ? [fields.next] : ['next', 'nextPage', 'next_page']
    const next = names.map(read).find((value) => value !== undefined)
    return next === undefined ? (findLink(headers, 'next') ? true : undefined) : !!next
  }

  const link = strategy === 'link' && (fields.next ? read(fields.next) : findLink(headers, 'next'))
  const linked = queryOf(link)

  function readToken(): string | undefined {
    if (strategy === 'link') return linked || undefined
    if (strategy !== 'cursor') return undefined
    const cursor = read(fields.nextCursor) ?? ''
    const text = cursor instanceof Date ? cursor.toJSON() : String(cursor)
    // A document rarely says whether its `next` is the cursor, or a URL that has it.
    const inUrl =
      /^(?:https?:)?\//.test(text) && new URLSearchParams(queryOf(text)).get(request.params.cursor)
    return inUrl || text || undefined
  }

  function lastLinkedPage(): number | undefined {
    const last = new URLSearchParams(queryOf(findLink(headers, 'last'))).get(request.params.page)
    return last && /^\d+$/.test(last) ? Number(last) + 1 - request.firstPage : undefined
  }

  const items = readItems(reply, operation, fields.dataKey)
  const hasMore = readHasMore()
  const next = hasMore === false ? undefined : readToken()
  if (hasMore && items.length && next === undefined && /cursor|link/.test(strategy)) {
    const option = strategy === 'link' ? 'next' : 'nextCursor'
    throw misfit(`next page at "${fields.next ?? fields.nextCursor}"`, option, body)
  }
  const page = strategy === 'page' ? count('currentPage') : undefined
  return {
    items,
    hasMore,
    next,
    hasBareLink: linked === '',
    currentPage: page === undefined ? undefined : page + 1 - request.firstPage,
    perPage: count('perPage') || undefined,
    total: count('total'),
    totalPages: count('totalPages') ?? (strategy === 'link' ? lastLinkedPage() : undefined),
  }
}
