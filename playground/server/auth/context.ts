import type { H3Event } from 'h3'
import type { AuthContext } from './types'

/** Whoever is signed in to the shop's API may use the office's key. */
export async function getAuthContext(event: H3Event): Promise<AuthContext> {
  const profile = await useVisitorApi(event).getProfile()
  const userId = profile.ok ? profile.data.name : null
  return { isAuthenticated: profile.ok, userId, roles: [], permissions: [] }
}
