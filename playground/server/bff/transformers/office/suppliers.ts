import type { H3Event, ResourceData } from '#openapi/office/server'
import type { AuthContext } from '../../../auth/types'

/** Discounts are for staff only. */
export function transformOfficeSuppliers(
  data: ResourceData['suppliers'],
  _event: H3Event,
  auth: AuthContext,
): ResourceData['suppliers'] {
  return auth.isAuthenticated ? data : data.map(({ discount: _, ...supplier }) => supplier)
}
