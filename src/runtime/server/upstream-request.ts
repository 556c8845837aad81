import { joinUrl } from '../core/url.ts'
import type { Match } from './match.ts'
import { placeSecret } from './secret.ts'
import type { Incoming, ProxyConfig, Upstream } from './types.ts'

const NEGOTIATION = [
  'accept',
  'accept-language',
  'content-type',
  'content-language',
  'content-encoding',
  'last-event-id',
]
const PARTIAL = ['range', 'if-range', 'if-none-match', 'if-modified-since']
const CONDITIONS = ['if-match', 'if-unmodified-since']
/** About the connection or the visitor's session. No list lets these through. */
const NEVER =
  /^(?:host|connection|keep-alive|transfer-encoding|te|upgrade|expect|content-length|accept-encoding|cookie|proxy-.*)$/

export function buildUpstreamRequest(
  request: Incoming,
  { operation, path }: Match,
  config: ProxyConfig,
  { baseURL, secret }: Upstream,
): { url: string; headers: Record<string, string> } {
  const { schemes = [], requestHeaders = [] } = operation
  // A transformer must see the whole JSON, and its result differs by visitor.
  const transformed = operation.transform && !operation.opaque
  const credentials = secret
    ? []
    : [
        'authorization',
        ...schemes.filter(({ type }) => type === 'header').map(({ name }) => name!.toLowerCase()),
      ]
  const headers: Record<string, string> = {}
  for (const name of [
    ...NEGOTIATION,
    ...PARTIAL,
    ...CONDITIONS,
    ...requestHeaders,
    ...credentials,
    ...(config.forwardHeaders ?? []),
  ]) {
    const value = request.headers.get(name)
    if (
      value !== null &&
      !NEVER.test(name) &&
      !(transformed && !operation.write && PARTIAL.includes(name))
    )
      headers[name] = value
  }
  if (transformed) headers.accept = operation.json ?? 'application/json, */*;q=0.1'

  const placed = secret ? placeSecret(secret, schemes[0]) : undefined
  for (const [name, value] of Object.entries(placed?.headers ?? {}))
    headers[name.toLowerCase()] = String(value)
  const cookies = withPairs(
    (config.forwardCookies && request.headers.get('cookie')) || '',
    placed?.cookies,
    '; ',
  )
  if (cookies) headers.cookie = cookies
  return {
    url: joinUrl(
      baseURL,
      path,
      withPairs(request.search.replaceAll('#', '%23'), placed?.query, '&'),
    ),
    headers,
  }
}

/**
 * Adds pairs to a query or cookie string, in place of any that the visitor sent under those names.
 */
function withPairs(text: string, pairs: Record<string, unknown> = {}, separator: string): string {
  const added = Object.entries(pairs).map(
    ([name, value]) => `${encodeURIComponent(name)}=${encodeURIComponent(String(value))}`,
  )
  if (!added.length) return text
  const kept = text
    .split(separator.trim())
    .map((pair) => pair.trim())
    .filter((pair) => pair && !Object.hasOwn(pairs, [...new URLSearchParams(pair).keys()][0] ?? ''))
  return [...kept, ...added].join(separator)
}
