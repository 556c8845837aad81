import type { NuxtApp } from '#app'
import { sharesPrerenderData } from '#build/openapi-settings.mjs'
import { useRequestHeaders } from '#imports'
import type { $Fetch } from 'ofetch'
import { cacheControlFor } from '../../core/headers.ts'
import { type Fetch, withSafeRedirects } from '../../core/redirects.ts'
import type { Call } from './call.ts'
import { sharedBetweenPages } from './prerender.ts'
import { currentCookies } from './server-cookies.ts'

const VISITOR_HEADERS: Lowercase<string>[] = [
  'cookie',
  'authorization',
  'accept-language',
  'user-agent',
  'host',
  'x-forwarded-for',
  'x-forwarded-host',
  'x-forwarded-proto',
]

export function isOwnRoute(url: string): boolean {
  return !/^(?:[a-z][a-z\d+.-]*:|[/\\]{2})/i.test(url)
}

/**
 * In server rendering, gives a call to the app's own routes what the visitor's browser would have sent.
 * Returns the fetch options that carry the platform's context along.
 */
export async function passOnVisitor(nuxtApp: NuxtApp, headers: Headers): Promise<object> {
  const sent = await nuxtApp.runWithContext(() => useRequestHeaders(VISITOR_HEADERS))
  for (const name of VISITOR_HEADERS) {
    const given = sent[name] ?? null
    const value = name === 'cookie' ? currentCookies(nuxtApp, given) : given
    const own = headers.get(name)
    if (value && !own) headers.set(name, value)
    else if (value && name === 'cookie' && own !== value) headers.set(name, `${own}; ${value}`)
  }
  return { context: nuxtApp.ssrContext?.event.context }
}

/** Nitro's `$fetch` with our transports, which are made once. */
const clients = /* @__PURE__ */ new WeakMap<$Fetch, { own: $Fetch; shared: $Fetch }>()

/** The `$fetch` of server rendering, which calls the app's own routes in process. */
export function serverFetch(call: Call): $Fetch {
  const $fetch = (globalThis as { $fetch?: unknown }).$fetch as $Fetch
  if (!clients.has($fetch)) {
    const over = (fetch: Fetch): $Fetch =>
      $fetch.create({}, { fetch: fetch as typeof globalThis.fetch })
    const safe = withSafeRedirects($fetch.native)
    clients.set($fetch, { own: over(safe), shared: over(sharedBetweenPages(safe)) })
  }
  const isShared = import.meta.prerender && sharesPrerenderData && call.isShareable
  return clients.get($fetch)![isShared ? 'shared' : 'own']
}

/** Adds what a browser would have added to a request. Returns further fetch options. */
export async function actAsBrowser(call: Call, url: string, headers: Headers): Promise<object> {
  const cacheControl = cacheControlFor((name) => headers.has(name))
  if (cacheControl) headers.set('cache-control', cacheControl)
  return isOwnRoute(url) ? passOnVisitor(call.nuxtApp, headers) : {}
}
