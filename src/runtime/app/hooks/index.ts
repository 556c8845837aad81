import type { RequestParts, Values } from '../../core/operation.ts'
import type { ApiError } from '../../core/types/errors.ts'
import { toList } from '../../core/values.ts'
import { withCache } from '../cache/link.ts'
import type { Edits } from '../cache/optimistic.ts'
import { reloadAll, selectReads } from '../composables/reload.ts'
import type { View } from '../composables/view.ts'
import { type Call, describe, isWrite, type Received } from '../pipeline/call.ts'
import type { Sender } from '../pipeline/identity.ts'
import { send } from '../pipeline/send.ts'
import type { Exchange } from '../replies/exchanges.ts'
import { markChanged } from '../replies/timeline.ts'
import type { ApiContext } from '../types/callbacks.ts'
import { notify, type Rules, runOnRequest } from './callbacks.ts'
import { type Origin, originOf, whileSending } from './providers.ts'
import { planRenewal, renewHeaders } from './renewal.ts'
import { matchingRules } from './rules.ts'
import { resolveSender } from './sender.ts'

export { resolveSender }

/** All that the app's own code does in one call: headers, credentials, rules and callbacks. */
export class Hooks {
  readonly #call: Call
  readonly #context: ApiContext
  readonly #origin: Origin
  readonly #renew: () => Promise<boolean>
  #rules: Rules = { list: [], verdicts: {} }
  /** The `onRequest` stage. A call that has not come so far has no `onFinish` either. */
  #announced?: Promise<void>
  #exchange?: Exchange
  #edits?: Promise<Edits | undefined>
  readonly #editsShown: Promise<void>

  /** Make it in the tick of the call, which is when it can tell who made that. */
  constructor(call: Call) {
    this.#call = call
    this.#context = describe(call)
    this.#origin = originOf(call, this.#context.url)
    this.#renew = planRenewal(call, this.#context)
    this.#editsShown = this.#beginEdits()
  }

  /** Shows a write's optimistic edits. The server has nobody to show them to. */
  async #beginEdits(): Promise<void> {
    if (import.meta.server || !this.#call.options.optimistic) return
    const beginning = withCache(({ beginEdits }) => beginEdits(this.#call))
    // `resolveSender` fails with its error. There are then no edits to end.
    this.#edits = Promise.resolve(beginning).catch(() => undefined)
    await (
      await beginning
    ).shown
  }

  async #endEdits(succeeded: boolean): Promise<View[]> {
    return (await this.#edits)?.end(succeeded) ?? []
  }

  async resolveSender(): Promise<Sender> {
    await this.#editsShown
    this.#rules.list = await matchingRules(this.#call, this.#context)
    return resolveSender(this.#call, this.#context, this.#origin)
  }

  /** Runs `onRequest` and sends the request. */
  async send(parts: RequestParts, sender: Sender, signal: AbortSignal): Promise<Received> {
    let isCustomised = false
    const markCustomised = (): boolean => (isCustomised = true)
    this.#announced = runOnRequest(this.#call, this.#rules, this.#context, parts, markCustomised)
    await this.#announced
    signal.throwIfAborted()
    return { ...(await this.#sendWithRenewal(parts, sender, signal)), isCustomised }
  }

  /** After a 401 it renews the credentials, and sends the request once more. */
  async #sendWithRenewal(
    parts: RequestParts,
    sender: Sender,
    signal: AbortSignal,
  ): Promise<Received> {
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
    const globs = toList(options.invalidate)
    // A write has marked them already, when its response came.
    if (!isWrite(this.#call)) markChanged(nuxtApp, globs)
    const touched = await this.#endEdits(response.ok)
    const reloading = selectReads(nuxtApp, globs).then((named) => reloadAll(named, touched))
    this.#context.response = response
    await notify(this.#call, this.#rules, 'onSuccess', data, this.#context)
    await this.#finish({ success: true, data })
    if (globs.length) await reloading
  }

  async reportError(error: ApiError, response?: Response): Promise<void> {
    reloadAll([], await this.#endEdits(false))
    if (response) this.#context.response = response
    await notify(this.#call, this.#rules, 'onError', error, this.#context)
    await this.#finish({ error })
  }

  async reportCancelled(): Promise<void> {
    reloadAll([], await this.#endEdits(false))
    await Promise.allSettled([this.#announced, this.#editsShown])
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
