import { isBinary, isForm } from './body.ts'
import { cacheControlFor, mergeHeaders } from './headers.ts'
import type { Operation, RequestParts } from './operation.ts'
import { buildRequest, splitParams } from './request.ts'
import { providedDefaults } from './provided.ts'
import { type Fetch, withSafeRedirects } from './redirects.ts'
import { decodeResponse } from './response.ts'
import type { SdkConfig, SdkOptions, SdkReply } from './types/sdk.ts'
import { mapValues } from './values.ts'

/** Sends a call with credentials. A header or parameter that the caller set wins over them. */
export type Authorize = (
  operation: Operation,
  send: (credentials?: Partial<RequestParts>) => Promise<SdkReply>,
  isReplayable: boolean,
) => Promise<SdkReply>

let inBrowser: boolean | undefined

/** Only a browser drops a `Cookie` header. A check for `window` would miss its workers. */
function isBrowser(): boolean {
  return !new Request('http://localhost', { headers: { cookie: 'a=b' } }).headers.has('cookie')
}

/** A browser follows redirects and revalidates by its own rules. Elsewhere that is left to us. */
function transmit(
  fetch: Fetch,
  url: string,
  init: RequestInit & { headers: Headers },
): Promise<Response> {
  inBrowser ??= isBrowser()
  if (inBrowser) return fetch(url, init)
  const cacheControl = cacheControlFor((name) => init.headers.has(name))
  if (cacheControl && !init.cache) init.headers.set('cache-control', cacheControl)
  return withSafeRedirects(fetch)(url, init)
}

async function send(
  operation: Operation,
  config: SdkConfig,
  credentials: Partial<RequestParts> | undefined,
  params: unknown,
  options?: SdkOptions,
): Promise<SdkReply> {
  const {
    baseURL,
    fetch = globalThis.fetch,
    headers: _headers,
    querySerializer,
    bodySerializer: _bodySerializer,
    responseType,
    parseResponse,
    ...extra
  } = { ...config, ...options }
  const base = baseURL || config.baseURL || operation.server || operation.api.server
  if (!base)
    throw new TypeError(
      `${operation.id} has no base URL. Pass baseURL to createSdk(), or in Nitro set runtimeConfig.${operation.api.baseKey}.`,
    )

  const shared = typeof config.headers === 'function' ? await config.headers() : config.headers
  const parts = splitParams(
    operation,
    providedDefaults(operation),
    credentials,
    { headers: shared },
    params,
  )
  parts.headers = mergeHeaders(parts.headers, options?.headers)
  // The client's serializer is for every call's data, and would ruin a file or a finished form.
  const isReadyMade = isBinary(parts.body) || isForm(parts.body)
  const bodySerializer =
    options?.bodySerializer ?? (isReadyMade ? undefined : config.bodySerializer)
  const { url, init } = buildRequest(operation, base, parts, { querySerializer, bodySerializer })

  const response = await transmit(fetch as Fetch, url, { ...extra, ...init })
  const data = await decodeResponse(operation, response, init.headers.get('accept')!, {
    responseType,
    parseResponse,
  })
  return { ok: response.ok, status: response.status, data, headers: response.headers, response }
}

/**
 * A method for each entry of `operations`, and `request`. Generated code gives the result its type.
 */
export function createClient(
  operations: Record<string, Operation>,
  config: SdkConfig = {},
  authorize: Authorize = (_, send) => send(),
): unknown {
  const call = async (operation: Operation, params: unknown, options?: SdkOptions) =>
    authorize(
      operation,
      (credentials) => send(operation, config, credentials, params, options),
      !(Object(params).body instanceof ReadableStream),
    )
  return {
    ...mapValues(
      operations,
      (operation) => (params: unknown, options?: SdkOptions) => call(operation, params, options),
    ),
    async request(route: string, params: unknown, options?: SdkOptions): Promise<SdkReply> {
      const operation = Object.values(operations).find(
        ({ method, path }) => `${method} ${path}` === route,
      )
      if (!operation)
        throw new TypeError(
          `The document has no operation "${route}". Write its method and path as in "GET /pets/{id}".`,
        )
      return call(operation, params, options)
    },
  }
}
