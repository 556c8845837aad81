import type { H3Event } from 'h3'
import { pickApi } from '../use-open-api.ts'
import { endSession, startSession } from './session.ts'
import { revoke, type SessionApi } from './token-calls.ts'
import { toTokens } from './tokens.ts'
import type { ApiTokens } from './types.ts'

export { createSessionRoute } from './routes.ts'
export { createSessionSource } from './session.ts'
export type { ApiTokens } from './types.ts'

export interface SessionHelpers {
  setApiSession: (event: H3Event, tokens: ApiTokens, api?: string) => Promise<void>
  clearApiSession: (event: H3Event, api?: string) => Promise<void>
}

export function createSessionHelpers(
  apis: () => Record<string, SessionApi>,
  fallback?: string,
): SessionHelpers {
  return {
    async setApiSession(event, given, name = fallback) {
      const api = pickApi(apis(), name, 'setApiSession')
      if (typeof given?.accessToken !== 'string' || !given.accessToken)
        throw new TypeError('setApiSession got no token. Pass { accessToken }, as a string.')
      const { accessToken, refreshToken, expiresIn = 0 } = given
      await startSession(event, api, toTokens(accessToken, refreshToken, expiresIn * 1000))
    },
    async clearApiSession(event, name = fallback) {
      const api = pickApi(apis(), name, 'clearApiSession')
      const tokens = await endSession(event, api)
      if (tokens) await revoke(event, api, tokens)
    },
  }
}
