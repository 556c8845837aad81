import { checksCanFail, modes } from '#build/openapi-checks.mjs'
import type { Issue } from '../../core/check.ts'
import { decodeResponse } from '../../core/response.ts'
import type { ApiError, ValidateMode } from '../../core/types/errors.ts'
import { warnAboutDepartures } from '../dev/departures.ts'
import { traceBody, traceHead, traceIssues } from '../dev/trace.ts'
import { apiError, toApiError } from '../errors.ts'
import type { Call } from './call.ts'
import { type Decoded, describeIssue, hasItems, loadChecker, tapItems, toJson } from './checks.ts'

export function modeOf({ operation, options }: Call): ValidateMode {
  return options.validate ?? modes[operation.api.name] ?? false
}

/**
 * A build only has the schemas of operations whose config says `validate: 'error'`. A call that
 * asks for more is refused in dev too, so that it does not first fail in production.
 */
export function assertCheckable({ operation, options }: Call): void {
  const { validate = false } = options
  if (![false, 'warn', 'error'].includes(validate))
    throw new TypeError(`The option validate of ${operation.id} must be 'warn', 'error' or false.`)
  const configured = [modes[operation.api.name], operation.defaults?.options?.validate]
  if (validate !== 'error' || configured.includes('error')) return
  throw new TypeError(
    `A call of ${operation.id} has validate: 'error', but a build would lack its schemas. ` +
      `Set openapi.defaults to { '${operation.id}': { validate: 'error' } }.`,
  )
}

const issuesOfFailures = /* @__PURE__ */ new WeakMap<Response, Issue[]>()

/** The body is left out, since an error reaches the page and `pick` may have kept that away. */
function departureError({ operation }: Call, status: number, issues: Issue[]): ApiError {
  const more = issues.length > 1 ? ` There are ${issues.length - 1} more in error.issues.` : ''
  const message =
    `The ${status} response of ${operation.id} departs from the document. ` +
    `${describeIssue(issues[0]!)}${more}`
  return Object.assign(apiError(message, { statusCode: 502 }), { issues })
}

/** Throws for a success that departs from the document, and for a stream at such an item. */
async function refuseDepartures(call: Call, response: Decoded, json?: string): Promise<void> {
  // The API has acted on the request by now, so a script that is gone must not fail the call.
  const checker = await loadChecker(call, response).catch((error) =>
    console.error(`[openapi] A response of ${call.operation.id} could not be checked.`, error),
  )
  if (!checker) return

  function refuse(issues: Issue[]): void {
    if (!issues.length) return
    if (import.meta.dev) traceIssues(call, issues)
    if (response.ok) throw departureError(call, response.status, issues)
    // A failure keeps its own status and data, which retries and a renewal go by.
    issuesOfFailures.set(response, issues)
  }

  refuse([...checker.status, ...checker.body(json)])
  if (hasItems(call, response))
    response._data = tapItems(response._data, (item) => refuse(checker.body(item)))
}

/** Tells the error of a failed response where that departs from the document. */
export function addIssues(error: ApiError, response: Response): void {
  if (issuesOfFailures.has(response)) error.issues = issuesOfFailures.get(response)
}

/** Leaves out a key named `__proto__`, as ofetch does. Nuxt's payload refuses to hold one. */
function parseJson(text: string): unknown {
  const mayHaveKey = /__proto__|\\u00[5-7]/.test(text)
  return JSON.parse(
    text,
    mayHaveKey ? (key, value) => (key === '__proto__' ? undefined : value) : undefined,
  )
}

/** Dates are made last, so that the log and the check see what came, even if that is no date. */
async function decodeAndCheck(call: Call, response: Decoded, accept: string): Promise<void> {
  const { revive, ...operation } = call.operation
  const mode = modeOf(call)
  if (import.meta.dev) traceHead(call, response)
  response._data = await decodeResponse(operation, response, accept, call.options, parseJson)

  const json = import.meta.dev || mode === 'error' ? toJson(call, response) : undefined
  if (import.meta.dev) traceBody(call, response, json)
  if (import.meta.dev && mode === 'warn') warnAboutDepartures(call, response, json)
  if (mode === 'error') await refuseDepartures(call, response, json)

  const type = response.headers.get('content-type') ?? accept
  if (revive)
    response._data = revive(operation, response._data, response, type, call.options.responseType)
}

/** Reads a response's body into its `_data`, where ofetch's hooks expect it. */
export async function decode(call: Call, response: Decoded, sent: Headers): Promise<void> {
  const accept = sent.get('accept')!
  try {
    if (import.meta.dev || checksCanFail) return await decodeAndCheck(call, response, accept)
    response._data = await decodeResponse(call.operation, response, accept, call.options, parseJson)
  } catch (cause) {
    const isAboutBody = cause instanceof TypeError || cause instanceof SyntaxError
    throw isAboutBody && !call.options.parseResponse ? toApiError(cause, true) : cause
  }
}
