import type { H3Event } from 'h3'
import { Refusal } from './refusal.ts'
import type { Incoming, ProxyConfig, ProxyOperation, Visitor } from './types.ts'

const ANONYMOUS = { isAuthenticated: false, userId: null, roles: [], permissions: [] }

/** Browsers say where a request comes from, and a page cannot change that. Other clients carry no visitor's cookies. */
export function refuseCrossSiteWrite(
  { headers }: Incoming,
  { write }: ProxyOperation,
  { origins }: ProxyConfig,
): void {
  if (!write) return
  const [site, origin] = [headers.get('sec-fetch-site'), headers.get('origin')]
  const isOwnHost = (): boolean =>
    URL.canParse(origin!) &&
    [headers.get('host'), headers.get('x-forwarded-host')].includes(new URL(origin!).host)
  const sameOrigin = site ? site === 'same-origin' || site === 'none' : !origin || isOwnHost()
  if (!sameOrigin && !origins?.includes(origin!))
    throw new Refusal(
      403,
      'Writes from another site are refused. To allow one, list it in server.origins.',
    )
}

export async function identify(event: H3Event, { getAuthContext }: ProxyConfig): Promise<Visitor> {
  try {
    return (await getAuthContext?.(event)) ?? ANONYMOUS
  } catch (cause) {
    // A deliberate `createError({ status: 403 })` keeps its status and message. Anything else could hold a secret.
    const { statusCode, message, constructor } = Object(cause)
    if (constructor?.__h3_error__ && statusCode >= 400 && statusCode < 500)
      throw new Refusal(statusCode, message || 'The request was refused.')
    throw new Refusal(401, 'The visitor could not be identified.', cause)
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
