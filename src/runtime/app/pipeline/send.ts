import { checksCanFail } from '#build/openapi-checks.mjs'
import { useRequestFetch } from '#imports'
import type { $Fetch, FetchContext, FetchOptions } from 'ofetch'
import { isRead, type RequestParts } from '../../core/operation.ts'
import { buildRequest } from '../../core/request.ts'
import { decodeResponse } from '../../core/response.ts'
import { toList } from '../../core/values.ts'
import { assertCheckable, decodeAndCheck } from '../checks/index.ts'
import { traceSent } from '../dev/trace.ts'
import { warnAboutDroppedHeaders, warnIfDeprecated } from '../dev/warnings.ts'
import { apiError } from '../errors.ts'
import { endWrite } from '../replies/timeline.ts'
import { resolveBaseURL } from './base-url.ts'
import { type Call, inContext, isWrite, type Received } from './call.ts'
import { timeoutOf } from './deadline.ts'
import { readFetchOptions, respectRetryAfter } from './fetch-options.ts'
import { fetchOnServer } from './server-fetch.ts'

async function fetchInBrowser(call: Call, url: string, options: FetchOptions): Promise<Response> {
  const $fetch = (await inContext(call, useRequestFetch)) as $Fetch
  if (!call.options.onUploadProgress && !call.options.onDownloadProgress)
    return $fetch.raw(url, options)
  const { progressFetch } = await import('../progress/index.ts')
  return $fetch.create({}, { fetch: progressFetch(call) }).raw(url, options)
}

/** Sends a request through Nuxt's `$fetch`, for its retries and hooks. Resolves for any status. */
export async function send(
  call: Call,
  parts: RequestParts,
  signal: AbortSignal,
): Promise<Received> {
  const { operation, options } = call
  const { url, init } = buildRequest(operation, resolveBaseURL(call), parts, options)
  if (import.meta.dev) warnAboutDroppedHeaders(call, parts)
  if (import.meta.dev || checksCanFail) assertCheckable(call)
  if (import.meta.dev) traceSent(call, url, init)
  const given = readFetchOptions(options)
  const deadline = Date.now() + (timeoutOf(call) || Infinity)

  async function decode(context: FetchContext): Promise<void> {
    const response = context.response!
    respectRetryAfter(context, deadline)
    if (import.meta.dev || checksCanFail)
      return decodeAndCheck(call, response, init.headers.get('accept')!)
    response._data = await decodeResponse(operation, response, init.headers.get('accept')!, options)
  }

  const fetchHere = import.meta.server ? fetchOnServer : fetchInBrowser
  let status = 0
  try {
    const response: FetchContext['response'] = await fetchHere(call, url, {
      ...given,
      ...init,
      signal,
      // A streamed body can be sent only once.
      retry: init.duplex ? 0 : (given.retry ?? Number(isRead(operation))),
      responseType: 'stream',
      onResponse: [decode, ...toList(given.onResponse)],
    })
    status = response.status
    if (import.meta.dev) warnIfDeprecated(operation, response.headers)
    return { data: response._data, response }
  } catch (cause) {
    const { name, response, data } = Object(cause)
    if (name !== 'FetchError') throw cause
    status = response?.status ?? 0
    if (status >= 400) return { data, response }
    throw apiError(`${operation.id} could not reach the API.`, { cause })
  } finally {
    if (isWrite(call)) endWrite(call, status)
  }
}
