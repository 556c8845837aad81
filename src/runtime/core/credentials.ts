import type { RequestParts, SecurityScheme } from './operation.ts'

/** A token or key. Basic authentication takes `user:password` or the two apart. */
export type Credential = string | { username: string; password: string }

export type PlacedCredentials = Pick<RequestParts, 'headers' | 'query' | 'cookies'>

export function toBase64(text: string): string {
  return btoa(String.fromCharCode(...new TextEncoder().encode(text)))
}

function toBearer(token: string): string {
  return /^bearer /i.test(token) ? token : `Bearer ${token}`
}

/** Base64 has no colon, so a value without one is encoded already. */
function toBasic(login: string): string {
  return `Basic ${login.includes(':') ? toBase64(login) : login}`
}

const GROUPS = { header: 'headers', cookie: 'cookies', query: 'query' } as const

/** Puts each credential where its scheme says. */
export function placeCredentials(credentials: [SecurityScheme, Credential][]): PlacedCredentials {
  const placed: PlacedCredentials = { headers: {}, query: {}, cookies: {} }
  for (const [{ type, name }, credential] of credentials) {
    const value =
      typeof credential === 'object'
        ? `${credential.username}:${credential.password}`
        : String(credential)
    if (type === 'bearer') placed.headers.Authorization = toBearer(value)
    else if (type === 'basic') placed.headers.Authorization = toBasic(value)
    else placed[GROUPS[type]][name!] = value
  }
  return placed
}
