import type { H3Event } from 'h3'
import type { AuthContext } from './types'

export function getAuthContext(event: H3Event): AuthContext {
  const session = sessions.get(getCookie(event, 'refresh') ?? '')
  return { isAuthenticated: !!session, userId: session?.name ?? null, roles: [], permissions: [] }
}
