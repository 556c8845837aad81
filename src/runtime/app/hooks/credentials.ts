import { placeCredentials, type PlacedCredentials } from '../../core/credentials.ts'
import type { ApiAuth, ApiRequestInfo } from '../types/callbacks.ts'
import type { Call } from '../pipeline/call.ts'
import { type Origin, provide } from './providers.ts'

/** Takes the first of the operation's alternatives that the app has every credential for. */
export async function readCredentials(
  call: Call,
  auth: ApiAuth,
  info: ApiRequestInfo,
  origin: Origin,
): Promise<PlacedCredentials | undefined> {
  for (const schemes of call.operation.security ?? []) {
    const values = await Promise.all(
      schemes.map(({ scheme }) => provide(call, origin, () => auth.credential?.(scheme, info))),
    )
    if (values.every(Boolean))
      return placeCredentials(schemes.map((scheme, index) => [scheme, values[index]!]))
  }
}
