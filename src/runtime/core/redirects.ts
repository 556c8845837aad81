export type Fetch = (url: string, init?: RequestInit) => Promise<Response>

interface Hop {
  url: string
  init: RequestInit
  /** Set from the first redirect to another origin on, even if a later one leads back. */
  hasLeftOrigin?: boolean
}

/** The limit of the Fetch standard. */
const MAX_REDIRECTS = 20
const REDIRECT_STATUSES = [301, 302, 303, 307, 308]

const BODY_HEADER = /^content-(?:type|length|encoding|language|location)$/
/** An API may take its key under any name, so another origin gets only the headers listed here. */
const HARMLESS_HEADERS = [
  'accept',
  'accept-encoding',
  'accept-language',
  'cache-control',
  'content-encoding',
  'content-language',
  'content-length',
  'content-type',
  'if-match',
  'if-modified-since',
  'if-none-match',
  'if-range',
  'if-unmodified-since',
  'pragma',
  'range',
  'user-agent',
]

/** Stands for the app's own origin, which a URL that is only a path does not name. */
const OWN_ORIGIN = 'https://app.invalid'

function keepHeaders(init: RequestInit, isKept: (name: string) => boolean): RequestInit {
  const kept = [...new Headers(init.headers)].filter(([name]) => isKept(name))
  return { ...init, headers: new Headers(kept) }
}

/** https://fetch.spec.whatwg.org/#http-redirect-fetch */
function adaptMethodAndBody(init: RequestInit, status: number): RequestInit {
  if (status !== 303 && init.body instanceof ReadableStream)
    throw new TypeError(
      'The API redirected a request whose body is a stream, which cannot be sent twice. Send a Blob instead.',
    )
  const method = init.method?.toUpperCase() ?? 'GET'
  const becomesGet = status === 303 ? method !== 'HEAD' : status <= 302 && method === 'POST'
  if (!becomesGet) return init
  return keepHeaders({ ...init, method: 'GET', body: undefined }, (name) => !BODY_HEADER.test(name))
}

function resolveLocation(location: string, from: URL): URL {
  // Headers arrive as one character for each byte, and a server may have sent raw UTF-8.
  const escaped = location.replace(/[\x80-\xFF]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`)
  const target = URL.canParse(escaped, from) ? new URL(escaped, from) : undefined
  if (target && /^https?:$/.test(target.protocol)) return target
  throw new TypeError('The API redirected to a Location that is not an HTTP URL.')
}

function nextHop(hop: Hop, status: number, location: string): Hop {
  const from = new URL(hop.url, OWN_ORIGIN)
  const target = resolveLocation(location, from)
  const init = adaptMethodAndBody(hop.init, status)
  if (hop.hasLeftOrigin || target.origin !== from.origin) {
    const harmless = keepHeaders(init, (name) => HARMLESS_HEADERS.includes(name))
    return { url: target.href, init: harmless, hasLeftOrigin: true }
  }
  if (target.origin !== OWN_ORIGIN) return { url: target.href, init }
  // A path that starts with two slashes would be read as a host.
  return { url: target.pathname.replace(/^\/+/, '/') + target.search, init }
}

/** Frees the connection. The body is not wanted, so it does not matter if it has broken off. */
async function discardBody({ body }: Response): Promise<void> {
  if (body instanceof ReadableStream) await Promise.allSettled([body.cancel()])
}

/**
 * Wraps a `fetch` so that no credential follows a redirect to another origin. The platform removes
 * only `Authorization` and cookies, and would pass on an `X-Api-Key`.
 *
 * Not for a browser, which hides a redirect's `Location` from scripts.
 */
export function withSafeRedirects(fetch: Fetch): Fetch {
  return async (url, init = {}) => {
    if (init.redirect === 'manual' || init.redirect === 'error') return fetch(url, init)

    let hop: Hop = { url, init: { ...init, redirect: 'manual' } }
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      // The given fetch may add credentials of its own, so it never calls another origin.
      const send = hop.hasLeftOrigin ? globalThis.fetch : fetch
      const response = await send(hop.url, hop.init)
      const location = REDIRECT_STATUSES.includes(response.status)
        ? response.headers.get('location')
        : null
      if (location === null) {
        if (redirects > 0) Object.defineProperty(response, 'redirected', { value: true })
        return response
      }
      await discardBody(response)
      hop = nextHop(hop, response.status, location)
    }
    throw new TypeError(`The API redirected more than ${MAX_REDIRECTS} times.`)
  }
}
