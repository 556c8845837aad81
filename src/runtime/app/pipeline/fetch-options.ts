import type { FetchContext, FetchOptions } from 'ofetch'
import { toValue, unref } from 'vue'
import { mapValues } from '../../core/values.ts'
import type { AnyOptions } from '../types/options.ts'

/** The longest wait that `Retry-After` can ask for, in ms. For a longer one the call fails. */
const LONGEST_RETRY_WAIT = 10_000

/** The options that are left to ofetch, with refs read as Nuxt's `useFetch` reads them. */
export function readFetchOptions(options: AnyOptions): FetchOptions {
  const {
    baseURL: _baseURL,
    query: _query,
    params: _params,
    onRequest: _onRequest,
    parseResponse: _parseResponse,
    timeout: _timeout,
    ...rest
  } = options
  return { ...mapValues(rest, unref), cache: toValue(options.cache) } as FetchOptions
}

/** In ms. The header gives seconds or a date. */
function readRetryAfter({ headers }: Response): number {
  const value = headers.get('retry-after') ?? ''
  return Number(value) * 1000 || Date.parse(value) - Date.now() || 0
}

/** Makes ofetch retry no sooner than the API asks, and not at all if that is after `deadline`. */
export function respectRetryAfter(context: FetchContext, deadline: number): void {
  const { options, response } = context
  const wait = readRetryAfter(response!)
  if (wait <= 0) return
  if (wait > Math.min(LONGEST_RETRY_WAIT, deadline - Date.now())) options.retry = false
  const { retryDelay = 0 } = options
  options.retryDelay = Math.max(
    wait,
    typeof retryDelay === 'function' ? retryDelay(context) : retryDelay,
  )
}
