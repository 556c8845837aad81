import { useRequestFetch } from '#app'
import type { $Fetch, FetchContext, FetchOptions } from 'ofetch'
import { isRead, type Operation, type RequestParts } from '../../core/operation.ts'
import { buildRequest } from '../../core/request.ts'
import { decodeResponse } from '../../core/response.ts'
import { toList } from '../../core/values.ts'
import { resolveBaseURL } from './base-url.ts'
import { type Call, inContext, type Reply } from './call.ts'
import { apiError } from '../errors.ts'
import { isOwnRoute, passOnVisitor } from './visitor.ts'

const warned = /* @__PURE__ */ new WeakSet<Operation>()

function warnIfDeprecated(operation: Operation, headers: Headers): void {
  if (warned.has(operation) || !(headers.has('deprecation') || headers.has('sunset'))) return
  warned.add(operation)
  const sunset = headers.has('sunset') ? ` It stops working on ${headers.get('sunset')}.` : ''
  console.warn(
    `[openapi] The API says that ${operation.id} (${operation.method} ${operation.path}) is deprecated.${sunset}`,
  )
}

/** Sends a request through Nuxt's `$fetch`, for its retries, hooks and in-process calls. Resolves for any status. */
export async function send(call: Call, parts: RequestParts, signal: AbortSignal): Promise<Reply> {
  const { operation, options } = call
  const { url, init } = buildRequest(operation, resolveBaseURL(call), parts, options)
  // `core` has applied these, and ofetch must not do so again.
  const {
    baseURL: _baseURL,
    query: _query,
    onRequest: _onRequest,
    parseResponse: _parse,
    timeout: _timeout,
    ...fetchOptions
  } = options
  const $fetch = (
    import.meta.server
      ? (globalThis as { $fetch?: unknown }).$fetch
      : await inContext(call, useRequestFetch)
  ) as $Fetch

  try {
    const response = await $fetch.raw(import.meta.server ? url.replace(/^\/\//, 'https://') : url, {
      ...(fetchOptions as FetchOptions),
      ...(import.meta.server &&
        isOwnRoute(url) &&
        (await inContext(call, () => passOnVisitor(init.headers)))),
      ...init,
      signal,
      retry: init.duplex ? 0 : (options.retry ?? +isRead(operation)),
      responseType: 'stream',
      onResponse: [
        async ({ response }: FetchContext) => {
          response!._data = await decodeResponse(
            operation,
            response!,
            init.headers.get('accept')!,
            options,
          )
        },
        ...toList(options.onResponse),
      ],
    })
    if (import.meta.dev) warnIfDeprecated(operation, response.headers)
    return { data: response._data, response }
  } catch (cause) {
    const { name, response, data } = Object(cause)
    if (name !== 'FetchError') throw cause
    if (response?.status >= 400) return { data, response }
    throw apiError(`${operation.id} could not reach the API.`, { cause })
  }
}
