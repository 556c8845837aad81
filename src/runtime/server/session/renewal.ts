import { host } from '#openapi-host'
import type { H3Event } from 'h3'
import { Refusal } from '../refusal.ts'
import { withLock } from './lock.ts'
import { readTokens, removeTokens, replaceTokens } from './store.ts'
import type { Ticket } from './ticket.ts'
import { callWithTokens, revoke, type SessionApi } from './token-calls.ts'
import { findTokens } from './tokens.ts'
import type { Tokens } from './types.ts'

const REFUSALS = [400, 401, 403]

/** The renewals under way in this process, by session and revision. */
const running = /* @__PURE__ */ new Map<string, Promise<Tokens | undefined>>()

/** Some APIs renew with the access token itself. */
export function canRenew({ refresh }: SessionApi, { refreshToken }: Tokens): boolean {
  if (!refresh) return false
  const needsToken = refresh.arguments.some(({ token }) => token === 'refreshToken')
  return !!refreshToken || !(needsToken || refresh.refreshScheme)
}

async function spend(event: H3Event, api: SessionApi, ticket: Ticket, stale: Tokens) {
  // While this waited for the lock, another process may have renewed or signed out.
  const stored = await readTokens(ticket)
  if (stored?.revision !== stale.revision) return stored

  const { route, fields } = api.refresh!
  const { ok, status, data, headers } = await callWithTokens(event, api, api.refresh!, stored)
  if (REFUSALS.includes(status)) return void (await removeTokens(ticket))
  const found = ok && findTokens(data, headers, fields)
  if (!found) {
    const lack = ok ? ` without a token at "${fields.accessToken}"` : ''
    const forLog = new Error(`session.refresh (${route}) answered ${status}${lack}.`)
    const passedOn = status === 429 || status >= 500 ? status : 502
    throw new Refusal(passedOn, 'The sign-in could not be renewed.', forLog)
  }

  const refreshToken = found.refreshToken ?? stored.refreshToken
  const tokens = { ...found, refreshToken, revision: stored.revision + 1 }
  if (await replaceTokens(ticket, tokens)) return tokens
  // The visitor signed out meanwhile, with the old tokens.
  await revoke(event, api, tokens)
}

/** Resolves to the tokens that follow `stale`, or to nothing if the session has ended. */
export async function renew(
  event: H3Event,
  api: SessionApi,
  ticket: Ticket,
  stale: Tokens,
): Promise<Tokens | undefined> {
  const name = `${ticket.key}:${stale.revision}`
  if (!running.has(name)) {
    const renewal = withLock(name, () => spend(event, api, ticket, stale))
    running.set(name, renewal)
    // The token is spent even if this visitor leaves, so its successor has to be stored.
    host.waitUntil(
      event,
      Promise.allSettled([renewal]).then(() => running.delete(name)),
    )
  }
  // workerd ends a request that waits for another's promise and has no timer of its own.
  const keepAlive = setInterval(() => {}, 1000)
  return running.get(name)!.finally(() => clearInterval(keepAlive))
}
