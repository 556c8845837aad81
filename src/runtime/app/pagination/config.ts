import { defu } from 'defu'
import type { PaginationConfig, ResolvedPaginationConfig } from '../types/pagination.ts'
import { DEFAULT_PER_PAGE } from './pager.ts'

const DEFAULTS: ResolvedPaginationConfig = {
  strategy: 'page',
  meta: {
    metaSource: 'body',
    fields: {
      total: 'total',
      totalPages: 'totalPages',
      currentPage: 'currentPage',
      perPage: 'perPage',
      dataKey: 'data',
      nextCursor: 'nextCursor',
    },
  },
  request: {
    sendAs: 'query',
    firstPage: 1,
    params: { page: 'page', perPage: 'limit', offset: 'offset', cursor: 'cursor' },
    defaults: { perPage: DEFAULT_PER_PAGE },
  },
}

function checkChoice(field: string, value: string, choices: string[]): void {
  if (!choices.includes(value))
    throw new TypeError(
      `The pagination config has ${field}: "${value}". Use one of ${choices.join(', ')}.`,
    )
}

/** Fills the gaps in what the call and the plugin gave. */
export function completeConfig(given: PaginationConfig): ResolvedPaginationConfig {
  const config = defu(given, DEFAULTS) as ResolvedPaginationConfig
  checkChoice('strategy', config.strategy, ['page', 'offset', 'cursor', 'link'])
  checkChoice('meta.metaSource', config.meta.metaSource, ['body', 'headers'])
  checkChoice('request.sendAs', config.request.sendAs, ['query', 'body', 'headers'])
  return config
}
