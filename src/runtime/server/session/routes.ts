import { host } from '#openapi-host'
import { parseWithInt64 } from '../../core/int64/json.ts'
import { splitRoute } from '../../core/operation.ts'
import { ruleOfReply } from '../../core/places.ts'
import { NO_STORE, SESSION_ROUTE, type SessionState } from '../../core/session.ts'
import { type Exchange, findUpstream, forward, relay } from '../forward.ts'
import { refuseCrossSiteWrite } from '../guards.ts'
import { defineRoute, type RouteHandler } from '../handler.ts'
import { createMatcher } from '../match.ts'
import { Refusal } from '../refusal.ts'
import { buildReply } from '../reply.ts'
import type { Incoming, Outgoing, ProxyConfig, ProxyOperation } from '../types.ts'
import { endSession, findSession, isMocked, startSession } from './session.ts'
import { revoke, type SessionApi, withClientSecret } from './token-calls.ts'
import { findTokens, toTokens, withoutTokens } from './tokens.ts'

/** How long signing out waits for the API to hear of it, in ms. The call itself goes on. */
const REVOKE_WAIT = 500

function jsonReply(status: number, data: unknown): Outgoing {
  const headers: Outgoing['headers'] = [
    ['content-type', 'application/json'],
    ['cache-control', NO_STORE],
  ]
  return { status: status === 204 ? 200 : status, headers, body: JSON.stringify(data ?? null) }
}

/** Text that is not JSON stays text, since some APIs answer with the bare token. */
async function readData(
  body: Outgoing['body'],
  status: number,
  { int64, json = 'application/json' }: ProxyOperation,
): Promise<unknown> {
  const text = await new Response(body as BodyInit).text()
  try {
    return parseWithInt64(text, int64 && ruleOfReply(int64, { status, ok: status < 300 }, json))
  } catch {
    return text || null
  }
}

async function signIn(exchange: Exchange, api: SessionApi, operation: ProxyOperation) {
  const { event, request } = exchange
  const config = { ...exchange.config, forwardCookies: false }
  const match = createMatcher([operation])(request)
  const upstream = { ...findUpstream(exchange, match), isSignedIn: true, isTransformed: true }
  const credentials = withClientSecret(api, operation, [], upstream.secret)
  const { fields } = api.signIn!

  return relay({ ...exchange, config }, { match, upstream, credentials }, async (response) => {
    const { ok, status, headers, body } = response
    // A redirect's `Location` may hold a token.
    if (!ok && status < 400) throw new Refusal(502, 'The API redirected the sign-in.')
    if (!ok) return buildReply(response, operation, config, upstream)
    const data = await readData(body, status, operation)
    const madeUp = isMocked(event, api) ? toTokens(crypto.randomUUID()) : undefined
    const tokens = findTokens(data, headers, fields) ?? madeUp
    if (tokens) await startSession(event, api, tokens)
    else
      console.warn(
        `[openapi] ${operation.id} gave no "${fields.accessToken}", so no one signed in.`,
      )
    const paths = [fields.accessToken, fields.refreshToken]
    return jsonReply(status, withoutTokens(data, paths, tokens ? [tokens] : []))
  })
}

async function signOut({ event }: Exchange, api: SessionApi): Promise<Outgoing> {
  const tokens = await endSession(event, api)
  if (tokens) {
    const revoked = revoke(event, api, tokens)
    host.waitUntil(event, revoked)
    await new Promise((resolve) => {
      const timer = setTimeout(resolve, REVOKE_WAIT)
      revoked.then(() => resolve(clearTimeout(timer)))
    })
  }
  return jsonReply(200, {})
}

/** Asks as the operation's own route would, so its guards and its transformer apply. */
async function readUser(exchange: Exchange, operation: ProxyOperation): Promise<SessionState> {
  const [method, path] = splitRoute(operation.route)
  const language = exchange.request.headers.get('accept-language')
  const headers = new Headers(language ? { 'accept-language': language } : {})
  const request: Incoming = { method, path, search: '', headers, body: () => undefined }
  const { status, body } = await forward({ ...exchange, request }, { operation, path }).catch(
    (error: unknown) => {
      if (!(error instanceof Refusal)) throw error
      if (error.cause) console.error(`[openapi] session.user: ${error.message}`, error.cause)
      return error.toOutgoing()
    },
  )
  const data = await readData(body, status, operation)
  return status < 300 ? { user: data } : { failure: { status, data } }
}

async function readState(exchange: Exchange, api: SessionApi, user?: ProxyOperation) {
  const session = await findSession(exchange.event, api)
  if (!session) return {}
  const state = user && (await readUser(exchange, user))
  // A refusal of the token ends the session.
  if (state?.failure && !(await findSession(exchange.event, api))) return {}
  return { id: session.ticket.id, ...state }
}

/** What `useApiSession` calls: `GET` for the state, `DELETE` to sign out, and `signIn`'s own path. */
export function createSessionRoute(
  config: ProxyConfig,
  api: SessionApi,
  operations: ProxyOperation[],
): RouteHandler {
  const find = (route?: string): ProxyOperation | undefined =>
    operations.find((operation) => operation.route === route)
  const [signInOperation, userOperation] = [find(api.signIn?.route), find(api.user?.route)]

  return defineRoute(config, `${SESSION_ROUTE}/${api.api}`, async (exchange) => {
    const { request } = exchange
    if (!request.path && request.method === 'GET')
      return jsonReply(200, await readState(exchange, api, userOperation))
    // A sign-in counts as a write even where the API uses GET for it.
    refuseCrossSiteWrite(request, { write: true }, config)
    if (!request.path && request.method === 'DELETE') return signOut(exchange, api)
    if (!signInOperation) throw new Refusal(404, 'The session has no signIn operation.')
    return signIn(exchange, api, signInOperation)
  })
}
