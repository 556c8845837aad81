import { toValue } from 'vue'
import { runCall } from '../app/cache/run.ts'
import { conventionOf, resolveConfig } from '../app/pagination/convention.ts'
import { Pager, positionFrom } from '../app/pagination/pager.ts'
import { toPageCall } from '../app/pagination/request.ts'
import { type Page, type Position, readPage } from '../app/pagination/response.ts'
import type { Call } from '../app/request/call.ts'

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
  const convention = conventionOf(call)
  const config = resolveConfig(convention, call)
  const start = [toValue(call.options.initialPage), toValue(call.options.initialPerPage)]
  const asked = param === FIRST_PAGE ? new Pager(convention, true, ...start).target : param
  const { data, reply } = await runCall(toPageCall(call, config, asked))
  const page = readPage(reply, call.operation, config, asked)
  const next = page.hasNextPage ? positionFrom(page, asked, page.currentPage + 1) : null
  return { ...page, items: data as unknown[], next }
}

export function nextPageParam({ next }: QueryPage<unknown>): PageParam | null {
  return next
}
