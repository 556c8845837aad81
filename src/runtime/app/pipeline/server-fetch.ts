import { sharesPrerenderData } from '#build/openapi-settings.mjs'
import type { $Fetch, FetchOptions } from 'ofetch'
import { type Call, inContext } from './call.ts'
import { sharedBetweenPages } from './prerender.ts'
import { isOwnRoute, passOnVisitor } from './visitor.ts'

/** Sends a request in server rendering, where the app's own routes are called in process. */
export async function fetchOnServer(
  call: Call,
  url: string,
  options: FetchOptions,
): Promise<Response> {
  let $fetch = (globalThis as { $fetch?: unknown }).$fetch as $Fetch
  if (import.meta.prerender && sharesPrerenderData && call.reuse)
    $fetch = $fetch.create({}, { fetch: sharedBetweenPages($fetch.native) })
  const visitor =
    isOwnRoute(url) && (await inContext(call, () => passOnVisitor(options.headers as Headers)))
  return $fetch.raw(url.replace(/^\/\//, 'https://'), { ...options, ...visitor })
}
