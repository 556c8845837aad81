import type { NuxtApp } from '#app'
import { readPair, withCookie } from '../../core/cookies.ts'
import { NO_STORE } from '../../core/session.ts'
import { perApp } from '../per-app.ts'

// In server rendering no browser stands between a page and the app's own routes, so the cookies that
// those set are carried over here.

/** The response of an event, in h3 2 and in h3 1. */
interface Responding {
  res?: { headers?: Headers }
  node: {
    res: { headersSent: boolean } & Record<
      'appendHeader' | 'setHeader',
      (name: string, value: string) => unknown
    >
  }
}

/** What this render's calls have set. A cookie that was removed has no value. */
const jarOf = /* @__PURE__ */ perApp(() => new Map<string, string | undefined>())

/** Whether other visitors will get this render too. */
export function isSharedRender({ ssrContext }: NuxtApp): boolean {
  // Nitro 3 runs no middleware before a cached render, but puts the rules here.
  const { cache, routeRules, openapiIsShared } = ssrContext?.event.context ?? {}
  return import.meta.prerender || !!(cache || Object(routeRules).cache || openapiIsShared)
}

function isRemoval(cookie: string): boolean {
  const maxAge = /;\s*max-age=(-?\d+)/i.exec(cookie)?.[1]
  if (maxAge) return Number(maxAge) <= 0
  return Date.parse(/;\s*expires=([^;]+)/i.exec(cookie)?.[1] ?? '') <= Date.now()
}

/** Without a `Path`, a browser would go by the page's URL and not by the call's. */
function withPath(cookie: string, url: string): string {
  if (/;\s*path=/i.test(cookie)) return cookie
  return `${cookie}; Path=${url.replace(/\?.*/, '').replace(/\/[^/]*$/, '') || '/'}`
}

/** Sends a response's cookies on to the visitor, and keeps them for the later calls. */
export function keepCookies(nuxtApp: NuxtApp, url: string, { headers }: Response): void {
  const cookies = headers.getSetCookie()
  if (!cookies.length || !nuxtApp.ssrContext || isSharedRender(nuxtApp)) return
  const event = nuxtApp.ssrContext.event as unknown as Responding
  const target = nuxtApp.$config.app.baseURL.replace(/\/$/, '') + url
  for (const cookie of cookies) {
    const [name, value] = readPair(cookie)
    jarOf(nuxtApp).set(name, isRemoval(cookie) ? undefined : value)
    const header = withPath(cookie, target)
    if (event.res?.headers?.append) event.res.headers.append('set-cookie', header)
    else if (!event.node.res.headersSent) event.node.res.appendHeader('set-cookie', header)
  }
}

/** A page that shows a reply for one visitor is as private as that reply. */
export function keepPrivacy(nuxtApp: NuxtApp, { headers }: Response): void {
  if (headers.get('cache-control') !== NO_STORE || isSharedRender(nuxtApp)) return
  const event = nuxtApp.ssrContext?.event as unknown as Responding | undefined
  if (event?.res?.headers?.set) event.res.headers.set('cache-control', NO_STORE)
  else if (event && !event.node.res.headersSent) event.node.res.setHeader('cache-control', NO_STORE)
}

/** The visitor's `Cookie` header, as it would be after the calls so far. */
export function currentCookies(nuxtApp: NuxtApp, given: string | null): string | null {
  let header = given
  for (const [name, value] of jarOf(nuxtApp)) header = withCookie(header, name, value)
  return header
}
