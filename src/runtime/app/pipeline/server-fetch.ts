import { sharesPrerenderData } from '#build/openapi-settings.mjs'
import type { $Fetch, FetchOptions } from 'ofetch'
import { cacheControlFor } from '../../core/conditional.ts'
import { type Fetch, withSafeRedirects } from '../../core/redirects.ts'
import { type Call, inContext } from './call.ts'
import { sharedBetweenPages } from './prerender.ts'
import { isOwnRoute, passOnVisitor } from './visitor.ts'

/** Nitro's `$fetch` with our transports, which are made once. */
const clients = /* @__PURE__ */ new WeakMap<$Fetch, { own: $Fetch; shared: $Fetch }>()

function clientFor(call: Call): $Fetch {
  const $fetch = (globalThis as { $fetch?: unknown }).$fetch as $Fetch
  if (!clients.has($fetch)) {
    const over = (fetch: Fetch): $Fetch =>
      $fetch.create({}, { fetch: fetch as typeof globalThis.fetch })
    const safe = withSafeRedirects($fetch.native)
    clients.set($fetch, { own: over(safe), shared: over(sharedBetweenPages(safe)) })
  }
  const isShared = import.meta.prerender && sharesPrerenderData && call.reuse
  return clients.get($fetch)![isShared ? 'shared' : 'own']
}

/** Sends a request in server rendering, where the app's own routes are called in process. */
export async function fetchOnServer(
  call: Call,
  url: string,
  options: FetchOptions,
): Promise<Response> {
  const headers = options.headers as Headers
  const cacheControl = cacheControlFor((name) => headers.has(name))
  if (cacheControl) headers.set('cache-control', cacheControl)
  const visitor = isOwnRoute(url) && (await inContext(call, () => passOnVisitor(headers)))
  return clientFor(call).raw(url.replace(/^\/\//, 'https://'), { ...options, ...visitor })
}
