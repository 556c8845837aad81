import type { Session } from '#openapi/sdk'

const TOKEN_LIFE_MS = 10_000

export const sessions = new Map<string, Session & { name: string }>()

export function openSession(name: string, refreshToken: string = crypto.randomUUID()): Session {
  const session = {
    token: crypto.randomUUID(),
    refreshToken,
    expiresAt: Date.now() + TOKEN_LIFE_MS,
  }
  sessions.set(refreshToken, { ...session, name })
  return session
}
