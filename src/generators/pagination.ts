import { DEFAULT_PAGINATION } from '../runtime/core/pagination.ts'
import type { PaginationConfig } from '../runtime/core/types/pagination.ts'
import type { Api, Operation } from '../document/model.ts'
import { isRecord } from '../document/node.ts'
import { type Convention, conventionOf } from './inference/pages.ts'
import { quote } from './code.ts'

/** What is left of a value without all that `usual` has too. */
function difference(value: unknown, usual: unknown): unknown {
  if (!isRecord(value) || !isRecord(usual)) return value === usual ? undefined : value
  const entries = Object.entries(value)
    .map(([key, each]) => [key, difference(each, usual[key])])
    .filter(([, each]) => each !== undefined)
  return entries.length ? Object.fromEntries(entries) : undefined
}

/** An operation that the default request suits keeps getting exactly that request. */
function requestOf(convention: Convention): PaginationConfig['request'] {
  const { config, perPage, largestPage = Infinity } = convention
  const usual = DEFAULT_PAGINATION.request
  const usualSize = Math.min(usual.defaults.perPage, largestPage)
  const { params, sendAs, firstPage } = config.request!
  const { dataKey = 'data' } = config.meta!.fields!

  const takesUsualPage = params!.page === usual.params.page && sendAs === 'query' && firstPage !== 0
  // A server may well read a `limit` that its document leaves out.
  const takesUsualSize = params!.perPage ? params!.perPage === 'limit' : dataKey === 'data'
  if (takesUsualPage && takesUsualSize) return { defaults: { perPage: usualSize } }
  // Links carry their own offset or cursor. A page that is left out would get the default name.
  const sent =
    config.strategy === 'link' ? { page: params!.page ?? '', perPage: params!.perPage } : params
  const defaults = { perPage: perPage ?? usualSize }
  return { ...config.request, params: sent, defaults }
}

/** Where an operation's convention departs from the defaults. Nothing if they fit it. */
export function departuresOf(api: Api, operation: Operation): PaginationConfig | undefined {
  const convention = conventionOf(api, operation)
  if (!convention) return undefined
  const config = { ...convention.config, request: requestOf(convention) }
  return difference(config, DEFAULT_PAGINATION) as PaginationConfig | undefined
}

/** What an operation's entry in `$Operations` says about its pages. */
export function paginationFields(api: Api, operation: Operation): string[] {
  const { meta, request } = departuresOf(api, operation) ?? {}
  const dataKey = meta?.fields?.dataKey
  const names = Object.values(request?.params ?? {}).filter((name) => name !== false)
  // Only what a caller would otherwise have to give is worth naming.
  const supplied =
    request?.sendAs === 'body'
      ? ['body', ...names]
      : names.filter((name) => operation.parameters.some((it) => it.name === name && it.required))

  const fields = dataKey ? [`dataKey: ${quote(dataKey)}`] : []
  if (supplied.length) fields.push(`pageParams: ${supplied.map(quote).join(' | ')}`)
  return fields
}
