import { checksCanFail } from '#build/openapi-checks.mjs'
import { unref } from 'vue'
import type { PlacedCredentials } from '../../core/credentials.ts'
import { mergeHeaders } from '../../core/headers.ts'
import type { RequestParts, Values } from '../../core/operation.ts'
import { fillPath } from '../../core/url.ts'
import { modeOf } from '../checks/index.ts'
import { fingerprint } from '../fingerprint.ts'
import { resolveBaseURL } from './base-url.ts'
import type { Call } from './call.ts'

/** Who a request is sent as: the credentials and global headers that lie below the call's own. */
export type Sender = Partial<PlacedCredentials> & { headers: Values }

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
  const path = fillPath(operation, call.parts.path, true)
  return fingerprint([
    operation.api.name,
    operation.method,
    // As text, where the id 1 and a route's '1' are one.
    { ...withSender(call.parts, sender), path: resolveBaseURL(call) + path },
    sender.query,
    sender.cookies,
    WIRE_OPTIONS.map((name) => unref(options[name]) || undefined),
    options.onRequest?.toString(),
    ...(checksCanFail ? [modeOf(call) === 'error'] : []),
  ])
}
