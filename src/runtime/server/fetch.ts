import { host } from '#openapi-host'

export function isAppPath(url: string): boolean {
  return /^\/(?![/\\])/.test(url)
}

/** A path means the app's own routes, which Nitro calls in process. */
export async function fetchUpstream(url: string, init: RequestInit): Promise<Response> {
  if (!isAppPath(url)) return fetch(url, init)
  const { baseURL } = host.runtimeConfig().app
  const path = url.startsWith(baseURL) ? url : baseURL + url.slice(1)
  // In process, h3 1 cannot read a Blob.
  const body = init.body instanceof Blob ? new Uint8Array(await init.body.arrayBuffer()) : init.body
  return host.fetchInProcess(path, { ...init, body })
}
