import type { Operation } from '../../core/operation.ts'
import { fillPath } from '../../core/url.ts'
import { fingerprint } from '../fingerprint.ts'
import { resolveBaseURL } from '../pipeline/base-url.ts'
import type { Call } from '../pipeline/call.ts'

/** What the user names a request by: its operation and params, whoever sends it. */
export interface Address {
  operation: string
  /** Absent for all requests of the operation. */
  params?: string
}

/** A build gives each composable its own copy of a descriptor, so these are compared by name. */
export function addressOfAll({ api, method, path }: Operation): Address {
  return { operation: `${api.name} ${method} ${path}` }
}

export function addressOf(call: Call): Address {
  const { operation, parts } = call
  const url = resolveBaseURL(call) + fillPath(operation, parts.path, true)
  return { ...addressOfAll(operation), params: fingerprint({ ...parts, path: url }) }
}

export function overlap(a: Address, b: Address): boolean {
  return a.operation === b.operation && (!a.params || !b.params || a.params === b.params)
}
