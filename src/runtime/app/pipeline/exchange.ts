import type { RequestParts } from '../../core/operation.ts'
import { endWrite, type Moment, now } from '../replies/timeline.ts'
import type { ApiRequestInfo } from '../types/callbacks.ts'
import { type Call, isWrite, type Received, type Reply } from './call.ts'
import { type Rules, runOnRequest } from './callbacks.ts'
import { activityOf } from './providers.ts'
import { renewHeaders } from './renewal.ts'
import { send } from './send.ts'
import { resolveSender, type Sender, withSender } from './sender.ts'

/** What is known of a request before its `onRequest` callbacks run. */
export interface Draft {
  call: Call
  info: ApiRequestInfo
  rules: Rules
  sender: Sender
  /** Renews the credentials after a 401, and tells whether that worked. */
  renew: () => Promise<boolean>
}

/** One request on the wire, from `onRequest` to its reply. Equal reads may share it. */
export class Exchange {
  readonly sentAt: Moment = now()
  readonly rules: Rules
  /** Settles when the `onRequest` callbacks have run. */
  readonly announced: Promise<void>
  /** Resolves for any status. */
  readonly replied: Promise<Reply>
  /** The reply, once it is there and is a success. */
  reply?: Reply
  failed = false
  /** The call's own `onRequest` changed the request, so its reply answers no other call. */
  customised = false
  readers = 1

  constructor(draft: Draft, signal: AbortSignal) {
    const { call, info, rules, sender } = draft
    const parts = withSender(call.parts, sender)
    this.rules = rules
    this.announced = runOnRequest(call, rules, info, parts, () => (this.customised = true))
    this.replied = this.run(draft, parts, signal)
  }

  private async run(draft: Draft, parts: RequestParts, signal: AbortSignal): Promise<Reply> {
    try {
      await this.announced
      signal.throwIfAborted()
      const reply = { ...(await sendWithRenewal(draft, parts, signal)), sentAt: this.sentAt }
      if (reply.response.ok) this.reply = reply
      return reply
    } finally {
      this.failed = !this.reply
    }
  }
}

/** Sends a request, and once more if it got a 401 and the credentials could be renewed. */
async function sendWithRenewal(
  { call, info, sender, renew }: Draft,
  parts: RequestParts,
  signal: AbortSignal,
): Promise<Received> {
  const first = await sendAs(sender, call, parts, signal)
  const isRenewed = first.response.status === 401 && (await renew())
  if (!isRenewed || parts.body instanceof ReadableStream) return first

  const renewed = await resolveSender(call, info)
  const headers = renewHeaders(parts.headers, sender.headers, renewed.headers)
  return sendAs(renewed, call, { ...parts, headers }, signal)
}

/** Credentials for the query and cookies come last, so that no callback sees them. */
async function sendAs(
  sender: Sender,
  call: Call,
  parts: RequestParts,
  signal: AbortSignal,
): Promise<Received> {
  const query = { ...sender.query, ...parts.query }
  const cookies = { ...sender.cookies, ...parts.cookies }
  const activity = activityOf(call.nuxtApp)
  activity.sending++
  try {
    return await send(call, { ...parts, query, cookies }, signal)
  } finally {
    activity.sending--
    if (isWrite(call)) endWrite(call.nuxtApp, call.operation.api.name)
  }
}
