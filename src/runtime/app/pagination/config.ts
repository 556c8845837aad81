import type { NuxtApp } from '#app'
import { defu } from 'defu'
import type { PaginationConfig, ResolvedPaginationConfig } from '../types/pagination.ts'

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
    defaults: { perPage: 20 },
  },
}

function checkChoice(field: string, value: string, choices: string[]): void {
  if (!choices.includes(value))
    throw new TypeError(
      `The pagination config has ${field}: "${value}". Use one of ${choices.join(', ')}.`,
    )
}

/** The call's config over the plugin's over the defaults, field by field. */
export function resolveConfig(
  nuxtApp: NuxtApp,
  api: string,
  own?: PaginationConfig,
): ResolvedPaginationConfig {
  const global = (
    nuxtApp.$getGlobalApiPagination as ((context: { api: string }) => PaginationConfig) | undefined
  )?.({ api })
  const config = defu(own, global, DEFAULTS) as ResolvedPaginationConfig
  checkChoice('strategy', config.strategy, ['page', 'offset', 'cursor', 'link'])
  checkChoice('meta.metaSource', config.meta.metaSource, ['body', 'headers'])
  checkChoice('request.sendAs', config.request.sendAs, ['query', 'body', 'headers'])
  return config
}
