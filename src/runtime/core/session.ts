// What the browser, server rendering and Nitro all know about sessions.

/** Below it, each API with a session has the routes that `useApiSession` calls. */
export const SESSION_ROUTE = '/_openapi/session'

/** The `Cache-Control` of whatever was made with a visitor's credential. */
export const NO_STORE = 'private, no-store'

const COOKIE = 'openapi-session'
/** A browser sends a cookie that was set as `=name=value` just as it sends `name=value`. */
const ANY_SESSION_COOKIE = /^[\s=]*openapi-session\b/

/** What the browser may know of its session. */
export interface SessionState {
  /**
   * Tells one sign-in from the next. It is absent for an anonymous visitor, and is no credential.
   */
  id?: string
  user?: unknown
  /** The answer of the `user` operation, if that failed. The session still holds. */
  failure?: { status: number; data?: unknown }
}

export function sessionCookieOf(api: string): string {
  return api === 'default' ? COOKIE : `${COOKIE}-${api}`
}

/** Takes a cookie as `Cookie` or `Set-Cookie` has it. */
export function isSessionCookie(cookie: string): boolean {
  return ANY_SESSION_COOKIE.test(cookie)
}
