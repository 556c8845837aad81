import type { Session } from '#openapi/sdk'

const TOKEN_LIFE_MS = 10_000

/** The backend's own sign-ins, by their refresh token. */
export const sessions = new Map<string, Session & { name: string; renewals: number }>()

export function openSession(name: string, renewals = 0): Session {
  const session = {
    token: crypto.randomUUID(),
    refreshToken: crypto.randomUUID(),
    expiresAt: Date.now() + TOKEN_LIFE_MS,
  }
  sessions.set(session.refreshToken, { ...session, name, renewals })
  return session
}
