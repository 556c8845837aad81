import { isLeftToDocument } from './convention.ts'
import { positionFrom } from './load-again.ts'
import { type Pager, toCount } from './pager.ts'
import type { Position } from './types.ts'

export { loadOrStepBack, loadUpTo } from './load-again.ts'
export { callForPage, loadPage } from './load-page.ts'

function load({ view, isInfinite }: Pager): Promise<void> {
  view.update()
  // An infinite list keeps its key, so nothing that lies under the key is its answer.
  return view.load({ cause: isInfinite ? 'watch' : 'initial', dedupe: 'cancel' })
}

function moveTo(pager: Pager, target: Position): Promise<void> {
  pager.target = target
  pager.hasMoved = true
  return load(pager)
}

function positionOf({ view, target }: Pager, page: number): Position {
  const shown = view.state.page.value
  if (!shown) return { ...target, page }
  if (view.isLoading) return { ...target, page, tokens: shown.tokens }
  return positionFrom(shown, target, page)
}

/** Quick clicks count from the page that was last asked for, not from the one on screen. */
function here({ view, target, isInfinite }: Pager): number {
  const isOnItsWay = view.isLoading && !isInfinite
  return isOnItsWay ? target.page : (view.state.page.value?.currentPage ?? target.page)
}

/** Links lead only to the next page, unless the document declares the number that is in them. */
function followsTokens({ view, config }: Pager): boolean {
  if (config.strategy !== 'link') return config.strategy === 'cursor'
  return !isLeftToDocument(view.setUp) || config.request?.params?.page === ''
}

function lastReachable(pager: Pager): number {
  const {
    currentPage = 1,
    totalPages,
    hasNextPage = true,
    tokens = {},
  } = pager.view.state.page.value ?? {}
  if (followsTokens(pager)) return Math.max(currentPage, ...Object.keys(tokens).map(Number))
  return Math.max(totalPages ?? (hasNextPage ? Infinity : currentPage), 1)
}

export function goToPage(pager: Pager, wanted: unknown): Promise<void> {
  const { view } = pager
  const page = Math.min(toCount(wanted, 1), lastReachable(pager))
  const isThere = page === here(pager) && (view.isLoading || view.state.status.value === 'success')
  return isThere ? view.settled() : moveTo(pager, positionOf(pager, page))
}

export async function loadMore(pager: Pager): Promise<void> {
  const { view } = pager
  const { data, outcome, page } = view.state
  if (view.isLoading) return view.settled()
  if (!page.value) return load(pager)
  if (!page.value.hasNextPage) return

  pager.earlier = { ...outcome, result: data.value }
  const loaded = moveTo(pager, positionOf(pager, page.value.currentPage + 1))
  // Whatever loads the list next, other than `loadMore`, starts it over.
  pager.earlier = undefined
  pager.target = { page: 1, perPage: pager.target.perPage, tokens: {} }
  return loaded
}

export function nextPage(pager: Pager): Promise<void> {
  return pager.isInfinite ? loadMore(pager) : goToPage(pager, here(pager) + 1)
}

export function prevPage(pager: Pager): Promise<void> {
  return goToPage(pager, here(pager) - 1)
}

export function setPerPage(pager: Pager, wanted: unknown): Promise<void> {
  return moveTo(pager, { page: 1, perPage: toCount(wanted, pager.target.perPage), tokens: {} })
}
