import type { NuxtApp } from '#app'
import { perApp } from '../per-app.ts'
import type { Exchange } from '../pipeline/exchange.ts'

interface Shared {
  exchange: Exchange
  controller: AbortController
}

/** The latest exchange of each request, by identity, for as long as it has a reader. */
const sharedOf: (nuxtApp: NuxtApp) => Map<string, Shared> = /* @__PURE__ */ perApp(() => new Map())

export function findExchange(nuxtApp: NuxtApp, identity: string): Exchange | undefined {
  return sharedOf(nuxtApp).get(identity)?.exchange
}

interface Reader {
  /** Aborts when the reader no longer waits for the reply or shows it. */
  signal: AbortSignal
  mayJoin: (exchange: Exchange) => boolean
  open: (signal: AbortSignal) => Exchange
}

/** Joins the exchange of an equal request, or opens one. It is cancelled with its last reader. */
export function shareExchange(nuxtApp: NuxtApp, identity: string, reader: Reader): Exchange {
  const all = sharedOf(nuxtApp)
  let shared = all.get(identity)
  if (shared && !shared.exchange.failed && reader.mayJoin(shared.exchange)) {
    shared.exchange.readers++
  } else {
    const controller = new AbortController()
    shared = { controller, exchange: reader.open(controller.signal) }
    all.set(identity, shared)
  }

  const { exchange, controller } = shared
  reader.signal.addEventListener('abort', () => {
    if (--exchange.readers) return
    controller.abort(reader.signal.reason)
    if (all.get(identity) === shared) all.delete(identity)
  })
  return exchange
}
