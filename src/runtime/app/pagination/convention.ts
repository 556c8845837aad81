import { defu } from 'defu'
import type { Call } from '../pipeline/call.ts'
import type { PaginationConfig } from '../types/pagination.ts'

type GetGlobal = (context: { api: string }) => PaginationConfig
type Caller = Pick<Call, 'nuxtApp' | 'operation' | 'options'>

/** The call's config over the plugin's. */
function appConfig({ nuxtApp, operation, options }: Caller): PaginationConfig {
  const getGlobal = nuxtApp.$getGlobalApiPagination as GetGlobal | undefined
  return defu(options.paginationConfig, getGlobal?.({ api: operation.api.name }))
}

/** A page size alone says nothing about how an API pages. */
function isConvention({ strategy, meta, request }: PaginationConfig): boolean {
  return !!(strategy || meta || Object.keys(request ?? {}).some((key) => key !== 'defaults'))
}

/** Whether neither the call nor the plugin gives a convention. */
export function isLeftToDocument(call: Caller): boolean {
  return !isConvention(appConfig(call))
}

/** How a call pages, without the defaults. */
export function givenConfig(call: Caller): PaginationConfig {
  const config = appConfig(call)
  return isConvention(config) ? config : defu(config, call.operation.pagination)
}
