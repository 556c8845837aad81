import type { H3Event, ResourceData } from '#openapi/office/server'
import type { AuthContext } from '../../../auth/types'

/** Shapes each successful JSON response of these routes before it leaves the server. A throw answers 500. */
export async function transformOfficeTakings(
  data: ResourceData['takings'],
  _event: H3Event,
  _auth: AuthContext,
): Promise<unknown> {
  return data
}
