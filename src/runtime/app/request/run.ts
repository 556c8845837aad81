import { checksCanFail } from '#build/openapi-checks.mjs'
import { mergeHeaders } from '../../core/headers.ts'
import type { RequestParts } from '../../core/operation.ts'
import { toList } from '../../core/values.ts'
import { traceEnd, traceStart } from '../dev/trace.ts'
import { apiError, toApiError } from '../errors.ts'
import { fingerprint } from '../fingerprint.ts'
import { perApp } from '../per-app.ts'
import { type Call, describe, isWrite, type Reply } from './call.ts'
import { Callbacks } from './callbacks.ts'
import { addIssues } from './decode.ts'
import { type Globals, resolveGlobals } from './globals.ts'
import { SendQueue } from './order.ts'
import { originOf, whileSending } from './providers.ts'
import { planRenewal, renewHeaders } from './renewal.ts'
import { scopeOf } from './scope.ts'
import { send, timeoutOf } from './send.ts'
import { shape } from './shape.ts'

/** A request that is ready to go. */
export interface PreparedRequest {
  globals: Globals
  callbacks: Callbacks
  /** Aborts when the call is cancelled or times out. */
  signal: AbortSignal
  /** Runs `onRequest` and sends it. Resolves for any status. */
  send: (signal: AbortSignal) => Promise<Reply>
  /** Says that it will not be sent, so that later requests do not wait for it. */
  skip: () => void
}

/** Where the cache takes part in a call. */
export interface Interceptor {
  /** Runs before the app's providers and rules. */
  before?: () => unknown
  /** Gets the reply, by sending the request or in another way. */
  fetch?: (request: PreparedRequest) => Promise<Reply>
  /** Runs when the call has ended, before its callbacks. */
  after?: (reply?: Reply) => void
}

const queueOf = /* @__PURE__ */ perApp(() => new SendQueue())

/** `AbortSignal.any` is costly enough to show in server rendering, so a lone signal is kept. */
export function anySignal(...given: (AbortSignal | null | undefined)[]): AbortSignal {
  const signals = toList(given)
  return signals.length === 1 ? signals[0]! : AbortSignal.any(signals)
}

/** Gives up on `run` when the call is cancelled or times out, even if `run` ignores its signal. */
function withDeadline<T>(
  call: Call,
  cancel: AbortSignal,
  run: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const timeout = timeoutOf(call)
  const clock = timeout ? new AbortController() : undefined
  const signal = anySignal(cancel, clock?.signal)
  const timeOut = (): void =>
    clock!.abort(
      apiError(`${call.operation.id} timed out after ${timeout} ms.`, { statusCode: 504 }),
    )
  const timer = clock && setTimeout(timeOut, timeout)

  let giveUp: () => void
  return new Promise<T>((resolve, reject) => {
    giveUp = () => reject(signal.reason)
    signal.throwIfAborted()
    signal.addEventListener('abort', giveUp)
    run(signal).then(resolve, reject)
  }).finally(() => {
    signal.removeEventListener('abort', giveUp)
    clearTimeout(timer)
  })
}

/**
 * Must run in the same tick as the call. Only then can it tell whether a header provider made the
 * call, and its place in the queue.
 */
