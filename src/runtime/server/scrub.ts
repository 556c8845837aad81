import { toBase64 } from '../core/credentials.ts'
import { escapeRegExp } from './path-pattern.ts'
import type { Upstream } from './types.ts'

/** A longer error body is dropped, since it has to be held in memory to be checked. */
const MAX_ERROR_SIZE = 4 * 1024 * 1024

/** An API inside the app has only a path, so it gets a stand-in for its host. */
function splitBase(baseURL: string): { host: string; root: string } {
  const { host, pathname } = new URL(baseURL, 'http://app.invalid')
  return { host, root: pathname.replace(/\/$/, '') }
}

/** Matches the API's origin, and its base path where that follows. */
function basePattern(host: string, root: string): RegExp {
  // JSON may write a slash as `\/`.
  const literal = (text: string): string => escapeRegExp(text).replaceAll('/', '\\\\?/')
  const origin = `(?:https?:)?${literal(`//${host}`)}(?::(?:80|443))?`
  const endOfHost = '(?![\\w-]|[.:]\\w)'
  const basePath = `(${literal(root)}(?![\\w-]))?`
  return new RegExp(origin + endOfHost + basePath, 'gi')
}

/** Points the API's own URLs at the proxy, and hides the credentials that were sent. */
export function scrub(text: string, { baseURL, publicBase, hidden }: Upstream): string {
  const { host, root } = splitBase(baseURL)
  // Outside the base path, a URL such as `/api/docs` may already start as the proxy's do.
  let scrubbed = text.replace(
    basePattern(host, root),
    (match: string, base: string, at: number) => {
      const rest = text
        .slice(at + match.length, at + match.length + 2 * publicBase.length + 2)
        .replaceAll('\\/', '/')
      return root && !base && `${rest}/`.startsWith(`${publicBase}/`) ? '' : publicBase
    },
  )
  // A host without a dot or a port, such as `api`, is also an ordinary word, and is left alone.
  if (/[.:]/.test(host)) scrubbed = scrubbed.replaceAll(host, 'upstream')
  // A token may be repeated without the prefix that it was sent with, such as `Token `.
  const values = hidden.flatMap((value) => [value, value.replace(/^\w+ (?=\S{8})/, '')])
  const spellings = values.flatMap((value) => [value, encodeURIComponent(value), toBase64(value)])
  for (const spelling of spellings) scrubbed = scrubbed.replaceAll(spelling, 'hidden')
  return scrubbed
}

/**
 * For `Link` and `Location`, where a path that starts at the API's root must start at the proxy's.
 */
export function scrubLinks(value: string, upstream: Upstream): string {
  const root = escapeRegExp(splitBase(upstream.baseURL).root)
  const rebased = value.replace(
    new RegExp(`(^|<)${root}(?=/(?!/))`, 'g'),
    `$1${upstream.publicBase}`,
  )
  return scrub(rebased, upstream)
}

/**
 * Reads each byte as one character, so that what needs no change comes back the same in any
 * charset.
 */
export async function scrubBody(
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
