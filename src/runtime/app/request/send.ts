import { checksCanFail } from '#build/openapi-checks.mjs'
import { useRequestFetch } from '#imports'
import type { $Fetch, FetchContext, FetchOptions } from 'ofetch'
import { toValue, unref } from 'vue'
import { isRead, type RequestParts } from '../../core/operation.ts'
import { buildRequest } from '../../core/request.ts'
import { mapValues, toList } from '../../core/values.ts'
import { traceSent } from '../dev/trace.ts'
import { warnAboutDroppedHeaders, warnIfDeprecated } from '../dev/warnings.ts'
import { apiError } from '../errors.ts'
import type { AnyOptions } from '../types/options.ts'
import { resolveBaseURL } from './base-url.ts'
import { type Call, inContext, type Reply } from './call.ts'
import { assertCheckable, decode } from './decode.ts'
import type { Turn } from './order.ts'
import { progressFetch } from './progress.ts'
import { keepCookies, keepPrivacy } from './server-cookies.ts'
import { actAsBrowser, isOwnRoute, serverFetch } from './server-fetch.ts'

/** The longest wait that `Retry-After` can ask for, in ms. For a longer one the call fails. */
const LONGEST_RETRY_WAIT = 10_000

export function timeoutOf(call: Call): number | undefined {
  return call.timeout ?? toValue(call.options.timeout)
}

/** The options that are left to ofetch, with refs read as Nuxt's `useFetch` reads them. */
function readFetchOptions(options: AnyOptions): FetchOptions {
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
  // The asctime form ends with the year and names no zone, but every HTTP date is in GMT.
  const date = value.replace(/ \d{4}$/, '$& GMT')
  return Number(value) * 1000 || Date.parse(date) - Date.now() || 0
}

/** Makes ofetch retry no sooner than the API asks, and not at all if that is after `deadline`. */
function respectRetryAfter(context: FetchContext, deadline: number): void {
  const { options, response } = context
  const wait = readRetryAfter(response!)
  if (wait <= 0) return
  if (wait > Math.min(LONGEST_RETRY_WAIT, deadline - Date.now())) options.retry = false
  const { retryDelay = 0 } = options
  // ofetch hands these options on to later tries, whose failures have not asked for the wait.
  options.retryDelay = (failed) =>
    Math.max(
      failed.response === response ? wait : 0,
      typeof retryDelay === 'function' ? retryDelay(failed) : retryDelay,
    )
}

async function browserFetch(call: Call): Promise<$Fetch> {
  const $fetch = (call.options.$fetch ?? (await inContext(call, useRequestFetch))) as $Fetch
  const hasProgress = call.options.onUploadProgress || call.options.onDownloadProgress
  return hasProgress ? $fetch.create({}, { fetch: progressFetch(call) }) : $fetch
}

/** Sends through Nuxt's `$fetch`, and decodes each response in a hook of that. */
function fetchWithHook(call: Call, $fetch: $Fetch, url: string, options: FetchOptions) {
  const deadline = Date.now() + (timeoutOf(call) || Infinity)
  function onResponse(context: FetchContext): Promise<void> {
    respectRetryAfter(context, deadline)
    if (import.meta.server && isOwnRoute(url)) {
      keepCookies(call.nuxtApp, url, context.response!)
      if (call.operation.api.routes) keepPrivacy(call.nuxtApp, context.response!)
    }
    return decode(call, context.response!, options.headers as Headers)
  }
  return $fetch.raw(url, {
    ...options,
    retry: options.retry ?? Number(isRead(call.operation)),
    responseType: 'stream',
    onResponse: [onResponse, ...toList(options.onResponse)],
  })
}

/** Sends through the option `$fetch`. A hook of ours would replace the one that it was made with. */
async function fetchWithOwn(call: Call, $fetch: $Fetch, url: string, options: FetchOptions) {
  // Nuxt takes any function here, such as the server's `useRequestFetch()`.
  if (!$fetch.create) return Object.assign(new Response(), { _data: await $fetch(url, options) })
  const fetch: typeof globalThis.fetch = async (input, init) => {
    const response: FetchContext['response'] = await $fetch.native(input, init)
    await decode(call, response, options.headers as Headers)
    // ofetch leaves the data of a response without a body as it is.
    return Object.assign(new Response(null, response), { _data: response._data })
  }
  return $fetch.create({}, { fetch }).raw(url, options)
}

/** Puts a request on the wire when its turn comes. Resolves for any status. */
export async function send(
  call: Call,
  parts: RequestParts,
  signal: AbortSignal,
  turn: Turn,
): Promise<Reply> {
  const { operation, options } = call
  const baseURL = resolveBaseURL(call)
  if (!baseURL && !options.$fetch) {
    const { id, api } = operation
    throw apiError(`${id} has no base URL. Set runtimeConfig.public.${api.baseKey}.`)
  }
  const { url, init } = buildRequest(operation, baseURL, parts, options)
  if (import.meta.dev) warnAboutDroppedHeaders(call, parts)
  if (import.meta.dev || checksCanFail) assertCheckable(call)
  if (import.meta.dev) traceSent(call, url, init)

  const fetchOptions: FetchOptions = { ...readFetchOptions(options), ...init, signal }
  // A streamed body can be sent only once.
  if (init.duplex) fetchOptions.retry = 0
  if (import.meta.server) Object.assign(fetchOptions, await actAsBrowser(call, url, init.headers))
  const $fetch = import.meta.server
    ? ((options.$fetch as $Fetch) ?? serverFetch(call))
    : await browserFetch(call)
  const target = import.meta.server ? url.replace(/^\/\//, 'https://') : url
  const fetchWith = options.$fetch ? fetchWithOwn : fetchWithHook

  await turn.wait()
  try {
    const response = await fetchWith(call, $fetch, target, fetchOptions)
    if (import.meta.dev) warnIfDeprecated(operation, response.headers)
    return { data: response._data, response }
  } catch (cause) {
    const { name, response, data } = Object(cause)
    if (name !== 'FetchError') throw cause
    if (response?.status >= 400) return { data, response }
    throw apiError(`${operation.id} could not reach the API.`, { cause })
  }
}
