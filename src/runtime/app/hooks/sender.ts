import { mergeHeaders } from '../../core/headers.ts'
import { unwrap } from '../params.ts'
import { type Call, describe, inContext } from '../pipeline/call.ts'
import type { Sender } from '../pipeline/identity.ts'
import type { ApiAuth, ApiRequestInfo } from '../types/callbacks.ts'
import { readCredentials } from './credentials.ts'
import { type Origin, originOf, provide } from './providers.ts'

/** Asks the app's providers, lowest layer first. */
export async function resolveSender(
  call: Call,
  info: ApiRequestInfo = describe(call),
  origin: Origin = originOf(call, info.url),
): Promise<Sender> {
  const { $getApiAuth, $getApiHeaders } = call.nuxtApp
  const auth = $getApiAuth && (await inContext(call, $getApiAuth as () => ApiAuth))
  const credentials = auth ? await readCredentials(call, auth as ApiAuth, info, origin) : undefined

  const layers: unknown[] = [credentials?.headers]
  for (const source of [await call.appHeaders, $getApiHeaders]) {
    const isProvider = typeof source === 'function'
    layers.push(unwrap(isProvider ? await provide(call, origin, () => source(info)) : source))
  }
  return { ...credentials, headers: mergeHeaders(...layers) }
}
