import { host } from '#openapi-host'
import { VISITOR_COOKIE, visitorOf } from '../incoming.ts'

/** Browsers send `Sec-Fetch-Mode` only to HTTPS and localhost. */
function isBrowserOpeningPage(headers: Headers): boolean {
  if (headers.get('sec-fetch-mode') === 'navigate') return true
  const wantsPage = headers.get('accept')?.includes('text/html')
  return !!wantsPage && !!headers.get('user-agent')?.startsWith('Mozilla')
}

/** Gives each browser its own state. A client that drops the cookie stays with the shared one. */
const giveCookie: unknown = host.defineMiddleware((event) => {
  if (event.method !== 'GET') return
  const cookies = event.headers.get('cookie')
  if (visitorOf(cookies)) return
  const cookie = `${VISITOR_COOKIE}=${crypto.randomUUID()}`
  host.addCookie(event, `${cookie}; Path=/; HttpOnly; SameSite=Lax`)
  // The first page's server rendering is this visitor's already.
  if (isBrowserOpeningPage(event.headers))
    host.setRequestHeader(event, 'cookie', cookies ? `${cookies}; ${cookie}` : cookie)
})

export default giveCookie
