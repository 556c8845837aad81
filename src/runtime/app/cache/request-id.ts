import { checksCanFail } from '#build/openapi-checks.mjs'
import { unref } from 'vue'
import { isRequestId } from '../../core/headers.ts'
import type { Operation, RequestParts } from '../../core/operation.ts'
import { fillPath } from '../../core/url.ts'
import { isCredentialName } from '../../core/values.ts'
import { fingerprint, hash } from '../fingerprint.ts'
import { resolveBaseURL } from '../request/base-url.ts'
import type { Call } from '../request/call.ts'
import { modeOf } from '../request/decode.ts'
import type { Globals } from '../request/globals.ts'
import type { RequestId } from './store.ts'

/** Options that change what is sent, or what the reply's data is. */
const WIRE_OPTIONS = [
  '$fetch',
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

/** A build gives each composable its own copy of a descriptor, so these are compared by name. */
export function nameOperation({ api, method, path }: Operation): string {
  return `${api.name} ${method} ${path}`
}

function describeParams(call: Call, parts: RequestParts): string {
  // As text, where the id 1 and a route's '1' are one.
  const path = resolveBaseURL(call) + fillPath(call.operation, parts.path, true)
  return fingerprint({ ...parts, path })
}

/**
 * The globals without headers such as `X-Request-Id`, or `undefined` if there is no such header.
 */
function describeUser(globals: Globals): string | undefined {
  if (!Object.keys(globals.headers).some(isRequestId)) return undefined
  const headers = Object.entries(globals.headers).filter(([name]) => !isRequestId(name))
  return fingerprint({ ...globals, headers: Object.fromEntries(headers) })
}

export function identify(call: Call, globals?: Globals): RequestId {
  const { operation, parts, listParts, options } = call
  const described = globals && fingerprint(globals)
  return {
    operation: nameOperation(operation),
    params: describeParams(call, parts),
    listParams: listParts && describeParams(call, listParts),
    options: fingerprint([
      WIRE_OPTIONS.flatMap((name) => (unref(options[name]) ? [name, unref(options[name])] : [])),
      options.onRequest?.toString(),
      checksCanFail && modeOf(call) === 'error',
    ]),
    globals: described,
    user: globals && (describeUser(globals) ?? described),
  }
}

/**
 * A hash of the globals for the payload. There is none if they hold a credential, since a weak one
 * could be guessed from its hash.
 */
export function publicHash(globals: Globals): string | undefined {
  const isSecret = globals.query || Object.keys(globals.headers).some(isCredentialName)
  return isSecret ? undefined : hash(fingerprint(globals.headers))
}
