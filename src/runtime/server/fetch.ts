import { host } from '#openapi-host'

export function isAppPath(url: string): boolean {
  return /^\/(?![/\\])/.test(url)
}

/** A path means the app's own routes, which Nitro calls in process. */
export function fetchUpstream(url: string, init: RequestInit): Promise<Response> {
  if (!isAppPath(url)) return fetch(url, init)
  const { baseURL } = host.runtimeConfig().app
  const path = url.startsWith(baseURL) ? url : baseURL + url.slice(1)
  return host.fetchInProcess(path, init)
}
