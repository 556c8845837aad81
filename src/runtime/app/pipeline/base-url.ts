import { mockUrlOf } from '#openapi-mock/app'
import { toValue } from 'vue'
import type { Values } from '../../core/operation.ts'
import type { Call } from './call.ts'

export type Addressed = Pick<Call, 'nuxtApp' | 'operation' | 'options'>

export function resolveBaseURL({ nuxtApp: { $config }, operation, options }: Addressed): string {
  const { baseKey, routes, server } = operation.api
  if (mockUrlOf && !toValue(options.baseURL)) {
    const mockUrl = mockUrlOf(baseKey, `${operation.method} ${operation.path}`)
    // Server routes reach the mock themselves, unless the public base URL bypasses them.
    if (mockUrl) return (!($config.public as Values)[baseKey] && routes) || mockUrl
  }
  const baseURL =
    toValue(options.baseURL) ||
    // With server routes, the private base URL is theirs alone.
    (import.meta.server && !routes && ($config as Values)[baseKey]) ||
    ($config.public as Values)[baseKey] ||
    routes ||
    operation.server ||
    server
  if (!baseURL)
    throw new Error(`${operation.id} has no base URL. Set runtimeConfig.public.${baseKey}.`)
  return baseURL as string
}
