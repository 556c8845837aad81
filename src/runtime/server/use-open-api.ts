import { host } from '#openapi-host'
import { mockUpstream } from '#openapi-mock/nitro'
import type { H3Event } from 'h3'
import { placeCredentials } from '../core/credentials.ts'
import type { Operation } from '../core/operation.ts'
import { type Authorize, createClient } from '../core/sdk.ts'
import { schemesForSecret, type SecretRule, withSecret } from './credentials.ts'
import { fetchUpstream } from './fetch.ts'
import { readSetting } from './settings.ts'

/** What Nitro needs to call an API itself. */
export interface BoundApi extends SecretRule {
  methods: Record<string, Operation>
  baseKey: string
  secretKey: string
}

/** The entry of `apis` that a caller of the function `user` means. */
export function pickApi<Api>(
  apis: Record<string, Api>,
  name: string | undefined,
  user: string,
): Api {
  if (name && Object.hasOwn(apis, name)) return apis[name]!
  throw new TypeError(
    `${user} knows no API "${name}". Pass one of: ${Object.keys(apis).join(', ')}.`,
  )
}

export function secretOf(event: H3Event, { secretKey }: BoundApi): string | undefined {
  return readSetting(host.runtimeConfig(event), secretKey)
}

/** The SDK at the private base URL. */
export function bindClient(event: H3Event, api: BoundApi, authorize: Authorize): unknown {
  const { methods, baseKey } = api
  const config = host.runtimeConfig(event)
  const baseURL = readSetting(config, baseKey) ?? readSetting(config.public, baseKey)
  if (!mockUpstream) return createClient(methods, { baseURL, fetch: fetchUpstream }, authorize)
  const { redirect, fetch } = mockUpstream(event, baseKey)
  return createClient(redirect(methods, baseURL), { fetch }, authorize)
}

export function createUseOpenApi(
  apis: Record<string, BoundApi>,
  fallback?: string,
): (event: H3Event, name?: string) => unknown {
  return (event, name = fallback) => {
    const api = pickApi(apis, name, 'useOpenApi')
    const secret = secretOf(event, api)
    return bindClient(event, api, (operation, send) =>
      send(placeCredentials(withSecret([], schemesForSecret(operation, [], api), secret))),
    )
  }
}
