import type { H3Event } from 'h3'
import { placeCredentials } from '../../core/credentials.ts'
import { withField } from '../../core/fields.ts'
import type { SdkOptions, SdkReply } from '../../core/types/sdk.ts'
import { type Credentials, schemesForSecret, type Secured, withSecret } from '../credentials.ts'
import { DEFAULT_TIMEOUT } from '../forward.ts'
import { Refusal } from '../refusal.ts'
import { bindClient, type BoundApi, secretOf } from '../use-open-api.ts'
import type { SessionPlan, TokenCall, Tokens } from './types.ts'

/** An API with a session. Its `methods` are those of `refresh` and `signOut`. */
export interface SessionApi extends BoundApi, SessionPlan {
  timeout?: number
}

interface Client {
  request: (route: string, params: unknown, options: SdkOptions) => Promise<SdkReply>
}

/** The access token, if the operation takes the session's scheme or declares none. */
export function credentialsOf(api: SessionApi, { security }: Secured, tokens: Tokens): Credentials {
  const { scheme, prefix = '' } = api
  const isTaken = !security || security.flat().some((each) => each.scheme === scheme.scheme)
  const { accessToken } = tokens
  const value = accessToken.startsWith(prefix) ? accessToken : prefix + accessToken
  return isTaken ? [[scheme, value]] : []
}

/**
 * Anyone may sign in, renew and sign out, so these calls have no guard. They get the secret only
 * where they cannot do without it, and never in place of a visitor's token.
 */
export function withClientSecret(
  api: SessionApi,
  operation: Secured,
  own: Credentials,
  secret: string | undefined,
): Credentials {
  const rest = schemesForSecret(operation, own, api).filter(
    ({ scheme, type }) =>
      scheme !== api.scheme.scheme &&
      (type !== 'basic' || scheme === api.secretScheme?.scheme) &&
      operation.security?.every((schemes) => schemes.some((each) => each.scheme === scheme)),
  )
  return withSecret(own, rest, secret)
}

/** Calls `refresh` or `signOut`. Only a request that gets no answer rejects. */
export async function callWithTokens(
  event: H3Event,
  api: SessionApi,
  call: TokenCall,
  tokens: Tokens,
): Promise<SdkReply> {
  const { timeout = DEFAULT_TIMEOUT } = api
  let params: unknown = {}
  for (const { at, token, value } of call.arguments)
    params = withField(params, at, token ? tokens[token] : value)

  function ownFor(operation: Secured): Credentials {
    // An expired token would be refused by a filter that comes before the API's `refresh`.
    const needsAccess = operation.security || call !== api.refresh || !call.arguments.length
    const access = needsAccess ? credentialsOf(api, operation, tokens) : []
    const { refreshScheme } = call
    if (!refreshScheme || !tokens.refreshToken) return access
    const prefix = refreshScheme.scheme === api.scheme.scheme ? (api.prefix ?? '') : ''
    return [...access, [refreshScheme, prefix + tokens.refreshToken]]
  }
  const client = bindClient(event, api, (operation, send) =>
    send(
      placeCredentials(withClientSecret(api, operation, ownFor(operation), secretOf(event, api))),
    ),
  ) as Client

  const signal = AbortSignal.timeout(timeout)
  try {
    return await client.request(call.route, params, { signal, redirect: 'manual' })
  } catch (cause) {
    if (signal.aborted)
      throw new Refusal(504, `The API did not answer within ${timeout} ms.`, cause)
    throw new Refusal(502, 'The API could not be reached.', cause)
  }
}

/** Tells the API that the tokens are done with. The sign-out holds whatever it answers. */
export async function revoke(event: H3Event, api: SessionApi, tokens: Tokens): Promise<void> {
  if (!api.signOut) return
  const line = `[openapi] session.signOut (${api.signOut.route})`
  try {
    const { status } = await callWithTokens(event, api, api.signOut, tokens)
    if (status >= 400)
      console.warn(`${line} answered ${status}, so the API may still take the tokens.`)
  } catch (error) {
    console.error(`${line} failed, so the API may still take the tokens.`, error)
  }
}
