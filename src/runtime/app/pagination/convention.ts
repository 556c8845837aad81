import type { NuxtApp } from '#app'
import { defu } from 'defu'
import type { Operation } from '../../core/operation.ts'
import type { PaginationConfig } from '../types/pagination.ts'

type GetGlobal = (context: { api: string }) => PaginationConfig

/** The call's config over the plugin's. */
export function givenConfig(
  nuxtApp: NuxtApp,
  operation: Operation,
  own?: PaginationConfig,
): PaginationConfig {
  const getGlobal = nuxtApp.$getGlobalApiPagination as GetGlobal | undefined
  return defu(own, getGlobal?.({ api: operation.api.name }))
}

/** A page size alone says nothing about how an API pages. */
export function isConvention({ strategy, meta, request }: PaginationConfig): boolean {
  return !!(strategy || meta || Object.keys(request ?? {}).some((key) => key !== 'defaults'))
}

/** How a call pages, without the defaults. The document counts only where nobody else speaks. */
export function resolveConfig(
  nuxtApp: NuxtApp,
  operation: Operation,
  own?: PaginationConfig,
): PaginationConfig {
  const given = givenConfig(nuxtApp, operation, own)
  return isConvention(given) ? given : defu(given, operation.pagination)
}
