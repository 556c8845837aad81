import { computed, type ComputedRef } from 'vue'
import type { Pager, Shown } from '../pagination/pager.ts'
import type { Page } from '../pagination/response.ts'
import type { InfinitePagination } from '../types/pagination.ts'
import type { LiveCall } from './live-call.ts'

/** The `pagination` that a composable returns. */
export function usePagination(call: LiveCall, pager: Pager): ComputedRef<InfinitePagination> {
  const { state, urlPage } = call

  /** After a failure the totals stay, and the page is the one that the URL asks for. */
  function pageOnShow(): Page | undefined {
    const { page } = state
    if (!page || !urlPage || state.refs.status.value !== 'error') return page
    const currentPage = pager.clamp(pager.target.page, page)
    return { ...page, currentPage, hasNextPage: currentPage < (page.totalPages ?? Infinity) }
  }
  const shown = (): Shown => ({ page: pageOnShow(), isLoading: state.isLoading })

  function load(pages?: 'next'): Promise<void> {
    call.update()
    // An infinite list has one key for all its pages, so the data under that key cannot answer a
    // move.
    if (pager.isInfinite) return call.load({ cause: 'watch', dedupe: 'cancel', pages })
    return call.load({ cause: 'initial', dedupe: 'cancel', reuse: 'params' })
  }

  async function goToPage(wanted: unknown): Promise<void> {
    const page = pager.clamp(wanted, state.page)
    const isThere = page === pager.here(shown())
    if (isThere && (state.isLoading || state.refs.status.value === 'success'))
      return state.settled()
    pager.goTo(page, shown())
    urlPage?.write(page, 'push')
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
      urlPage?.write(1)
      return load()
    },
    linkTo(page: number) {
      if (urlPage) return urlPage.linkTo(pager.clamp(page, state.page))
      throw new TypeError(`linkTo of ${call.operation.id} needs the option pageInUrl.`)
    },
  }

  return computed(() => {
    const page = pageOnShow()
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
