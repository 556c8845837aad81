import { host } from '#openapi-host'
import { mockUpstream } from '#openapi-mock/nitro'
import type { H3Event } from 'h3'
import { findCookie, splitCookies, withCookie } from '../../core/cookies.ts'
import { NO_STORE, sessionCookieOf } from '../../core/session.ts'
import { type CredentialSource, NO_CREDENTIALS } from '../credentials.ts'
import { canRenew, renew } from './renewal.ts'
import { readTokens, removeTokens, writeTokens } from './store.ts'
import { keepSweeping } from './sweep.ts'
import { newCookieValue, readTicket, type Ticket } from './ticket.ts'
import { credentialsOf, type SessionApi } from './token-calls.ts'
import { withoutTokens } from './tokens.ts'
import type { Tokens } from './types.ts'

// Nothing is kept in `event.context`: a cached render inherits that, and in-process calls do not.
// The request's `Cookie` header is the one place that says who the visitor is.

export interface Session {
  ticket: Ticket
  tokens: Tokens
}

function ticketOf(event: H3Event, { api }: SessionApi): Promise<Ticket | undefined> {
  const cookies = splitCookies(host.requestHeader(event, 'cookie'))
  return readTicket(api, findCookie(cookies, sessionCookieOf(api)))
}

/** For the browser, and for the rest of this request. Without a value, it removes the cookie. */
function setCookie(event: H3Event, api: SessionApi, value?: string): void {
  const name = sessionCookieOf(api.api)
  const path = host.runtimeConfig(event).app.baseURL.replace(/(?<=.)\/$/, '')
  const secure = !import.meta.dev && api.secure !== false ? '; Secure' : ''
  const attributes = `Max-Age=${value ? api.maxAge : 0}; Path=${path}; HttpOnly; SameSite=Lax`
  host.addCookie(event, `${name}=${value ?? ''}; ${attributes}${secure}`)
  host.setResponseHeader(event, 'cache-control', NO_STORE)
  host.setRequestHeader(
    event,
    'cookie',
    withCookie(host.requestHeader(event, 'cookie'), name, value),
  )
}

/** Whether the mock answers `signIn`, with tokens and lifetimes that it makes up. */
export function isMocked(event: H3Event, { baseKey, signIn }: SessionApi): boolean {
  return !!mockUpstream && !!signIn && !!mockUpstream(event, baseKey).urlOf(signIn.route)
}

/** The visitor's session as it is stored. One whose token is past renewing ends here. */
export async function findSession(event: H3Event, api: SessionApi): Promise<Session | undefined> {
  const ticket = await ticketOf(event, api)
  const tokens = ticket && (await readTokens(ticket))
  if (!tokens) return undefined
  keepSweeping(api.maxAge * 1000)
  const hasExpired = Date.now() >= (tokens.expiresAt ?? Infinity) && !isMocked(event, api)
  if (hasExpired && !canRenew(api, tokens)) return void (await removeTokens(ticket))
  return { ticket, tokens }
}

/** Replaces any present session, under a new cookie. */
export async function startSession(event: H3Event, api: SessionApi, tokens: Tokens): Promise<void> {
  const value = newCookieValue(Date.now() + api.maxAge * 1000)
  await writeTokens((await readTicket(api.api, value))!, tokens)
  const previous = await ticketOf(event, api)
  if (previous) await removeTokens(previous)
  setCookie(event, api, value)
  keepSweeping(api.maxAge * 1000)
}

/** Resolves to the tokens that it had. */
export async function endSession(event: H3Event, api: SessionApi): Promise<Tokens | undefined> {
  const ticket = await ticketOf(event, api)
  const tokens = ticket && (await removeTokens(ticket))
  setCookie(event, api)
  return tokens
}

export function createSessionSource(api: SessionApi): CredentialSource {
  return async (event, operation) => {
    const session = await findSession(event, api)
    if (!session) return NO_CREDENTIALS
    const { ticket, tokens: stored } = session
    if (!credentialsOf(api, operation, stored).length) return { isSignedIn: true, own: [] }

    const isDue = Date.now() >= (stored.renewAt ?? Infinity) && canRenew(api, stored)
    const tokens = isDue ? await renew(event, api, ticket, stored) : stored
    if (!tokens) return NO_CREDENTIALS
    const user = operation.id === api.user?.id ? api.user : undefined
    const seen = [stored, tokens]
    return {
      isSignedIn: true,
      own: credentialsOf(api, operation, tokens),
      withoutTokens: user && ((data) => withoutTokens(data, user.tokenPaths, seen)),
      async renew() {
        if (!canRenew(api, tokens)) return void (user && (await removeTokens(ticket)))
        const renewed = await renew(event, api, ticket, tokens)
        if (renewed) seen.push(renewed)
        return renewed && credentialsOf(api, operation, renewed)
      },
    }
  }
}
