import { computed, type ComputedRef } from 'vue'
import type { Pager, Shown } from '../pagination/pager.ts'
import type { InfinitePagination } from '../types/pagination.ts'
import type { LiveCall } from './live-call.ts'

/** The `pagination` that a composable returns. */
export function usePagination(call: LiveCall, pager: Pager): ComputedRef<InfinitePagination> {
  const { state } = call
  const shown = (): Shown => ({ page: state.page, isLoading: state.isLoading })

  function load(pages?: 'next'): Promise<void> {
    call.update()
    // An infinite list keeps its key, so nothing that lies under the key is its answer.
    if (pager.isInfinite) return call.load({ cause: 'watch', dedupe: 'cancel', pages })
    return call.load({ cause: 'initial', dedupe: 'cancel', reuse: 'params' })
  }

  async function goToPage(wanted: unknown): Promise<void> {
    const page = pager.clamp(wanted, state.page)
    const isThere = page === pager.here(shown())
    if (isThere && (state.isLoading || state.refs.status.value === 'success'))
      return state.settled()
    pager.goTo(page, shown())
    return load()
  }

  async function loadMore(): Promise<void> {
    if (state.isLoading) return state.settled()
    if (!state.page) return load()
    if (state.page.hasNextPage) return load('next')
  }

  const moves = {
    goToPage,
    loadMore,
    nextPage: () => (pager.isInfinite ? loadMore() : goToPage(pager.here(shown()) + 1)),
    prevPage: () => goToPage(pager.here(shown()) - 1),
    setPerPage(wanted: unknown) {
      pager.setPerPage(wanted)
      return load()
    },
  }

  return computed(() => {
    const { page } = state
    const currentPage = page?.currentPage ?? pager.target.page
    return {
      currentPage,
      perPage: page?.perPage ?? pager.target.perPage,
      total: page?.total,
      totalPages: page?.totalPages,
      hasNextPage: page?.hasNextPage ?? false,
      hasPrevPage: currentPage > 1,
      ...moves,
    }
  })
}
