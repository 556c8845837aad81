import type { NuxtApp } from '#app'
import { type Credential, placeCredentials } from '../../core/credentials.ts'
import { isRequestId, mergeHeaders } from '../../core/headers.ts'
import { fingerprint } from '../fingerprint.ts'
import { unwrap } from '../params.ts'
import { perApp } from '../per-app.ts'
import { type Call, describe } from '../pipeline/call.ts'
import type { Sender } from '../pipeline/identity.ts'
import type { ApiAuth } from '../types/callbacks.ts'

// `get`, `set` and `update` answer at once, so they cannot wait for a header provider.

interface Known {
  /** The latest sender of each API and set of security schemes. */
  latest: Map<string, Sender>
  /** Once a provider has shown itself to be async, none is called just to look. */
  isAsync?: boolean
}

const knownOf: (nuxtApp: NuxtApp) => Known = /* @__PURE__ */ perApp(() => ({ latest: new Map() }))

function kindOf({ operation }: Call): string {
  return JSON.stringify([operation.api.name, operation.security])
}

export function noteSender(call: Call, sender: Sender): void {
  knownOf(call.nuxtApp).latest.set(kindOf(call), sender)
}

/** Asks the providers as a request would, but takes only what they give at once. */
function askProviders(call: Call, known: Known): Sender {
  const { nuxtApp, operation, appHeaders } = call
  const info = describe(call)
  function ask(source: unknown, ...args: unknown[]): unknown {
    const value = typeof source === 'function' ? source(...args) : source
    if (!(value instanceof Promise)) return value
    known.isAsync = true
    // The next request asks again, and fails with this error.
    Promise.allSettled([value])
  }

  const auth = ask(nuxtApp.$getApiAuth) as ApiAuth | undefined
  const credential = auth?.credential?.bind(auth)
  const schemes = (operation.security ?? [])
    .map((all) =>
      all.map((each) => [each, ask(credential, each.scheme, info) as Credential] as const),
    )
    .find((all) => all.every(([, value]) => value))
  const placed = auth && schemes && placeCredentials(schemes.map((pair) => [...pair]))
  const layers = [appHeaders, nuxtApp.$getApiHeaders].map((source) => unwrap(ask(source, info)))
  return { ...placed, headers: mergeHeaders(placed?.headers, ...layers) }
}

/** Who a call would be sent as. With async providers, it is who the latest request was sent as. */
export function findSender(call: Call): Sender | undefined {
  const known = knownOf(call.nuxtApp)
  let asked: Sender | undefined
  if (!known.isAsync) call.nuxtApp.runWithContext(() => (asked = askProviders(call, known)))
  return known.isAsync ? known.latest.get(kindOf(call)) : asked
}

export function presentSender(call: Call): Sender {
  return findSender(call) ?? { headers: {} }
}

/** Equal for two requests of one user, also where a global header numbers them. */
export function userOf(sender: Sender): string {
  const headers = Object.entries(sender.headers).filter(([name]) => !isRequestId(name))
  return fingerprint({ ...sender, headers: Object.fromEntries(headers) })
}
