import { mergeHeaders } from '../../core/headers.ts'
import type { RequestParts, Values } from '../../core/operation.ts'
import { fillPath } from '../../core/url.ts'
import { toList } from '../../core/values.ts'
import { type Call, inContext, type Reply } from './call.ts'
import { notify, runOnRequest } from './callbacks.ts'
import { apiError, toApiError } from '../errors.ts'
import { feature } from '../features.ts'
import { globalHeaders } from './global-headers.ts'
import { send } from './send.ts'
import type { ApiCallbacks, ApiContext } from '../types/callbacks.ts'

/** `AbortSignal.any` is costly enough to show in server rendering, so a lone signal is used as it is. */
function anyOf(...given: (AbortSignal | null | undefined)[]): AbortSignal {
  const signals = toList(given)
  return signals.length === 1 ? signals[0]! : AbortSignal.any(signals)
}

/** Gives up on `run` when the call is cancelled or times out, even where the transport ignores signals. */
function withDeadline(
  call: Call,
  cancel: AbortSignal,
  run: (signal: AbortSignal) => Promise<Reply>,
): Promise<Reply> {
  const { timeout = call.options.timeout, operation } = call
  const clock = timeout ? new AbortController() : undefined
  const signal = anyOf(cancel, clock?.signal)
  const timer =
    clock &&
    setTimeout(
      () =>
        clock.abort(
          apiError(`${operation.id} timed out after ${timeout} ms.`, { statusCode: 504 }),
        ),
      timeout,
    )
  let giveUp: () => void
  return new Promise<Reply>((resolve, reject) => {
    signal.throwIfAborted()
    signal.addEventListener('abort', (giveUp = () => reject(signal.reason)))
    run(signal).then(resolve, reject)
  }).finally(() => {
    signal.removeEventListener('abort', giveUp)
    clearTimeout(timer)
  })
}

async function shape(call: Call, { data, response }: Reply): Promise<unknown> {
  const { extract, pick, transform } = call.options
  if (extract) data = extract(data, response)
  if (pick) data = feature('pick')(data, pick)
  return transform ? inContext(call, () => transform(data)) : data
}

/** The one way that a request is made: headers, callbacks, the wire, `pick` and `transform`. */
export async function runRequest(call: Call): Promise<Reply> {
  const { nuxtApp, operation, options } = call
  const cancel = anyOf(call.signal, options.signal)
  // A call that is replaced in the same tick never starts.
  await undefined
  cancel.throwIfAborted()

  const context: ApiContext = {
    api: operation.api.name,
    operationId: operation.id,
    method: operation.method,
    url: fillPath(operation, call.parts.path, true),
    ...call.context,
  }
  let rules: ApiCallbacks[] = []
  let started = false
  const finish = async (outcome: Values): Promise<unknown> =>
    started &&
    notify(call, rules, 'onFinish', { ...context, success: false, aborted: false, ...outcome })

  let data: unknown
  try {
    const auth = nuxtApp.$getApiAuth ? feature('auth')(call, context) : undefined
    if (nuxtApp.$getGlobalApiCallbacks) rules = await feature('rules')(call, context)
    const inherit = async (): Promise<Values> =>
      mergeHeaders(await auth?.headers(), ...(await globalHeaders(call, context)))
    const inherited = await inherit()
    const parts: RequestParts = {
      ...call.parts,
      headers: mergeHeaders(inherited, call.parts.headers),
    }
    cancel.throwIfAborted()

    started = true
    await runOnRequest(call, rules, context, parts)
    const reply = await withDeadline(call, cancel, (signal) =>
      auth ? auth.send(parts, signal, inherited, inherit) : send(call, parts, signal),
    )
    const { status, statusText } = (context.response = reply.response)
    if (status > 299 && !options.ignoreResponseError) {
      throw apiError(`${context.method} ${context.url}: ${status} ${statusText}`.trim(), {
        statusCode: status,
        statusMessage: statusText,
        data: reply.data,
      })
    }
    data = await shape(call, reply)
    cancel.throwIfAborted()
  } catch (cause) {
    if (cancel.aborted && cancel.reason?.name !== 'TimeoutError') {
      await finish({ aborted: true })
      throw cancel.reason
    }
    const error = toApiError(cause)
    await notify(call, rules, 'onError', error, context)
    await finish({ error })
    throw error
  }

  const reloading = options.invalidate && feature('reload')(nuxtApp, options.invalidate)
  await notify(call, rules, 'onSuccess', data, context)
  await finish({ success: true, data })
  await reloading
  return { data, response: context.response! }
}
