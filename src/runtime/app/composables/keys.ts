import { type NuxtApp, useRouter } from '#app'
import { getCurrentInstance } from 'vue'
import type { Operation, RequestParts, Values } from '../../core/operation.ts'
import { fillPath } from '../../core/url.ts'
import { isCredentialName } from '../../core/values.ts'
import { fingerprint } from '../fingerprint.ts'

function hash(text: string): string {
  let value = 0
  // Exact in a double: the modulus is a prime below 2^53 / 251.
  for (let index = 0; index < text.length; index++)
    value = (value * 251 + text.charCodeAt(index) * 65_599) % 35_184_372_088_777
  return value.toString(36)
}

/** `pageToken` and `max_tokens` only sound like credentials. */
function isSecret(name: string): boolean {
  return (
    isCredentialName(name) &&
    !/(?:page|next|continuation|pagination)[-_]?token$|tokens$/i.test(name)
  )
}

function withoutCredentials(values: Values): Values {
  return Object.fromEntries(Object.entries(values).filter(([name]) => !isSecret(name)))
}

/** `name-/path-{query}`, then a hash of whatever else shapes the result. An `owner` keeps the key to one call. */
export function buildKey(
  name: string,
  operation: Operation,
  parts: RequestParts,
  shaping: Values,
  owner?: string,
): string {
  const query = fingerprint(withoutCredentials(parts.query))
  // Headers may differ between server and browser, so they give way to an owner where there is one.
  const rest = fingerprint({
    ...shaping,
    body: parts.body,
    sent: !owner && hasPrivateValues(parts) ? parts : undefined,
  })
  return `${name}-${fillPath(operation, parts.path, true)}${query === '{}' ? '' : `-${query}`}${rest === '{}' ? '' : `-${hash(rest)}`}${owner ?? ''}`
}

export function hasPrivateValues({ headers, cookies, query }: RequestParts): boolean {
  return Object.keys({ ...headers, ...cookies }).length > 0 || Object.keys(query).some(isSecret)
}

const ownerCounts = /* @__PURE__ */ new WeakMap<NuxtApp, Record<string, number>>()

/**
 * Names one call of a composable, alike on server and browser. Functions cannot be compared, so a call
 * with a `transform` is known by where it stands: its page, its place in the source and its component.
 */
export function ownerOf(nuxtApp: NuxtApp, name: string, site = '', adopt?: boolean): string {
  // Server and browser escape a path differently, so it is decoded and written anew.
  const path = new URLSearchParams(
    useRouter().currentRoute.value.path.replace(/\/$/, '').replace(/[&+=]/g, encodeURIComponent),
  )
  const place = `~${hash(name + site + path)}~`
  const counts = ownerCounts.get(nuxtApp) ?? {}
  ownerCounts.set(nuxtApp, counts)
  // Vue's name for the async boundary, within which set-up order is fixed. `useId()` would be shifted by a browser-only call.
  const scope = place + ((getCurrentInstance() as { ids?: [string] } | null)?.ids?.[0] ?? '')
  const own = scope + (counts[scope] = (counts[scope] ?? 0) + 1)
  if (import.meta.server || nuxtApp.isHydrating || !adopt) return own

  // Component ids differ after a navigation. If this call stands alone, a prerendered payload's entry is its own.
  const [prerendered, ...others] = Object.keys(nuxtApp.static.data).filter((key) =>
    key.includes(place),
  )
  return prerendered && !others.length && !nuxtApp._asyncData[prerendered]?._init
    ? prerendered.slice(prerendered.lastIndexOf(place))
    : own
}
