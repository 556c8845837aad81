import type { Outcome } from '../composables/outcome.ts'
import type { Call } from '../pipeline/call.ts'
import { loadPage } from './load-page.ts'
import type { Pager } from './pager.ts'
import type { Page, Position } from './types.ts'

// Loading what a list already shows.

/** Offsets count by the size that the API serves, or rows would be skipped. */
export function positionFrom(shown: Page, asked: Position, page: number): Position {
  const perPage = shown.isSizeInferred ? asked.perPage : shown.perPage
  return { page, perPage, served: shown.perPage, tokens: shown.tokens }
}

/** Loads an infinite list up to page `last`. The old rows stay until all the new ones are here. */
export async function loadUpTo(
  { view, config }: Pager,
  call: Call,
  asked: Position,
  last: number,
): Promise<Outcome> {
  let outcome = await loadPage(view.setUp, call, config, asked)
  while (outcome.page?.hasNextPage && outcome.page.currentPage < last) {
    const next = positionFrom(outcome.page, asked, outcome.page.currentPage + 1)
    const longer = await loadPage(view.setUp, call, config, next, outcome)
    // An API that ignores the page would never get to the last one.
    if (longer.page!.currentPage < next.page) break
    outcome = longer
  }
  return outcome
}

/** Deletions may have removed the page on show, which some APIs then answer with 404. */
export async function loadOrStepBack(pager: Pager, call: Call, asked: Position): Promise<Outcome> {
  try {
    return await loadPage(pager.view.setUp, call, pager.config, asked)
  } catch (error) {
    if (Object(error).status !== 404 || asked.page === 1 || pager.target !== asked) throw error
    pager.target = { ...asked, page: asked.page - 1 }
    return loadOrStepBack(pager, call, pager.target)
  }
}
