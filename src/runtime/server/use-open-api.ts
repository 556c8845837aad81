import { useRuntimeConfig } from '#imports'
import type { H3Event } from 'h3'
import type { Operation } from '../core/operation.ts'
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
    const config = useRuntimeConfig(event)
    const baseURL = readSetting(config, baseKey) ?? readSetting(config.public, baseKey)
    const secret = readSetting(config, secretKey)
    return createClient(methods, { baseURL, fetch: fetchUpstream }, ({ security }) =>
      secret ? placeSecret(secret, security?.[0]?.[0]) : {},
    )
  }
}
