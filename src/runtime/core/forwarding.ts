import type { Operation } from './operation.ts'

/** These let the API answer with less than the whole body. */
export const PARTIAL_HEADERS = ['range', 'if-range', 'if-none-match', 'if-modified-since']

export const ALWAYS_FORWARDED = [
  'accept',
  'accept-language',
  'content-type',
  'content-language',
  'content-encoding',
  'last-event-id',
  'if-match',
  'if-unmodified-since',
]

/** About the connection or the visitor's session. No list lets these through. */
export const NEVER_FORWARDED =
  /^(?:host|connection|keep-alive|transfer-encoding|te|upgrade|expect|content-length|accept-encoding|cookie|proxy-.*)$/

/**
 * Whether an operation's server route allows a request header through to the API. A credential
 * counts as allowed, though a secret takes its place where the server has one.
 */
export function isForwarded(operation: Operation, header: string): boolean {
  const { api, headers = [], security = [] } = operation
  const name = header.toLowerCase()
  if (name === 'cookie') return !!api.forwardCookies
  if (NEVER_FORWARDED.test(name)) return false

  const keys = security.flat().filter(({ type }) => type === 'header')
  const credentials = ['authorization', ...keys.map((key) => key.name!.toLowerCase())]
  const lists = [ALWAYS_FORWARDED, PARTIAL_HEADERS, credentials, headers, api.forwardHeaders]
  return lists.some((list) => list?.includes(name))
}
