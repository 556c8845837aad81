import { computed, type ComputedRef, toValue } from 'vue'
import type { Loader } from '../composables/load.ts'
import type { View } from '../composables/view.ts'
import type { InfinitePagination, ResolvedPaginationConfig } from '../types/pagination.ts'
import { resolveConfig } from './config.ts'
import type { Page, Position } from './types.ts'

/** Page numbers often come from a route, as text. */
function toCount(value: unknown, fallback: number): number {
  const count = Math.trunc(Number.parseFloat(String(value)))
  return Number.isNaN(count) ? fallback : Math.min(Math.max(count, 1), Number.MAX_SAFE_INTEGER)
}

/** Which page a paginated view asks for, and the moves that change it. */
export class Pager {
  readonly pagination: ComputedRef<InfinitePagination> = computed(() => this.describe())
  private readonly view: View
  private readonly config: ResolvedPaginationConfig
  private readonly isInfinite: boolean
  private target: Position
  /** Whether the page on show belongs to the present params. */
  private hasMoved = false
  private appending = false

  constructor(view: View) {
    const { nuxtApp, operation, options } = view.setUp
    this.view = view
    this.config = resolveConfig(nuxtApp, operation.api.name, options.paginationConfig)
    this.isInfinite = options.paginated === 'infinite'

    const { defaults, firstPage } = this.config.request
    const initialPage = toValue(options.initialPage) ?? (firstPage ? defaults.page : 1)
    this.target = {
      page: this.config.strategy === 'cursor' ? 1 : toCount(initialPage, 1),
      perPage: toCount(toValue(options.initialPerPage), defaults.perPage),
      tokens: {},
    }
  }

  private get shown(): Page | undefined {
    return this.view.state.page.value
  }

  /** What sets this page apart in a key. */
  identity(): unknown {
    const { page, perPage, tokens } = this.target
    return [this.config, !this.isInfinite && [page, perPage, tokens[page]]]
  }

  /** Whether the run that starts now adds to an infinite list. */
  isAppending(): boolean {
    return this.appending
  }

  restart(perPage: number = this.target.perPage): void {
    this.target = { page: 1, perPage, tokens: {} }
    this.hasMoved = false
  }

  /** Reading pages is the larger part of pagination, so only a page that paginates loads it. */
  loader(): Loader {
    const { view, config, target } = this
    const { data, outcome } = view.state
    const earlier = this.appending ? { ...outcome, result: data.value } : undefined
    return async (call) => {
      const { loadPage } = await import('./load-page.ts')
      return loadPage(view.setUp, call, config, target, earlier)
    }
  }

  /** After a failed move the page count still holds, and so do the rows of an infinite list. */
  dropFailedPage(): void {
    const { state } = this.view
    if (!this.hasMoved) state.page.value = undefined
    if (!this.hasMoved || !this.isInfinite) state.dropData()
  }

  private load(): Promise<void> {
    this.view.update()
    return this.view.load({ cause: this.isInfinite ? 'watch' : 'initial', dedupe: 'cancel' })
  }

  /** Offsets count by the size that the API serves, or rows would be skipped. */
  private positionOf(page: number): Position {
    const { shown, target } = this
    if (!shown) return { ...target, page }
    if (this.view.isLoading) return { ...target, page, tokens: shown.tokens }
    const perPage = shown.isSizeInferred ? target.perPage : shown.perPage
    return { page, perPage, served: shown.perPage, tokens: shown.tokens }
  }

  /** Quick clicks count from the page that was last asked for, not from the one on screen. */
  private here(): number {
    const isOnItsWay = this.view.isLoading && !this.isInfinite
    return (isOnItsWay ? undefined : this.shown?.currentPage) ?? this.target.page
  }

  private lastReachable(): number {
    const { currentPage = 1, totalPages, hasNextPage = true, tokens = {} } = this.shown ?? {}
    const followsTokens = /cursor|link/.test(this.config.strategy)
    if (followsTokens) return Math.max(currentPage, ...Object.keys(tokens).map(Number))
    return Math.max(totalPages ?? (hasNextPage ? Infinity : currentPage), 1)
  }

  private goToPage(wanted: unknown): Promise<void> {
    const { view } = this
    const page = Math.min(toCount(wanted, 1), this.lastReachable())
    const isThere = page === this.here() && /pending|success/.test(view.state.status.value)
    if (isThere) return view.settled()
    this.target = this.positionOf(page)
    this.hasMoved = true
    return this.load()
  }

  private async loadMore(): Promise<void> {
    const { view, shown } = this
    if (view.isLoading) return view.settled()
    if (!shown) return this.load()
    if (!shown.hasNextPage) return

    this.target = this.positionOf(shown.currentPage + 1)
    this.hasMoved = this.appending = true
    const loaded = this.load()
    // Whatever loads the list next, other than `loadMore`, starts it over.
    this.target = { page: 1, perPage: this.target.perPage, tokens: {} }
    this.appending = false
    return loaded
  }

  private setPerPage(perPage: unknown): Promise<void> {
    this.restart(toCount(perPage, this.target.perPage))
    this.hasMoved = true
    return this.load()
  }

  private describe(): InfinitePagination {
    const { shown, target } = this
    const currentPage = shown?.currentPage ?? target.page
    return {
      currentPage,
      perPage: shown?.perPage ?? target.perPage,
      total: shown?.total,
      totalPages: shown?.totalPages,
      hasNextPage: shown?.hasNextPage ?? false,
      hasPrevPage: currentPage > 1,
      goToPage: (page) => this.goToPage(page),
      loadMore: () => this.loadMore(),
      nextPage: () => (this.isInfinite ? this.loadMore() : this.goToPage(this.here() + 1)),
      prevPage: () => this.goToPage(this.here() - 1),
      setPerPage: (perPage) => this.setPerPage(perPage),
    }
  }
}
