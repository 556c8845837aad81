import type { H3Event } from 'h3'
import type { Credential } from '../core/credentials.ts'
import type { SecurityScheme } from '../core/operation.ts'

export type Credentials = [SecurityScheme, Credential][]

export const BEARER: SecurityScheme = { scheme: 'bearer', type: 'bearer' }

/** An operation, as far as credentials depend on it. */
export interface Secured {
  id: string
  /** Alternatives, each a set of schemes that are needed together. */
  security?: SecurityScheme[][]
}

/** What the server holds for one visitor's call of one operation. */
export interface VisitorCredentials {
  isSignedIn: boolean
  own: Credentials
  /** For a 401. Resolves to what a replay should send, if one is worth it. */
  renew?: () => Promise<Credentials | undefined>
  /** Takes the session's tokens out of a reply that may repeat them. */
  withoutTokens?: (data: unknown) => unknown
}

/** A session, or the app's `defineServerApiAuth`. */
export type CredentialSource = (event: H3Event, operation: Secured) => Promise<VisitorCredentials>

export const NO_CREDENTIALS: VisitorCredentials = { isSignedIn: false, own: [] }

/** Where an API's secret goes. */
export interface SecretRule {
  /** `server.scheme` */
  secretScheme?: SecurityScheme
  /** The scheme that a session fills. The secret goes there only if the operation has no other. */
  sessionScheme?: string
}

/** The alternative that `held` satisfies, or else the one that it comes closest to. */
export function closestAlternative(
  security: SecurityScheme[][],
  held: (scheme: SecurityScheme) => boolean,
): SecurityScheme[] | undefined {
  const missing = (schemes: SecurityScheme[]): number =>
    schemes.filter((each) => !held(each)).length
  return security.filter((each) => each.some(held)).sort((a, b) => missing(a) - missing(b))[0]
}

/**
 * The schemes that are left to the secret. There are none if the visitor's own credentials are
 * enough.
 */
export function schemesForSecret(
  { security = [] }: Secured,
  own: Credentials,
  { secretScheme, sessionScheme }: SecretRule,
): SecurityScheme[] {
  if (!own.length) {
    const schemes = security.flat()
    const other = schemes.find(({ scheme }) => scheme !== sessionScheme)
    return [secretScheme ?? other ?? schemes[0] ?? BEARER]
  }
  const isOwn = ({ scheme }: SecurityScheme): boolean => own.some(([it]) => it.scheme === scheme)
  const rest = closestAlternative(security, isOwn)?.filter((scheme) => !isOwn(scheme)) ?? []
  return rest.length && secretScheme ? [secretScheme] : rest
}

/** The visitor's own come last, so they win where two schemes share a header. */
export function withSecret(
  own: Credentials,
  schemes: SecurityScheme[],
  secret: string | undefined,
): Credentials {
  return secret ? [...schemes.map((scheme): Credentials[0] => [scheme, secret]), ...own] : own
}
