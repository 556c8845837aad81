import type { Operation } from '../../core/operation.ts'
import { isCredentialName } from '../../core/values.ts'

export interface RawResponse<Data = unknown> {
  data: Data
  headers: Headers
  status: number
  statusText: string
}

/** The part of a Raw result's headers that may be written into the page. */
export const payloadHeaders = /* @__PURE__ */ new WeakMap<Headers, [string, string][]>()

export function toRawResponse(
  { exposes = {} }: Operation,
  { headers, status, statusText }: Response,
  data: unknown,
): RawResponse {
  if (import.meta.server) {
    const declared = exposes[status] ?? exposes[`${Math.floor(status / 100)}XX`] ?? exposes.default
    payloadHeaders.set(
      headers,
      [...headers].filter(
        ([name]) => name !== 'set-cookie' && (!isCredentialName(name) || declared?.includes(name)),
      ),
    )
  }
  return { data, headers, status, statusText }
}
