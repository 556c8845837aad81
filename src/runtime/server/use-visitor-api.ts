import { host } from '#openapi-host'
import type { H3Event } from 'h3'
import { placeCredentials } from '../core/credentials.ts'
import { NO_STORE } from '../core/session.ts'
import {
  type Credentials,
  type CredentialSource,
  schemesForSecret,
  withSecret,
} from './credentials.ts'
import { bindClient, type BoundApi, pickApi, secretOf } from './use-open-api.ts'

export function createUseVisitorApi(
  apis: () => Record<string, BoundApi & { credentials?: CredentialSource }>,
  fallback?: string,
): (event: H3Event, name?: string) => unknown {
  return (event, name = fallback) => {
    const api = pickApi(apis(), name, 'useVisitorApi')
    const { credentials } = api
    if (!credentials)
      throw new TypeError(
        'useVisitorApi knows no visitor. Set the option session, or export defineServerApiAuth() ' +
          'from server/auth/credentials.ts.',
      )
    return bindClient(event, api, async (operation, send, isReplayable) => {
      const { isSignedIn, own, renew } = await credentials(event, operation)
      if (isSignedIn) host.setResponseHeader(event, 'cache-control', NO_STORE)
      // The secret completes a visitor's credentials, and never stands in for them.
      const sendAs = (own: Credentials): ReturnType<typeof send> => {
        const rest = own.length ? schemesForSecret(operation, own, api) : []
        return send(placeCredentials(withSecret(own, rest, secretOf(event, api))))
      }
      const reply = await sendAs(own)
      const renewed = reply.status === 401 && (await renew?.())
      return renewed && isReplayable ? sendAs(renewed) : reply
    })
  }
}
