import type { RequestParts, SecurityScheme } from './operation.ts'

/** A token or key. Basic authentication takes `user:password` or the two apart. */
export type Credential = string | { username: string; password: string }

export type PlacedCredentials = Pick<RequestParts, 'headers' | 'query' | 'cookies'>

function toBase64(text: string): string {
  return btoa(String.fromCharCode(...new TextEncoder().encode(text)))
}

/** Puts each credential where its scheme says. */
export function placeCredentials(credentials: [SecurityScheme, Credential][]): PlacedCredentials {
  const placed: PlacedCredentials = { headers: {}, query: {}, cookies: {} }
  for (const [{ type, name }, credential] of credentials) {
    const value =
      typeof credential === 'object'
        ? `${credential.username}:${credential.password}`
        : String(credential)
    if (type === 'bearer')
      placed.headers.Authorization = /^bearer /i.test(value) ? value : `Bearer ${value}`
    // Base64 has no colon, so a value without one is encoded already.
    else if (type === 'basic')
      placed.headers.Authorization = `Basic ${value.includes(':') ? toBase64(value) : value}`
    else
      placed[type === 'header' ? 'headers' : type === 'cookie' ? 'cookies' : 'query'][name!] = value
  }
  return placed
}
