import type { IncomingHttpHeaders } from 'node:http'
import { isIP } from 'node:net'

/** As Vite's `server.allowedHosts`, where `.example.com` also allows the hosts below it. */
export type AllowedHosts = true | string[]

/** A site can point a name of its own at this machine, and would then be the same origin. */
function isOwnHost(hostname: string, allowed: AllowedHosts): boolean {
  if (allowed === true || isIP(hostname.replace(/^\[|\]$/g, ''))) return true
  return ['.localhost', ...allowed].some((each) =>
    each.startsWith('.') ? `.${hostname}`.endsWith(each) : hostname === each,
  )
}

/** Why a request is refused, if it is. `isPage` is for the page itself, which a link may open. */
export function refusalOf(
  headers: IncomingHttpHeaders,
  allowed: AllowedHosts,
  isPage: boolean,
): string | undefined {
  const { host = '', origin, 'sec-fetch-site': site, 'sec-fetch-dest': destination } = headers
  if (!isOwnHost(URL.parse(`http://${host}`)?.hostname ?? '', allowed))
    return 'This is not a host of the dev server. If it is yours, add it to vite.server.allowedHosts.'
  if (isPage && destination === 'document') return undefined
  // `sec-fetch-site` comes first, since it is also right behind a proxy that rewrites the host.
  const isOwn = site
    ? site === 'same-origin' || site === 'none'
    : !origin || URL.parse(origin)?.host === host
  return isOwn ? undefined : "Only the dev server's own origin may use this."
}
