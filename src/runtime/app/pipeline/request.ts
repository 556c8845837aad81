import type { Values } from '../../core/operation.ts'
import { apiError, toApiError } from '../errors.ts'
import { shareExchange } from '../replies/exchanges.ts'
import { reload } from '../replies/reload.ts'
import { scopeOf } from '../replies/scope.ts'
import type { ApiContext } from '../types/callbacks.ts'
import { type Answer, type Call, describe, isWrite, type Reply } from './call.ts'
import { notify, type Rules } from './callbacks.ts'
import { anySignal, withDeadline } from './deadline.ts'
import { Exchange } from './exchange.ts'
import { originOf } from './providers.ts'
import { planRenewal } from './renewal.ts'
import { matchingRules } from './rules.ts'
import { identify, resolveSender, type Sender } from './sender.ts'
import { shape } from './shape.ts'

/** How far a call has come, which decides who is told of its end. */
interface Progress {
  call: Call
  context: ApiContext
  rules: Rules
  /** Absent before `onRequest`, and for a reply that was at hand. */
  exchange?: Exchange
}

/** Gets a reply from the nearest place: one at hand, an equal request, or the API. */
async function obtainReply(progress: Progress, signal: AbortSignal): Promise<[Reply, Sender]> {
  const { call, context: info, rules } = progress
  const origin = originOf(call, info.url)
  const renew = planRenewal(call, info)
  // A call that is replaced in the same tick never starts.
  const reuse = await call.reuse
  signal.throwIfAborted()

  rules.list = await matchingRules(call, info)
  const sender = await resolveSender(call, info, origin)
  const identity = reuse && identify(call, sender)
  const atHand = await reuse?.find?.(call, sender, identity!)
  if (atHand) return [atHand, sender]
  signal.throwIfAborted()

  const open = (signal: AbortSignal): Exchange =>
    new Exchange({ call, info, rules, sender, renew }, signal)
  // Nobody can tell beforehand what the call's own `onRequest` would send.
  const mayJoin = (other: Exchange): boolean => !call.options.onRequest && reuse!.mayJoin(other)
  const exchange = identity
    ? shareExchange(call.nuxtApp, identity, { signal, mayJoin, open })
    : open(signal)
  progress.exchange = exchange
  progress.rules = exchange.rules
  return [await exchange.replied, sender]
}

function checkStatus({ call, context }: Progress, { data, response }: Reply): void {
  const { status, statusText, ok } = response
  if (ok || call.options.ignoreResponseError) return
  const request = `${context.method} ${context.url}`
  // A browser hides the status of a redirect that it did not follow, and gives 0.
  const isRedirect =
    !status || (call.options.redirect === 'manual' && status < 400 && status !== 304)
  if (isRedirect) {
    const message = `${context.operationId} was redirected, and its option redirect is 'manual'.`
    throw apiError(message, { statusCode: status || 302 })
  }
  const details = { statusCode: status, statusMessage: statusText, data }
  throw apiError(`${request}: ${status} ${statusText}`.trim(), details)
}

/** Every `onRequest` is followed by one `onFinish`, and nothing else is. */
async function finish({ call, context, rules, exchange }: Progress, end: Values): Promise<void> {
  if (exchange)
    await notify(call, rules, 'onFinish', { ...context, success: false, aborted: false, ...end })
}

async function reportCancelled(progress: Progress): Promise<void> {
  const { call, exchange } = progress
  await Promise.allSettled([exchange?.announced])
  // The request goes on for its other readers, and the rules hear of its end from them.
  const goesOn = call.reuse && exchange?.readers
  await finish(goesOn ? { ...progress, rules: { list: [], verdicts: {} } } : progress, {
    aborted: true,
  })
}

async function reportSuccess(progress: Progress, data: unknown): Promise<void> {
  const { call, context, rules } = progress
  const { invalidate } = call.options
  const reloading = invalidate && reload(call.nuxtApp, invalidate)
  await notify(call, rules, 'onSuccess', data, context)
  await finish(progress, { success: true, data })
  await reloading
}

/** The one way that a request is made: headers, callbacks, the wire, `pick` and `transform`. */
export async function runRequest(call: Call): Promise<Answer> {
  // A write outlasts a change of scope: signing out must reach the API.
  const scopeSignal = isWrite(call) ? undefined : scopeOf(call.nuxtApp).signal
  const cancel = anySignal(call.signal, call.options.signal, scopeSignal)
  const context: ApiContext = describe(call)
  const progress: Progress = { call, context, rules: { list: [], verdicts: {} } }

  let answer: Answer
  try {
    const [reply, sender] = await withDeadline(call, cancel, (signal) =>
      obtainReply(progress, signal),
    )
    context.response = reply.response
    checkStatus(progress, reply)
    answer = { call, sender, reply, data: reply.rendered ? undefined : await shape(call, reply) }
    cancel.throwIfAborted()
  } catch (cause) {
    if (cancel.aborted && cancel.reason?.name !== 'TimeoutError') {
      await reportCancelled(progress)
      throw cancel.reason
    }
    const error = toApiError(cause)
    await notify(call, progress.rules, 'onError', error, context)
    await finish(progress, { error })
    throw error
  }

  if (progress.exchange) await reportSuccess(progress, answer.data)
  return answer
}
