import { isJson, isText, streamFormat } from '../core/media.ts'
import { Refusal } from './refusal.ts'
import type { Outgoing, ProxyConfig, ProxyOperation, Upstream } from './types.ts'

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

/** A longer error body is dropped, since it has to be held in memory to be checked. */
const MAX_ERROR_SIZE = 4 * 1024 * 1024

const escapeRegExp = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')

/** An API inside the app has only a path. */
const parseBase = (baseURL: string): URL => new URL(baseURL, 'http://app.invalid')

/** Points the API's own URLs at the proxy, and hides the secret. */
function scrub(text: string, { baseURL, publicBase, secret }: Upstream): string {
  const { host, pathname } = parseBase(baseURL)
  // JSON may write a slash as `\/`.
  const slashes = (part: string): string => escapeRegExp(part).replaceAll('/', '\\\\?/')
  const own = new RegExp(
    `(?:https?:)?${slashes(`//${host}`)}(?::(?:80|443))?(?![\\w-]|[.:]\\w)(?:${slashes(pathname.replace(/\/$/, ''))}(?![\\w-]))?`,
    'gi',
  )
  let scrubbed = text.replace(own, publicBase)
  // A bare name such as `api` is also a word.
  if (/[.:]/.test(host)) scrubbed = scrubbed.replaceAll(host, 'upstream')
  if (!secret) return scrubbed
  return [
    secret,
    encodeURIComponent(secret),
    btoa(String.fromCharCode(...new TextEncoder().encode(secret))),
  ].reduce((result, form) => result.replaceAll(form, 'hidden'), scrubbed)
}

/** A path that starts at the API's root starts at the proxy's. */
function rebase(value: string, { baseURL, publicBase }: Upstream): string {
  const root = escapeRegExp(parseBase(baseURL).pathname.replace(/\/$/, ''))
  return value.replace(new RegExp(`(^|<)${root}(?=/(?!/))`, 'g'), `$1${publicBase}`)
}

function pickHeaders(
  response: Response,
  operation: ProxyOperation,
  config: ProxyConfig,
  upstream: Upstream,
): [string, string][] {
  const headers: [string, string][] = [['x-content-type-options', 'nosniff']]
  for (const [name, value] of response.headers) {
    if (NEVER.test(name) || !(USEFUL.test(name) || operation.responseHeaders?.includes(name)))
      continue
    // fetch has unpacked the body, so the length no longer holds.
    if (name === 'content-length' && response.headers.has('content-encoding')) continue
    if (name === 'link' || name === 'location')
      headers.push([name, scrub(rebase(value, upstream), upstream)])
    else
      headers.push([
        name,
        /^(?:content-(?:type|length|range)|etag|cache-control)$/.test(name)
          ? value
          : scrub(value, upstream),
      ])
  }
  // The API's pages must not run scripts as the app.
  if (/html|xml/i.test(response.headers.get('content-type') ?? ''))
    headers.push(['content-security-policy', 'sandbox'])
  for (const cookie of config.forwardCookies ? response.headers.getSetCookie() : []) {
    headers.push(['set-cookie', `${cookie.replace(/;\s*(?:domain|path)=[^;]*/gi, '')}; Path=/`])
  }
  return headers
}

function without(headers: [string, string][], names: RegExp): [string, string][] {
  return headers.filter(([name]) => !names.test(name))
}

/** What was fetched for one signed-in visitor must stay out of shared caches. */
function keepPrivate(headers: [string, string][]): [string, string][] {
  const directives =
    headers
      .find(([name]) => name === 'cache-control')?.[1]
      .split(',')
      .map((directive) => directive.trim()) ?? []
  return [
    ...without(headers, /^cache-control$/),
    [
      'cache-control',
      [
        'private',
        ...directives.filter((directive) => !/^(?:public|private|s-maxage)/i.test(directive)),
      ].join(', '),
    ],
  ]
}

async function transformBody(
  response: Response,
  transform: (data: unknown) => unknown,
): Promise<string | null> {
  const text = await response.text()
  if (!text) return null
  let data: unknown
  try {
    data = JSON.parse(text)
  } catch (cause) {
    throw new Refusal(
      502,
      "The API did not answer with the JSON that this route's transformer needs.",
      cause,
    )
  }
  try {
    return JSON.stringify((await transform(data)) ?? null)
  } catch (cause) {
    throw new Refusal(500, 'The response could not be transformed.', cause)
  }
}

/** Read a byte to a character, so that what needs no change comes back the same in any charset. */
async function scrubBody(
  body: ReadableStream<Uint8Array>,
  upstream: Upstream,
): Promise<Uint8Array> {
  let text = ''
  for await (const chunk of body) {
    for (const byte of chunk) text += String.fromCharCode(byte)
    if (text.length > MAX_ERROR_SIZE) return new Uint8Array()
  }
  return Uint8Array.from(scrub(text, upstream), (char) => char.charCodeAt(0))
}

export async function buildReply(
  response: Response,
  operation: ProxyOperation,
  config: ProxyConfig,
  upstream: Upstream,
  transform?: (data: unknown) => unknown,
): Promise<Outgoing> {
  const { status, ok, body } = response
  const type = response.headers.get('content-type') ?? ''
  let headers = pickHeaders(response, operation, config, upstream)
  if ((upstream.secret && !operation.public) || transform) headers = keepPrivate(headers)
  if (!body) return { status, headers, body }

  if (
    ok &&
    transform &&
    (operation.json || isJson(type) || (!operation.opaque && streamFormat(type)))
  ) {
    if (status === 206)
      throw new Refusal(
        502,
        "The API answered with a part of the JSON that this route's transformer needs whole.",
      )
    const kept = without(headers, /^(?:content-(?:length|type)|etag|last-modified|accept-ranges)$/)
    return {
      status,
      headers: [...kept, ['content-type', isJson(type) ? type : 'application/json']],
      body: await transformBody(response, transform),
    }
  }
  if (ok || (type && !isJson(type) && !isText(type))) return { status, headers, body }

  return {
    status,
    headers: without(headers, /^content-length$/),
    body: await scrubBody(body, upstream),
  }
}
