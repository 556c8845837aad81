import type { H3Event } from 'h3'
import { splitRoute } from '../core/operation.ts'
import { Refusal, toRefusal } from './refusal.ts'
import type { Incoming, ProxyConfig, ProxyOperation, Visitor } from './types.ts'

const ANONYMOUS = { isAuthenticated: false, userId: null, roles: [], permissions: [] }

/**
 * Browsers say where a request comes from, and a page cannot change that. A client that says
 * nothing is no browser, so it carries no visitor's cookies.
 */
function isFromOwnSite({ headers }: Incoming): boolean {
  const site = headers.get('sec-fetch-site')
  if (site) return site === 'same-origin' || site === 'none'
  const origin = headers.get('origin')
  if (!origin) return true
  const ownHosts = [headers.get('host'), headers.get('x-forwarded-host')]
  return URL.canParse(origin) && ownHosts.includes(new URL(origin).host)
}

export function refuseCrossSiteWrite(
  request: Incoming,
  { write }: Pick<ProxyOperation, 'write'>,
  { origins = [] }: ProxyConfig,
): void {
  if (!write || isFromOwnSite(request)) return
  if (origins.includes(request.headers.get('origin') ?? '')) return
  throw new Refusal(
    403,
    'Writes from another site are refused. To allow one, list it in server.origins.',
  )
}

export async function identify(
  event: H3Event,
  { api, getAuthContext }: ProxyConfig,
  { id: operationId, route, tags = [] }: ProxyOperation,
  isSignedIn: boolean,
): Promise<Visitor> {
  if (!getAuthContext) return ANONYMOUS
  const [method, path] = splitRoute(route)
  try {
    const request = { api, operationId, method, path, tags: [...tags], isSignedIn }
    return (await getAuthContext(event, request)) ?? ANONYMOUS
  } catch (cause) {
    throw toRefusal(cause, 401, 'The visitor could not be identified.')
  }
}

export function refuseStranger(visitor: Visitor, operation: ProxyOperation): void {
  if (operation.public || visitor.isAuthenticated === true) return
  throw new Refusal(
    401,
    "This route uses the API's secret, and the visitor is not signed in. " +
      'Return isAuthenticated: true from getAuthContext (server.bff), or list the operation in server.public.',
  )
}
