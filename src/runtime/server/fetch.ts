import { useRuntimeConfig } from '#imports'
import type { $Fetch } from 'ofetch'

export function isAppPath(url: string): boolean {
  return /^\/(?![/\\])/.test(url)
}

/** A path means the app's own routes, which Nitro calls in process. */
export function fetchUpstream(url: string, init: RequestInit): Promise<Response> {
  if (!isAppPath(url)) return fetch(url, init)
  const { baseURL } = useRuntimeConfig().app
  const path = url.startsWith(baseURL) ? url : baseURL + url.slice(1)
  const { $fetch } = globalThis as unknown as { $fetch: $Fetch }
  return $fetch.native(path, init)
}
