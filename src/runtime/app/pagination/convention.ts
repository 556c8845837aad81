import { defu } from 'defu'
import { DEFAULT_PAGINATION } from '../../core/pagination.ts'
import type { PaginationConfig, ResolvedPaginationConfig } from '../../core/types/pagination.ts'
import type { Call } from '../request/call.ts'

type GetGlobal = (context: { api: string }) => PaginationConfig

/** How a call pages. */
export interface Convention {
  /** Without the defaults. */
  config: PaginationConfig
  /** Neither the call nor the plugin gave one. */
  isLeftToDocument: boolean
}

/** A page size alone says nothing about how an API pages. */
function isConvention({ strategy, meta, request }: PaginationConfig): boolean {
  return !!(strategy || meta || Object.keys(request ?? {}).some((key) => key !== 'defaults'))
}

/** The call's config over the plugin's, and the document's where those give no convention. */
export function conventionOf({
  nuxtApp,
  operation,
  options,
}: Pick<Call, 'nuxtApp' | 'operation' | 'options'>): Convention {
  const getGlobal = nuxtApp.$getGlobalApiPagination as GetGlobal | undefined
  const given = defu(options.paginationConfig, getGlobal?.({ api: operation.api.name }))
  const isLeftToDocument = !isConvention(given)
  return { config: isLeftToDocument ? defu(given, operation.pagination) : given, isLeftToDocument }
}

function checkChoice(field: string, value: string, choices: string[]): void {
  if (!choices.includes(value))
    throw new TypeError(
      `The pagination config has ${field}: "${value}". Use one of ${choices.join(', ')}.`,
    )
}

/** Fills the gaps in a convention, for one call. */
export function resolveConfig(
  { config: given, isLeftToDocument }: Convention,
  { operation, parts }: Pick<Call, 'operation' | 'parts'>,
): ResolvedPaginationConfig {
  const sizeParam = operation.pagination?.request?.params?.perPage
  // A page size in the call's own params stays, unless the app has configured pagination itself.
  const hasOwnSize = isLeftToDocument && sizeParam && parts.query[sizeParam] != null
  const ownSize = hasOwnSize ? { request: { params: { perPage: false } } } : {}
  const config = defu(ownSize, given, DEFAULT_PAGINATION) as ResolvedPaginationConfig
  checkChoice('strategy', config.strategy, ['page', 'offset', 'cursor', 'link'])
  checkChoice('meta.metaSource', config.meta.metaSource, ['body', 'headers'])
  checkChoice('request.sendAs', config.request.sendAs, ['query', 'body', 'headers'])
  return config
}
