import { DEFAULT_PAGINATION } from '../../core/pagination.ts'
import type { Convention } from './convention.ts'
import type { Page, Position } from './response.ts'

type FetchPage<Loaded> = (asked: Position) => Promise<Loaded>

/** What a list shows when a move is asked for. */
export interface Shown {
  page?: Page
  isLoading: boolean
}

/** Page numbers often come from a route, as text. */
function toCount(value: unknown, fallback: number): number {
  const count = Math.trunc(Number.parseFloat(String(value)))
  return Number.isNaN(count) ? fallback : Math.min(Math.max(count, 1), Number.MAX_SAFE_INTEGER)
}

/** Offsets count by the size that the API serves, or rows would be skipped. */
export function positionFrom(shown: Page, asked: Position, page: number): Position {
  const perPage = shown.isSizeInferred ? asked.perPage : shown.perPage
  return { page, perPage, served: shown.perPage, tokens: shown.tokens }
}

/**
 * Loads a page, or else the last one before it. An API answers one past the end with no rows or
 * with a 404, and may not say where the end is, so that is searched for by halves.
 */
async function loadAtMost<Loaded extends { page: Page }>(
  fetchPage: FetchPage<Loaded>,
  wanted: Position,
): Promise<Loaded> {
  let best: Loaded | undefined
  let [low, high] = [0, wanted.page]
  for (let page = high; low < high;) {
    const loaded = await fetchPage({ ...wanted, page }).catch((error) => {
      if (page === 1 || Object(error).status !== 404) throw error
    })
    const { totalPages, hasNextPage, isEmpty } = loaded?.page ?? { isEmpty: true }
    if (page > 1 && isEmpty && !hasNextPage) high = page - 1
    else [best, low] = [loaded!, page]
    if (totalPages !== undefined) high = Math.min(high, Math.max(totalPages, 1))
    // The first page comes next, since it may have the totals.
    page = totalPages !== undefined ? high : low ? Math.ceil((low + high) / 2) : 1
  }
  return best!
}

/** Which page a list asks for, and which requests get it there. */
export class Pager {
  readonly convention: Convention
  readonly isInfinite: boolean
  /** An infinite list stays at its start, since whatever reloads it begins there. */
  target: Position
  /** Whether the totals on show are for its present params, and so outlast a failure. */
  hasTotals = false
  /** Its page comes from a URL, which may be old or made up. */
  mayOvershoot = false

  constructor(convention: Convention, isInfinite: boolean, page?: unknown, perPage?: unknown) {
    const { strategy, request: { defaults, firstPage } = {} } = convention.config
    this.convention = convention
    this.isInfinite = isInfinite
    this.target = {
      page: strategy === 'cursor' ? 1 : toCount(page ?? (firstPage === 0 ? 1 : defaults?.page), 1),
      perPage: toCount(perPage, defaults?.perPage ?? DEFAULT_PAGINATION.request.defaults.perPage),
      tokens: {},
    }
  }

  /** What sets this page apart in a key. */
  identity(): unknown {
    const { page, perPage, tokens } = this.target
    return [this.convention.config, !this.isInfinite && [page, perPage, tokens[page]]]
  }

  restart(): void {
    this.target = { page: 1, perPage: this.target.perPage, tokens: {} }
    this.hasTotals = false
  }

  /** Quick clicks count from the page that was last asked for, not from the one on screen. */
  here({ page, isLoading }: Shown): number {
    const isOnItsWay = isLoading && !this.isInfinite
    return isOnItsWay ? this.target.page : (page?.currentPage ?? this.target.page)
  }

  /** Whether any page can be asked for by its number. */
  get isNumbered(): boolean {
    const { config, isLeftToDocument } = this.convention
    // Links lead only to the next page, unless the document declares the number that is in them.
    if (config.strategy === 'link') return isLeftToDocument && config.request?.params?.page !== ''
    return config.strategy !== 'cursor'
  }

  /** The nearest page that can be reached. */
  clamp(wanted: unknown, shown?: Page): number {
    const { currentPage = 1, totalPages, hasNextPage = true, tokens = {} } = shown ?? {}
    const last = this.isNumbered
      ? Math.max(totalPages ?? (hasNextPage ? Infinity : currentPage), 1)
      : Math.max(currentPage, ...Object.keys(tokens).map(Number))
    return Math.min(toCount(wanted, 1), last)
  }

  goTo(page: number, { page: shown, isLoading }: Shown): void {
    const { target } = this
    if (shown && !isLoading) this.target = positionFrom(shown, target, page)
    else this.target = { ...target, page, tokens: shown?.tokens ?? target.tokens }
    this.hasTotals = true
  }

  setPerPage(wanted: unknown): void {
    this.target = { page: 1, perPage: toCount(wanted, this.target.perPage), tokens: {} }
    this.hasTotals = true
  }

  /** Loads the page that follows an infinite list's last. */
  loadNext<Loaded>(fetchPage: FetchPage<Loaded>, shown: Page): Promise<Loaded> {
    const asked = positionFrom(shown, this.target, shown.currentPage + 1)
    this.restart()
    this.hasTotals = true
    return fetchPage(asked)
  }

  /** Loads an infinite list from its start up to page `last`. */
  async loadUpTo<Loaded extends { page: Page }>(
    fetchPage: FetchPage<Loaded>,
    last: number,
  ): Promise<Loaded[]> {
    const { target } = this
    const loaded = [await this.load(fetchPage)]
    for (let { page } = loaded[0]!; page.hasNextPage && page.currentPage < last;) {
      const asked = positionFrom(page, target, page.currentPage + 1)
      const next = await fetchPage(asked)
      // An API that ignores the page would never get to the last one.
      if (next.page.currentPage < asked.page) break
      loaded.push(next)
      page = next.page
    }
    return loaded
  }

  /** Loads the target, or the last page if the list has become shorter. */
  async load<Loaded extends { page: Page }>(
    fetchPage: FetchPage<Loaded>,
    isOnShow = false,
  ): Promise<Loaded> {
    const { strategy = 'page', request } = this.convention.config
    const { target } = this
    const isOutOfReach =
      strategy === 'link' && request?.params?.page === '' && !target.tokens[target.page]
    if (this.mayOvershoot) return loadAtMost(fetchPage, target)
    let asked = isOutOfReach ? { ...target, page: 1 } : target
    try {
      for (;;) {
        const loaded = await fetchPage(asked)
        const last = Math.max(loaded.page.totalPages ?? Infinity, 1)
        if (asked.page <= last || strategy === 'cursor' || strategy === 'link') return loaded
        asked = { ...asked, page: last }
      }
    } catch (error) {
      // Deletions may have removed the page on show, which some APIs then answer with 404.
      const isGone = isOnShow && Object(error).status === 404 && target.page > 1
      if (!isGone || this.target !== target) throw error
      this.target = { ...target, page: target.page - 1 }
      return this.load(fetchPage, true)
    }
  }
}
