import { cacheControlFor } from '../core/headers.ts'
import { splitCookies } from '../core/cookies.ts'
import { placeCredentials } from '../core/credentials.ts'
import { ALWAYS_FORWARDED, NEVER_FORWARDED, PARTIAL_HEADERS } from '../core/forwarding.ts'
import { isSessionCookie } from '../core/session.ts'
import { joinUrl } from '../core/url.ts'
import type { Credentials } from './credentials.ts'
import type { Match } from './match.ts'
import type { Incoming, ProxyConfig, ProxyOperation, Upstream } from './types.ts'

/** Where a visitor's own credential may be. */
function credentialHeaders({ security = [] }: ProxyOperation): string[] {
  const keys = security.flat().filter(({ type }) => type === 'header')
  return ['authorization', ...keys.map(({ name }) => name!.toLowerCase())]
}

function visitorHeaders(
  request: Incoming,
  operation: ProxyOperation,
  { forwardHeaders = [] }: ProxyConfig,
  upstream: Upstream,
  hasCredentials: boolean,
): Record<string, string> {
  const allowed = [
    ...ALWAYS_FORWARDED,
    ...PARTIAL_HEADERS,
    ...(operation.requestHeaders ?? []),
    ...(hasCredentials ? [] : credentialHeaders(operation)),
    ...forwardHeaders,
  ]
  // A transformer must see the whole JSON, and its result differs by visitor.
  const isTransformed = upstream.isTransformed && !operation.opaque
  const withheld = isTransformed && !operation.write ? PARTIAL_HEADERS : []

  const headers: Record<string, string> = {}
  for (const name of allowed) {
    const value = request.headers.get(name)
    if (value === null || NEVER_FORWARDED.test(name) || withheld.includes(name)) continue
    headers[name] = value
  }
  if (isTransformed) headers.accept = operation.json ?? 'application/json, */*;q=0.1'
  return headers
}

export function buildUpstreamRequest(
  request: Incoming,
  { operation, path }: Match,
  config: ProxyConfig,
  upstream: Upstream,
  credentials: Credentials,
): { url: string; headers: Record<string, string> } {
  const headers = visitorHeaders(request, operation, config, upstream, credentials.length > 0)
  const cacheControl = cacheControlFor((name) => name in headers)
  if (cacheControl) headers['cache-control'] = cacheControl

  const placed = placeCredentials(credentials)
  for (const [name, value] of Object.entries(placed.headers))
    headers[name.toLowerCase()] = String(value)

  const given = splitCookies(config.forwardCookies ? request.headers.get('cookie') : null)
  const visitorCookies = given.filter((cookie) => !isSessionCookie(cookie)).join('; ')
  const cookies = withPairs(visitorCookies, placed.cookies, '; ')
  if (cookies) headers.cookie = cookies

  const query = withPairs(request.search.replaceAll('#', '%23'), placed.query, '&')
  return { url: joinUrl(upstream.baseURL, path, query), headers }
}

/**
 * Adds pairs to a query or cookie string, in place of any that the visitor sent under those names.
 */
function withPairs(text: string, pairs: Record<string, unknown>, separator: string): string {
  const added = Object.entries(pairs).map(
    ([name, value]) => `${encodeURIComponent(name)}=${encodeURIComponent(String(value))}`,
  )
  if (!added.length) return text
  const nameOf = (pair: string): string => [...new URLSearchParams(pair).keys()][0] ?? ''
  const kept = text
    .split(separator.trim())
    .map((pair) => pair.trim())
    .filter((pair) => pair && !Object.hasOwn(pairs, nameOf(pair)))
  return [...kept, ...added].join(separator)
}
