import type { NuxtApp } from '#app'
import type { Hooks } from '../hooks/index.ts'
import { perApp } from '../per-app.ts'
import type { Received, Reply } from '../pipeline/call.ts'
import { type Moment, now } from './timeline.ts'

/** One read on the wire, from `onRequest` to its reply. Equal reads share it. */
export interface Exchange {
  sentAt: Moment
  /** Resolves for any status. */
  replied: Promise<Reply>
  /** The reply, once it is there and is a success. */
  reply?: Reply
  failed?: boolean
  /** Those of the call that opened it. */
  hooks?: Hooks
  readers: number
  controller: AbortController
}

export type Send = (signal: AbortSignal) => Promise<Received>

/** The latest exchange of each read, by identity, for as long as it has a reader. */
export const exchangesOf: (nuxtApp: NuxtApp) => Map<string, Exchange> = /* @__PURE__ */ perApp(
  () => new Map(),
)

export function openExchange(send: Send, hooks?: Hooks): Exchange {
  const sentAt = now()
  const controller = new AbortController()
  const replied = send(controller.signal)
    .then((received) => {
      const reply = { ...received, sentAt, receivedAt: Date.now() }
      if (reply.response.ok) exchange.reply = reply
      return reply
    })
    .finally(() => (exchange.failed = !exchange.reply))
  const exchange: Exchange = { sentAt, replied, hooks, controller, readers: 0 }
  return exchange
}

/** Offers an exchange to equal reads, until the last reader's signal aborts and cancels it. */
export function holdExchange(
  nuxtApp: NuxtApp,
  identity: string,
  exchange: Exchange,
  signal: AbortSignal,
): void {
  const exchanges = exchangesOf(nuxtApp).set(identity, exchange)
  exchange.readers++
  signal.addEventListener('abort', () => {
    if (--exchange.readers) return
    exchange.controller.abort(signal.reason)
    if (exchanges.get(identity) === exchange) exchanges.delete(identity)
  })
}
