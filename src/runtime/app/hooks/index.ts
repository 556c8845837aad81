import type { RequestParts, Values } from '../../core/operation.ts'
import type { ApiError } from '../../core/types/errors.ts'
import { type Call, describe, type Received } from '../pipeline/call.ts'
import type { Sender } from '../pipeline/identity.ts'
import { send } from '../pipeline/send.ts'
import type { Exchange } from '../replies/exchanges.ts'
import { reload } from '../replies/reload.ts'
import type { ApiContext } from '../types/callbacks.ts'
import { notify, type Rules, runOnRequest } from './callbacks.ts'
import { type Origin, originOf, whileSending } from './providers.ts'
import { planRenewal, renewHeaders } from './renewal.ts'
import { matchingRules } from './rules.ts'
import { resolveSender } from './sender.ts'

export { resolveSender }

/** All that the app's own code does in one call: headers, credentials, rules and callbacks. */
export class Hooks {
  /** The call's own `onRequest` changed the request, so its reply answers no other call. */
  isCustomised = false
  readonly #call: Call
  readonly #context: ApiContext
  readonly #origin: Origin
  readonly #renew: () => Promise<boolean>
  #rules: Rules = { list: [], verdicts: {} }
  /** The `onRequest` stage. A call that has not come so far has no `onFinish` either. */
  #announced?: Promise<void>
  #exchange?: Exchange

  /** Make it in the tick of the call, which is when it can tell who made that. */
  constructor(call: Call) {
    this.#call = call
    this.#context = describe(call)
    this.#origin = originOf(call, this.#context.url)
    this.#renew = planRenewal(call, this.#context)
  }

  async resolveSender(): Promise<Sender> {
    this.#rules.list = await matchingRules(this.#call, this.#context)
    return resolveSender(this.#call, this.#context, this.#origin)
  }

  /** Runs `onRequest` and sends the request. After a 401 it renews the credentials and repeats. */
  async send(parts: RequestParts, sender: Sender, signal: AbortSignal): Promise<Received> {
    const markCustomised = (): boolean => (this.isCustomised = true)
    this.#announced = runOnRequest(this.#call, this.#rules, this.#context, parts, markCustomised)
    await this.#announced
    signal.throwIfAborted()

    const first = await this.#sendAs(sender, parts, signal)
    const isRenewed = first.response.status === 401 && (await this.#renew())
    if (!isRenewed || parts.body instanceof ReadableStream) return first
    const renewed = await resolveSender(this.#call, this.#context)
    const headers = renewHeaders(parts.headers, sender.headers, renewed.headers)
    return this.#sendAs(renewed, { ...parts, headers }, signal)
  }

  /** Credentials for the query and cookies come last, so that no callback sees them. */
  #sendAs(sender: Sender, parts: RequestParts, signal: AbortSignal): Promise<Received> {
    const query = { ...sender.query, ...parts.query }
    const cookies = { ...sender.cookies, ...parts.cookies }
    return whileSending(this.#call, send(this.#call, { ...parts, query, cookies }, signal))
  }

  /** The rules run once for a request, so a call that joins one takes over those of its opener. */
  share(exchange: Exchange): void {
    const opener = exchange.hooks
    this.#exchange = exchange
    this.#announced = (opener && opener.#announced) ?? Promise.resolve()
    if (opener) this.#rules = opener.#rules
  }

  async reportSuccess(data: unknown, response: Response): Promise<void> {
    if (!this.#announced) return
    const { nuxtApp, options } = this.#call
    const reloading = options.invalidate && reload(nuxtApp, options.invalidate)
    this.#context.response = response
    await notify(this.#call, this.#rules, 'onSuccess', data, this.#context)
    await this.#finish({ success: true, data })
    await reloading
  }

  async reportError(error: ApiError, response?: Response): Promise<void> {
    if (response) this.#context.response = response
    await notify(this.#call, this.#rules, 'onError', error, this.#context)
    await this.#finish({ error })
  }

  async reportCancelled(): Promise<void> {
    await Promise.allSettled([this.#announced])
    // The request goes on for its other readers, and the rules hear of its end from them.
    if (this.#exchange?.readers) this.#rules = { list: [], verdicts: {} }
    await this.#finish({ aborted: true })
  }

  async #finish(end: Values): Promise<void> {
    if (!this.#announced) return
    const context = { ...this.#context, success: false, aborted: false, ...end }
    await notify(this.#call, this.#rules, 'onFinish', context)
  }
}
