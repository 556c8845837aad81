import { computed, type ComputedRef, toValue } from 'vue'
import type { Loader } from '../composables/load.ts'
import type { Outcome } from '../composables/outcome.ts'
import type { View } from '../composables/view.ts'
import { type OnDemand, onDemand } from '../on-demand.ts'
import type { Call } from '../pipeline/call.ts'
import type { InfinitePagination, PaginationConfig } from '../types/pagination.ts'
import { givenConfig } from './convention.ts'
import type * as Moves from './moves.ts'
import type { Position } from './types.ts'

/** All that a render does not need is left to pages that paginate. */
const withMoves: OnDemand<typeof Moves> = /* @__PURE__ */ onDemand(() => import('./moves.ts'))

type Move = 'goToPage' | 'loadMore' | 'nextPage' | 'prevPage' | 'setPerPage'

/** That of `DEFAULT_PAGINATION`, which pages that do not paginate need not load. */
const DEFAULT_PER_PAGE = 20

/** Page numbers often come from a route, as text. */
export function toCount(value: unknown, fallback: number): number {
  const count = Math.trunc(Number.parseFloat(String(value)))
  return Number.isNaN(count) ? fallback : Math.min(Math.max(count, 1), Number.MAX_SAFE_INTEGER)
}

export function initialPosition(config: PaginationConfig, options: Call['options']): Position {
  const { defaults, firstPage } = config.request ?? {}
  const initialPage = toValue(options.initialPage) ?? (firstPage === 0 ? 1 : defaults?.page)
  return {
    page: config.strategy === 'cursor' ? 1 : toCount(initialPage, 1),
    perPage: toCount(toValue(options.initialPerPage), defaults?.perPage ?? DEFAULT_PER_PAGE),
    tokens: {},
  }
}

/** Which page a paginated view asks for. */
export class Pager {
  readonly pagination: ComputedRef<InfinitePagination> = computed(() => this.#describe())
  readonly view: View
  readonly config: PaginationConfig
  readonly isInfinite: boolean
  target: Position
  /** Whether the page on show belongs to the present params. */
  hasMoved = false
  /** The rows so far, while a run starts that adds to an infinite list. */
  earlier?: Outcome
  /** Set while a run starts that loads an infinite list as far as it has got. */
  keepsPages = false

  constructor(view: View) {
    const { options } = view.setUp
    this.view = view
    this.config = givenConfig(view.setUp)
    this.isInfinite = options.paginated === 'infinite'
    this.target = initialPosition(this.config, options)
    // Loaded now, so that the first click does not wait for it.
    if (import.meta.client) withMoves(() => {})
  }

  /** What sets this page apart in a key. */
  identity(): unknown {
    const { page, perPage, tokens } = this.target
    return [this.config, !this.isInfinite && [page, perPage, tokens[page]]]
  }

  restart(perPage: number = this.target.perPage): void {
    this.target = { page: 1, perPage, tokens: {} }
    this.hasMoved = false
  }

  loader(): Loader {
    const { view, config, target, earlier, isInfinite, keepsPages } = this
    const shown = view.answered === view.request ? view.state.page.value?.currentPage : undefined
    return async (call) =>
      withMoves((moves) => {
        if (isInfinite && keepsPages && shown) return moves.loadUpTo(this, call, target, shown)
        if (!isInfinite && shown === target.page) return moves.loadOrStepBack(this, call, target)
        return moves.loadPage(view.setUp, call, config, target, earlier)
      })
  }

  /** The call for the page that is wanted. */
  async pageCall(call: Call): Promise<Call> {
    return withMoves(({ callForPage }) => callForPage(call, this.config, this.target))
  }

  #describe(): InfinitePagination {
    const shown = this.view.state.page.value
    const { page, perPage } = this.target
    const currentPage = shown?.currentPage ?? page
    const move =
      (name: Move) =>
      async (argument?: unknown): Promise<void> =>
        withMoves((moves) => moves[name](this, argument))
    return {
      currentPage,
      perPage: shown?.perPage ?? perPage,
      total: shown?.total,
      totalPages: shown?.totalPages,
      hasNextPage: shown?.hasNextPage ?? false,
      hasPrevPage: currentPage > 1,
      goToPage: move('goToPage'),
      loadMore: move('loadMore'),
      nextPage: move('nextPage'),
      prevPage: move('prevPage'),
      setPerPage: move('setPerPage'),
    }
  }
}
