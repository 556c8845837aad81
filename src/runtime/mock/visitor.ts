export const VISITOR_COOKIE = 'openapi-mock'

const IN_HEADER = new RegExp(`(?:^|;\\s*)${VISITOR_COOKIE}=([\\w-]{1,64})\\s*(?:;|$)`)

/** Whose state a request sees. All clients without the cookie are the visitor `''`. */
export function visitorOf(cookies: string | null | undefined): string {
  return IN_HEADER.exec(cookies ?? '')?.[1] ?? ''
}
