import { isPlainObject, mapValues, type Values } from '../../core/values.ts'
import { readAt, withAt } from '../dotted.ts'
import type { PageFact, Paging } from '../plan.ts'
import { MockRefusal } from '../refusal.ts'

/** For a request that asks for a page, of an API that names no size. */
const USUAL_SIZE = 20
const NEIGHBOUR = /^(?:hydra:)?(next|prev|first|last)(?:ious)?(?:_?page)?(?:_?(?:url|link))?$/i
const NUMBERED = /(?<!has[-_]?)next(?:[-_]?(?:page|number|offset))*$/i

type Relation = 'next' | 'prev' | 'first' | 'last'

export interface Page {
  rows: Values[]
  facts: Record<PageFact, unknown>
  nextOffset?: number
  /** The pages around this one, of those that there are. */
  around: Partial<Record<Relation, { number: number; url: string }>>
}

function toCursor(start: number): string {
  return btoa(`row:${start}`).replaceAll('=', '')
}

/** A cursor is one of ours, or the id of the row before, as in `starting_after`. */
function startAfter(cursor: string, rows: Values[], idKey = 'id'): number {
  const before = rows.findIndex((row) => String(row[idKey]) === cursor)
  if (before >= 0) return before + 1
  const isBase64 = /^[a-z\d]+$/i.test(cursor) && cursor.length % 4 !== 1
  const start = isBase64 && /^row:(\d+)$/.exec(atob(cursor))?.[1]
  if (!start) throw new MockRefusal(400, 'The cursor is none that the mock gave out.')
  return Number(start)
}

/** `read` gives what the request has for one of the convention's parameters. */
export function cutPage(
  rows: Values[],
  paging: Paging,
  url: URL,
  read: (name: string) => unknown,
  idKey?: string,
): Page {
  const { params, firstPage } = paging
  const numberAt = (name?: string | false): number | undefined => {
    const value = Number.parseInt(String(name && read(name)))
    return value >= 0 ? value : undefined
  }
  const [page, offset] = [numberAt(params.page), numberAt(params.offset)]
  const cursor = params.cursor && read(params.cursor)
  const isPaged = page !== undefined || !params.perPage
  const size =
    numberAt(params.perPage) || paging.perPage || (isPaged ? USUAL_SIZE : rows.length || 1)
  const start = cursor
    ? startAfter(String(cursor), rows, idKey)
    : (offset ?? Math.max((page ?? firstPage) - firstPage, 0) * size)

  function pageAt(first: number): { number: number; url: string } {
    const number = Math.floor(first / size) + firstPage
    const target = new URL(url)
    if (params.cursor) target.searchParams.set(params.cursor, toCursor(first))
    else if (params.offset) target.searchParams.set(params.offset, String(first))
    else target.searchParams.set(params.page ?? 'page', String(number))
    return { number, url: target.href }
  }

  const totalPages = Math.ceil(rows.length / size)
  const hasMore = start + size < rows.length
  const around: Page['around'] = {
    first: pageAt(0),
    last: pageAt(Math.max(totalPages - 1, 0) * size),
  }
  if (start > 0) around.prev = pageAt(Math.max(start - size, 0))
  if (hasMore) around.next = pageAt(start + size)
  const facts = {
    total: rows.length,
    totalPages,
    currentPage: Math.floor(start / size) + firstPage,
    perPage: size,
    hasMore,
    nextCursor: hasMore ? toCursor(start + size) : null,
    next: around.next?.url ?? null,
  }
  return {
    rows: rows.slice(start, start + size),
    facts,
    around,
    nextOffset: hasMore ? start + size : undefined,
  }
}

/** Makes a made-up `next` or `links.prev` point at the real page, as a URL or a number. */
function withNeighbours(envelope: unknown, page: Page, depth = 0): unknown {
  if (!isPlainObject(envelope) || depth > 1) return envelope
  return mapValues(envelope, (value, key) => {
    const relation = NEIGHBOUR.exec(key)?.[1]?.toLowerCase() as Relation | undefined
    if (!relation) return withNeighbours(value, page, depth + 1)
    const target = page.around[relation]
    if (typeof value === 'boolean') return !page.around[relation === 'first' ? 'prev' : 'next']
    if (!target) return null
    if (isPlainObject(value)) return { ...value, href: target.url }
    return typeof value === 'number' ? target.number : target.url
  })
}

/** Tells about the page where the convention says: in the envelope, or in headers. */
export function describePage(
  page: Page,
  paging: Paging,
  madeUp: unknown,
): { envelope: unknown; headers: Record<string, string | null> } {
  const links = Object.entries(page.around).map(([rel, { url }]) => `<${url}>; rel="${rel}"`)
  const headers: Record<string, string | null> = { link: links.join(', ') }
  let envelope = withNeighbours(madeUp, page)
  for (const [fact, field] of Object.entries(paging.fields)) {
    // A field for the next page's number tells that there is more by having one.
    const isNumber = fact === 'hasMore' && NUMBERED.test(field ?? '')
    const next = field?.endsWith('ffset') ? page.nextOffset : page.around.next?.number
    const value = isNumber ? (next ?? null) : page.facts[fact as PageFact]
    const asText = value === null ? null : String(value)
    // Such a path leads into the rows, as `data.-1.id` does.
    if (!field || /(?:^|\.)-?\d+\./.test(field)) continue
    // A link that is an object has been set with its neighbours.
    if (isPlainObject(readAt(madeUp, field))) continue
    if (paging.inHeaders) headers[field.toLowerCase()] = asText
    else
      envelope = withAt(envelope, field, typeof readAt(madeUp, field) === 'string' ? asText : value)
  }
  return { envelope, headers }
}
