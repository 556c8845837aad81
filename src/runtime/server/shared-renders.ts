import { host, rulesOf } from '#openapi-host'
import { splitCookies } from '../core/cookies.ts'
import { isSessionCookie, SESSION_ROUTE } from '../core/session.ts'

/** Marks a request whose answer other visitors will get too, and makes it an anonymous one. */
export function createSharedRenderGuard(routePrefixes: string[]): unknown {
  const exempt = ['/api', SESSION_ROUTE, ...routePrefixes]
  return host.defineMiddleware((event) => {
    if (event.method !== 'GET' && event.method !== 'HEAD') return
    const { cache, isr, swr, prerender } = rulesOf(event)
    if (!cache && !isr && !swr && !prerender) return
    // A rule for `/**` also covers these, whose replies say for themselves who may keep them.
    const depth = host.runtimeConfig(event).app.baseURL.split('/').length - 2
    const { path } = host.toIncoming(event, depth)
    if (exempt.some((prefix) => path.startsWith(`${prefix}/`))) return

    event.context.openapiIsShared = true
    const cookies = splitCookies(event.headers.get('cookie'))
    const others = cookies.filter((cookie) => !isSessionCookie(cookie))
    if (others.length < cookies.length) host.setRequestHeader(event, 'cookie', others.join('; '))
  })
}
