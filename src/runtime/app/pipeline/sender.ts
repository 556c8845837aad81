import type { PlacedCredentials } from '../../core/credentials.ts'
import { mergeHeaders } from '../../core/headers.ts'
import type { RequestParts, Values } from '../../core/operation.ts'
import { fingerprint } from '../fingerprint.ts'
import { unwrap } from '../params.ts'
import type { ApiAuth, ApiRequestInfo } from '../types/callbacks.ts'
import { resolveBaseURL } from './base-url.ts'
import { type Call, describe, inContext } from './call.ts'
import { readCredentials } from './credentials.ts'
import { readFetchOptions } from './fetch-options.ts'
import { type Origin, originOf, provide } from './providers.ts'

/** Who a request is sent as: the credentials and global headers that lie below the call's own. */
export type Sender = Partial<PlacedCredentials> & { headers: Values }

/** Asks the app's providers, lowest layer first. */
export async function resolveSender(
  call: Call,
  info: ApiRequestInfo = describe(call),
  origin: Origin = originOf(call, info.url),
): Promise<Sender> {
  const { $getApiAuth, $getApiHeaders } = call.nuxtApp
  const auth = $getApiAuth && (await inContext(call, $getApiAuth as () => ApiAuth))
  const credentials = auth ? await readCredentials(call, auth as ApiAuth, info, origin) : undefined

  const layers: unknown[] = [credentials?.headers]
  for (const source of [await call.appHeaders, $getApiHeaders]) {
    const isProvider = typeof source === 'function'
    layers.push(unwrap(isProvider ? await provide(call, origin, () => source(info)) : source))
  }
  return { ...credentials, headers: mergeHeaders(...layers) }
}

/** Options that change what is sent, or what the reply's data is. */
const WIRE_OPTIONS = [
  'bodySerializer',
  'cache',
  'credentials',
  'mode',
  'onRequestError',
  'onResponse',
  'onResponseError',
  'parseResponse',
  'querySerializer',
  'redirect',
  'responseType',
  'skipGlobalCallbacks',
] as const

export function withSender(parts: RequestParts, sender: Sender): RequestParts {
  return { ...parts, headers: mergeHeaders(sender.headers, parts.headers) }
}

/** Equal for two calls that would send the same request. It holds credentials: never show it. */
export function identify(call: Call, sender: Sender): string {
  const { operation, options } = call
  const fetchOptions = { ...options, ...readFetchOptions(options) } as Values
  return fingerprint([
    operation.api.name,
    operation.method,
    resolveBaseURL(call) + operation.path,
    withSender(call.parts, sender),
    sender.query,
    sender.cookies,
    WIRE_OPTIONS.map((name) => fetchOptions[name] || undefined),
    options.onRequest?.toString(),
  ])
}
