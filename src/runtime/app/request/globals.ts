import type { NuxtApp } from '#app'
import {
  type Credential,
  placeCredentials,
  type PlacedCredentials,
} from '../../core/credentials.ts'
import { mergeHeaders } from '../../core/headers.ts'
import type { Values } from '../../core/values.ts'
import { perApp } from '../per-app.ts'
import type { ApiAuth, ApiRequestInfo } from '../types/callbacks.ts'
import { type Call, describe, inContext, unwrap } from './call.ts'
import { type Origin, originOf, provide } from './providers.ts'

/** The credentials and global headers of a request, which lie below the call's own values. */
export type Globals = Partial<PlacedCredentials> & { headers: Values }

interface Seen {
  /** Those of the latest request, for each API and set of security schemes. */
  latest: Map<string, Globals>
  /** Once a provider has shown itself to be async, none is called just to look. */
  isAsync?: boolean
}

const seenBy: (nuxtApp: NuxtApp) => Seen = /* @__PURE__ */ perApp(() => ({ latest: new Map() }))

function kindOf({ operation }: Call): string {
  return JSON.stringify([operation.api.name, operation.security])
}

/** Takes the first of the operation's alternatives that the app has every credential for. */
async function readCredentials(
  call: Call,
  info: ApiRequestInfo,
  origin: Origin,
): Promise<PlacedCredentials | undefined> {
  const auth = await inContext(call, call.nuxtApp.$getApiAuth as () => ApiAuth | undefined)
  for (const schemes of call.operation.security ?? []) {
    const values = await Promise.all(
      schemes.map(({ scheme }) => provide(call, origin, () => auth?.credential?.(scheme, info))),
    )
    if (values.every(Boolean))
      return placeCredentials(schemes.map((scheme, index) => [scheme, values[index]!]))
  }
}

/** Asks the app's providers, lowest layer first. */
export async function resolveGlobals(
  call: Call,
  info: ApiRequestInfo = describe(call),
  origin: Origin = originOf(call, info.url),
): Promise<Globals> {
  const { $getApiAuth, $getApiHeaders } = call.nuxtApp
  if (!$getApiAuth && !$getApiHeaders && !call.appHeaders) return { headers: {} }
  const credentials = $getApiAuth ? await readCredentials(call, info, origin) : undefined

  const layers: unknown[] = [credentials?.headers]
  for (const source of [await call.appHeaders, $getApiHeaders]) {
    const isProvider = typeof source === 'function'
    layers.push(unwrap(isProvider ? await provide(call, origin, () => source(info)) : source))
  }
  const globals = { ...credentials, headers: mergeHeaders(...layers) }
  seenBy(call.nuxtApp).latest.set(kindOf(call), globals)
  return globals
}

/** Asks the providers as a request would, but takes only what they give at once. */
function askWithoutWaiting(call: Call, seen: Seen): Globals {
  const { nuxtApp, operation, appHeaders } = call
  const info = describe(call)
  function ask(source: unknown, ...args: unknown[]): unknown {
    const value = typeof source === 'function' ? source(...args) : source
    if (!(value instanceof Promise)) return value
    seen.isAsync = true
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

/** For callers that cannot wait. With an async provider, these are those of the latest request. */
export function peekGlobals(call: Call): Globals | undefined {
  const seen = seenBy(call.nuxtApp)
  let asked: Globals | undefined
  if (!seen.isAsync) call.nuxtApp.runWithContext(() => (asked = askWithoutWaiting(call, seen)))
  return seen.isAsync ? seen.latest.get(kindOf(call)) : asked
}
