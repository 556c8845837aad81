import { useRuntimeConfig } from '#imports'
import type { H3Event } from 'h3'
import type { Operation } from '../core/operation.ts'
import { createClient } from '../core/sdk.ts'
import { placeSecret, readSetting } from './secret.ts'

interface BoundApi {
  methods: Record<string, Operation>
  baseKey: string
  secretKey: string
}

/** A relative base URL means the app's own routes, which Nitro calls in process. */
function fetchFor(event: H3Event, appBase: string): (url: string, init: RequestInit) => Promise<Response> {
  return (url, init) => {
    if (!/^\/(?!\/)/.test(url)) return fetch(url, init)
    const local = (event as H3Event & { fetch: typeof fetch }).fetch
    // `event.fetch` lays these over the visitor's own, whose body they must not describe.
    const headers = { 'content-length': '', 'content-type': '', ...Object.fromEntries(new Headers(init.headers)) }
    return local(url.startsWith(appBase) ? url : appBase + url.slice(1), { ...init, headers })
  }
}

export function createUseOpenApi(apis: Record<string, BoundApi>, fallback?: string): (event: H3Event, name?: string) => unknown {
  return (event, name = fallback) => {
    if (!name || !Object.hasOwn(apis, name)) throw new TypeError(`useOpenApi knows no API "${name}". Pass one of: ${Object.keys(apis).join(', ')}.`)
    const { methods, baseKey, secretKey } = apis[name]!
    const config = useRuntimeConfig(event)
    const baseURL = readSetting(config, baseKey) ?? readSetting(config.public, baseKey)
    const secret = readSetting(config, secretKey)
    return createClient(methods, { baseURL, fetch: fetchFor(event, config.app.baseURL) }, ({ security }) => secret ? placeSecret(secret, security?.[0]?.[0]) : {})
  }
}
