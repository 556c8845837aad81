import { givenConfig } from '../app/pagination/convention.ts'
import { loadPageOf } from '../app/pagination/load-page.ts'
import { initialPosition } from '../app/pagination/pager.ts'
import type { Page, Position } from '../app/pagination/types.ts'
import type { Call } from '../app/pipeline/call.ts'

/** One page of an infinite query. It is plain data, so it travels in the payload. */
export interface QueryPage<Items = unknown[]> extends Page {
  items: Items
  /** The place of the next page, if there is one. */
  next: Position | null
}

/** Only the convention knows the place of the first page. */
export const FIRST_PAGE = 'first'

export type PageParam = Position | typeof FIRST_PAGE

export async function fetchPage(call: Call, param: PageParam): Promise<QueryPage> {
  const config = givenConfig(call)
  const asked = param === FIRST_PAGE ? initialPosition(config, call.options) : param
  const { answer, page } = await loadPageOf(call, config, asked)
  const perPage = page.isSizeInferred ? asked.perPage : page.perPage
  const next = { page: page.currentPage + 1, perPage, served: page.perPage, tokens: page.tokens }
  return { ...page, items: answer.data as unknown[], next: page.hasNextPage ? next : null }
}

export function nextPageParam({ next }: QueryPage<unknown>): PageParam | null {
  return next
}
