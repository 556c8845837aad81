import { isSessionCookie, NO_STORE } from '../core/session.ts'
import { scrub, scrubLinks } from './scrub.ts'
import type { Outgoing, ProxyConfig, ProxyOperation, Upstream } from './types.ts'

type HeaderList = Outgoing['headers']

const USEFUL = new RegExp(
  `^(?:${[
    'content-(?:type|length|language|disposition|range)',
    'accept-ranges',
    'etag',
    'last-modified',
    'cache-control',
    'expires',
    'vary',
    'allow',
    'link',
    'location',
    'retry-after',
    'deprecation',
    'sunset',
    'www-authenticate',
    'x-request-id',
    '(?:x-)?(?:wp-)?(?:total|page|pagination|per-page|next|prev|current-page|count|cursor|has-more|rate-?limit).*',
  ].join('|')})$`,
)
/** Not passed on even when the document declares them. */
const NEVER =
  /^(?:set-cookie|content-encoding|transfer-encoding|connection|keep-alive|access-control-.*)$/

/** These hold no URL, and a short secret that happens to match must not corrupt them. */
const UNSCRUBBED = /^(?:content-(?:type|length|range)|etag|cache-control)$/

function scrubHeader(name: string, value: string, upstream: Upstream): string {
  if (name === 'link' || name === 'location') return scrubLinks(value, upstream)
  return UNSCRUBBED.test(name) ? value : scrub(value, upstream)
}

/** The API's domain and paths mean nothing on the app's origin. */
function forOwnOrigin(cookie: string): string {
  return `${cookie.replace(/;\s*(?:domain|path)=[^;]*/gi, '')}; Path=/`
}

/** The headers of the API's response that the visitor gets. */
export function pickHeaders(
  response: Response,
  operation: ProxyOperation,
  config: ProxyConfig,
  upstream: Upstream,
): HeaderList {
  const headers: HeaderList = [['x-content-type-options', 'nosniff']]
  for (const [name, value] of response.headers) {
    const isWanted = USEFUL.test(name) || operation.responseHeaders?.includes(name)
    if (!isWanted || NEVER.test(name)) continue
    // fetch has unpacked the body, so the length no longer holds.
    if (name === 'content-length' && response.headers.has('content-encoding')) continue
    headers.push([name, scrubHeader(name, value, upstream)])
  }
  // The API's pages must not run scripts as the app.
  if (/html|xml/i.test(response.headers.get('content-type') ?? ''))
    headers.push(['content-security-policy', 'sandbox'])
  const cookies = config.forwardCookies ? response.headers.getSetCookie() : []
  for (const cookie of cookies.filter((each) => !isSessionCookie(each)))
    headers.push(['set-cookie', forOwnOrigin(cookie)])
  return headers
}

export function without(headers: HeaderList, names: RegExp): HeaderList {
  return headers.filter(([name]) => !names.test(name))
}

/** What was fetched for one signed-in visitor must stay out of shared caches. */
export function keepPrivate(headers: HeaderList, { isSignedIn }: Upstream): HeaderList {
  const given = headers.find(([name]) => name === 'cache-control')?.[1]
  const directives = (given?.split(',') ?? [])
    .map((directive) => directive.trim())
    .filter((directive) => !/^(?:public|private|s-maxage)/i.test(directive))
  const cacheControl = isSignedIn ? NO_STORE : ['private', ...directives].join(', ')
  return [...without(headers, /^cache-control$/), ['cache-control', cacheControl]]
}
