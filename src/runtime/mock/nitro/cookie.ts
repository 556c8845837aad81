import { defineEventHandler, type EventHandler, type H3Event, setCookie } from 'h3'
import { VISITOR_COOKIE, visitorOf } from '../visitor.ts'

/** Browsers send `Sec-Fetch-Mode` only to HTTPS and localhost. */
function isBrowserOpeningPage({ node }: H3Event): boolean {
  const { accept, 'user-agent': agent, 'sec-fetch-mode': mode } = node.req.headers
  return mode === 'navigate' || (!!accept?.includes('text/html') && !!agent?.startsWith('Mozilla'))
}

/** Gives each browser its own state. A client that drops the cookie stays with the shared one. */
const giveCookie: EventHandler = defineEventHandler((event) => {
  const { headers } = event.node.req
  if (event.method !== 'GET' || visitorOf(headers.cookie)) return
  const visitor = crypto.randomUUID()
  setCookie(event, VISITOR_COOKIE, visitor, { path: '/', httpOnly: true, sameSite: 'lax' })
  // The first page's server rendering is this visitor's already.
  if (isBrowserOpeningPage(event))
    headers.cookie = [headers.cookie, `${VISITOR_COOKIE}=${visitor}`].filter(Boolean).join('; ')
})

export default giveCookie
