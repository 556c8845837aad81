import { host } from '#openapi-host'
import { mockUpstream } from '#openapi-mock/nitro'
import type { H3Event } from 'h3'
import type { Operation, RequestParts } from '../core/operation.ts'
import { createClient } from '../core/sdk.ts'
import { fetchUpstream } from './fetch.ts'
import { placeSecret, readSetting } from './secret.ts'

interface BoundApi {
  methods: Record<string, Operation>
  baseKey: string
  secretKey: string
}

export function createUseOpenApi(
  apis: Record<string, BoundApi>,
  fallback?: string,
): (event: H3Event, name?: string) => unknown {
  return (event, name = fallback) => {
    if (!name || !Object.hasOwn(apis, name))
      throw new TypeError(
        `useOpenApi knows no API "${name}". Pass one of: ${Object.keys(apis).join(', ')}.`,
      )
    const { methods, baseKey, secretKey } = apis[name]!
    const config = host.runtimeConfig(event)
    const baseURL = readSetting(config, baseKey) ?? readSetting(config.public, baseKey)
    const secret = readSetting(config, secretKey)
    const withSecret = ({ security }: Operation): Partial<RequestParts> =>
      secret ? placeSecret(secret, security?.[0]?.[0]) : {}
    if (!mockUpstream) return createClient(methods, { baseURL, fetch: fetchUpstream }, withSecret)
    const { redirect, fetch } = mockUpstream(event, baseKey)
    return createClient(redirect(methods, baseURL), { fetch }, withSecret)
  }
}
