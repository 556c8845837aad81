import { defu } from 'defu'
import { DEFAULT_PAGINATION } from '../../core/pagination.ts'
import type { PaginationConfig, ResolvedPaginationConfig } from '../types/pagination.ts'

function checkChoice(field: string, value: string, choices: string[]): void {
  if (!choices.includes(value))
    throw new TypeError(
      `The pagination config has ${field}: "${value}". Use one of ${choices.join(', ')}.`,
    )
}

/** Fills the gaps in what the call and the plugin gave. */
export function completeConfig(given: PaginationConfig): ResolvedPaginationConfig {
  const config = defu(given, DEFAULT_PAGINATION) as ResolvedPaginationConfig
  checkChoice('strategy', config.strategy, ['page', 'offset', 'cursor', 'link'])
  checkChoice('meta.metaSource', config.meta.metaSource, ['body', 'headers'])
  checkChoice('request.sendAs', config.request.sendAs, ['query', 'body', 'headers'])
  return config
}
