import { checksCanFail } from '#build/openapi-checks.mjs'
import { addIssues } from '../checks/index.ts'
import { traceCached, traceEnd, traceStart } from '../dev/trace.ts'
import { apiError, toApiError } from '../errors.ts'
import type { Hooks } from '../hooks/index.ts'
import { exchangesOf, holdExchange, openExchange, type Send } from '../replies/exchanges.ts'
import { scopeOf } from '../replies/scope.ts'
import { type Answer, type Call, describe, isWrite, type Received, type Reply } from './call.ts'
import { anySignal, withDeadline } from './deadline.ts'
import { hooksFor } from './hooks.ts'
import { identify, type Sender, withSender } from './identity.ts'
import { send } from './send.ts'
import { shape } from './shape.ts'

/** Gets a reply from the nearest place: one at hand, an equal request, or the API. */
async function obtainReply(
  call: Call,
  hooks: Hooks | undefined,
  sender: Sender,
  signal: AbortSignal,
): Promise<Reply> {
  const parts = withSender(call.parts, sender)
  const sendAnew: Send = (signal) =>
    hooks ? hooks.send(parts, sender, signal) : send(call, parts, signal)
  const reuse = await call.reuse
  const identity = reuse && identify(call, sender)
  const atHand = await reuse?.find?.(call, sender, identity!)
  signal.throwIfAborted()
  if (import.meta.dev && atHand) traceCached(call)
  if (atHand || !identity) return atHand ?? sendAnew(signal)

  const other = exchangesOf(call.nuxtApp).get(identity)
  // Nobody can tell beforehand what the call's own `onRequest` would send.
  // And only its own request can tell it of progress.
  const isOwn = call.options.onRequest || call.options.onDownloadProgress
  const joins = other && !other.failed && !isOwn && reuse.mayJoin(other)
  const exchange = joins ? other : openExchange(sendAnew, hooks)
  holdExchange(call.nuxtApp, identity, exchange, signal)
  hooks?.share(exchange)
  return exchange.replied
}

function checkStatus(call: Call, { data, response }: Received): void {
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

/** The one way that a request is made: headers, callbacks, the wire, `pick` and `transform`. */
export async function runRequest(call: Call): Promise<Answer> {
  // A write outlasts a change of scope: signing out must reach the API.
  const scopeSignal = isWrite(call) ? undefined : scopeOf(call.nuxtApp).signal
  const cancel = anySignal(call.signal, call.options.signal, scopeSignal)
  let hooks: Hooks | undefined
  let sender: Sender = { headers: {} }
  let reply: Reply | undefined
  let source: unknown
  let data: unknown
  if (import.meta.dev) traceStart(call)

  try {
    reply = await withDeadline(call, cancel, async (signal) => {
      hooks = await hooksFor(call)
      // A call that is replaced in the same tick never starts.
      signal.throwIfAborted()
      if (hooks) sender = await hooks.resolveSender()
      return obtainReply(call, hooks, sender, signal)
    })
    checkStatus(call, reply)
    source = reply.data
    if (!reply.rendered) data = await shape(call, reply)
    cancel.throwIfAborted()
    if (import.meta.dev) traceEnd(call, reply)
  } catch (cause) {
    if (import.meta.dev) traceEnd(call, reply, [cause, cancel])
    if (cancel.aborted && cancel.reason?.name !== 'TimeoutError') {
      await hooks?.reportCancelled()
      throw cancel.reason
    }
    const error = toApiError(cause)
    if (checksCanFail && reply) addIssues(error, reply.response)
    await hooks?.reportError(error, reply?.response)
    throw error
  }

  await hooks?.reportSuccess(data, reply.response)
  return { call, sender, reply, data, source }
}
