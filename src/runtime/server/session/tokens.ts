import { findCookie } from '../../core/cookies.ts'
import { readField } from '../../core/fields.ts'
import { isPlainObject } from '../../core/values.ts'
import type { TokenFields, Tokens } from './types.ts'

/** The most that a renewal comes before a token's end, in ms. */
const HEAD_START = 30_000
/** Seconds since 1970 stay below this for thousands of years, and milliseconds are above it. */
const LEAST_MILLISECONDS = 1e11
/** A shorter token could be any word of a reply. */
const SHORTEST_SEARCHED = 8

/** In ms. It goes by `iat` where it can, since the API's clock may differ from ours. */
function lifetimeOfJwt(token: string): number | undefined {
  const payload = /^eyJ[\w-]*\.(eyJ[\w-]*)\.[\w-]*$/.exec(token)?.[1]
  if (!payload) return undefined
  try {
    const { exp, iat } = JSON.parse(atob(payload.replaceAll('-', '+').replaceAll('_', '/')))
    const left = exp * 1000 - Date.now()
    return left > 0 ? Math.min(left, (exp - iat) * 1000 || Infinity) : undefined
  } catch {
    // It only looked like a JWT, so its end is not known.
    return undefined
  }
}

function timeUntil(value: unknown): number {
  const number = Number(value ?? NaN)
  if (Number.isNaN(number)) return Date.parse(String(value)) - Date.now()
  return (number < LEAST_MILLISECONDS ? number * 1000 : number) - Date.now()
}

/** `lifetime` is in ms. APIs write 0 or less for a token that never ends. */
export function toTokens(accessToken: string, refreshToken?: string, lifetime = 0): Tokens {
  const left = lifetime > 0 ? lifetime : lifetimeOfJwt(accessToken)
  if (!left) return { accessToken, refreshToken, revision: 0 }
  const expiresAt = Date.now() + left
  const renewAt = expiresAt - Math.min(left / 10, HEAD_START)
  return { accessToken, refreshToken, expiresAt, renewAt, revision: 0 }
}

/** The tokens in a reply of `signIn` or `refresh`. */
export function findTokens(
  data: unknown,
  headers: Headers,
  fields: TokenFields,
): Tokens | undefined {
  const read = (path?: string): unknown => (path ? readField(data, path) : undefined)
  const toText = (value: unknown): string | undefined =>
    typeof value === 'string' && value ? value : undefined
  const accessToken = toText(fields.accessToken ? read(fields.accessToken) : data)
  if (!accessToken) return undefined
  const cookie = fields.refreshCookie && findCookie(headers.getSetCookie(), fields.refreshCookie)
  const refreshToken =
    toText(read(fields.refreshToken)) ?? toText(cookie && decodeURIComponent(cookie))
  const lifetime = Number(read(fields.expiresIn)) * 1000 || timeUntil(read(fields.expiresAt))
  return toTokens(accessToken, refreshToken, lifetime || 0)
}

/** A copy of `data` without the fields at `paths`, and without any text that holds a token. */
export function withoutTokens(
  data: unknown,
  paths: (string | undefined)[],
  all: Tokens[],
): unknown {
  const tokens = all.flatMap(({ accessToken, refreshToken }) => [accessToken, refreshToken ?? ''])
  const holdsToken = (text: string): boolean =>
    tokens.some((token) => token.length >= SHORTEST_SEARCHED && text.includes(token))
  const isDropped = (value: unknown, path: string): boolean =>
    paths.includes(path) || (typeof value === 'string' && holdsToken(value))

  function clean(value: unknown, path: string): unknown {
    if (!Array.isArray(value) && !isPlainObject(value)) return value
    const kept = Object.entries(value).flatMap(([key, child]) => {
      const at = path ? `${path}.${key}` : key
      return isDropped(child, at) ? [] : [[key, clean(child, at)] as const]
    })
    return Array.isArray(value) ? kept.map(([, child]) => child) : Object.fromEntries(kept)
  }
  return isDropped(data, '') ? null : clean(data, '')
}