async function fetchReply(
  call: Call,
  callbacks: Callbacks,
  interceptor: Interceptor,
  signal: AbortSignal,
): Promise<Reply> {
  const info = callbacks.context
  const origin = originOf(call, info.url)
  const renew = planRenewal(call, info)
  const turn = queueOf(call.nuxtApp).enter()

  /** Credentials for the query and cookies come last, so that no callback sees them. */
  function sendWith(globals: Globals, parts: RequestParts, signal: AbortSignal): Promise<Reply> {
    const query = { ...globals.query, ...parts.query }
    const cookies = { ...globals.cookies, ...parts.cookies }
    return whileSending(call, send(call, { ...parts, query, cookies }, signal, turn))
  }

  async function announceAndSend(globals: Globals, signal: AbortSignal): Promise<Reply> {
    const parts = { ...call.parts, headers: mergeHeaders(globals.headers, call.parts.headers) }
    const isCustomised = await callbacks.announce(parts)
    signal.throwIfAborted()
    let reply = await sendWith(globals, parts, signal)
    const isRefused = reply.response.status === 401
    if (isRefused) scopeOf(call.nuxtApp).session?.onRefused(call.operation)
    const isStale = async (): Promise<boolean> =>
      fingerprint(await resolveGlobals(call, info)) === fingerprint(globals)
    const isRenewed = isRefused && (await renew(isStale))
    if (isRenewed && !(parts.body instanceof ReadableStream)) {
      const renewed = await resolveGlobals(call, info)
      const headers = renewHeaders(parts.headers, globals.headers, renewed.headers)
      reply = await sendWith(renewed, { ...parts, headers }, signal)
    }
    return { ...reply, isCustomised }
  }

  try {
    await interceptor.before?.()
    // A call that is replaced in the same tick never starts.
    signal.throwIfAborted()
    await callbacks.findRules()
    const globals = await resolveGlobals(call, info, origin)
    signal.throwIfAborted()
    const send = (signal: AbortSignal): Promise<Reply> => announceAndSend(globals, signal)
    const request = { globals, callbacks, signal, send, skip: turn.leave }
    return await (interceptor.fetch?.(request) ?? send(signal))
  } finally {
    turn.leave()
  }
}

function checkStatus(call: Call, { data, response }: Reply): void {
  const { status, statusText, ok } = response
  if (ok || call.options.ignoreResponseError) return
  const { method, url, operationId } = describe(call)
  if (call.options.redirect === 'manual' && status < 400 && status !== 304) {
    // A browser hides the status of a redirect that it did not follow.
    const message = `${operationId} was redirected, and its option redirect is 'manual'.`
    throw apiError(message, { statusCode: status || 302 })
  }
  const details = { statusCode: status, statusMessage: statusText, data }
  throw apiError(`${method} ${url}: ${status} ${statusText}`.trim(), details)
}

/** The one way that a call is run: headers, callbacks, the wire, `pick` and `transform`. */
export async function runRequest(
  call: Call,
  interceptor: Interceptor = {},
): Promise<{ data: unknown; reply: Reply }> {
  // A write outlasts a change of scope: signing out must reach the API.
  const scopeSignal = isWrite(call) ? undefined : scopeOf(call.nuxtApp).signal
  const cancel = anySignal(call.signal, call.options.signal, scopeSignal)
  const callbacks = new Callbacks(call)
  const { context } = callbacks
  let reply: Reply | undefined
  let data: unknown
  if (import.meta.dev) traceStart(call)

  try {
    reply = await withDeadline(call, cancel, (signal) =>
      fetchReply(call, callbacks, interceptor, signal),
    )
    context.response = reply.response
    checkStatus(call, reply)
    data = await shape(call, reply)
    cancel.throwIfAborted()
    if (import.meta.dev) traceEnd(call, reply)
  } catch (cause) {
    if (import.meta.dev) traceEnd(call, reply, [cause, cancel])
    interceptor.after?.()
    if (cancel.aborted && cancel.reason?.name !== 'TimeoutError') {
      await Promise.allSettled([callbacks.rules.announced])
      await callbacks.finish({ aborted: true })
      throw cancel.reason
    }
    const error = toApiError(cause)
    if (checksCanFail && reply) addIssues(error, reply.response)
    await callbacks.notify('onError', error, context)
    await callbacks.finish({ error })
    throw error
  }

  interceptor.after?.(reply)
  // A reply from the cache cost no request, so it runs no callbacks.
  if (callbacks.rules.announced) await callbacks.notify('onSuccess', data, context)
  await callbacks.finish({ success: true, data })
  return { data, reply }
}
