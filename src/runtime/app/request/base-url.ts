import { mockUrlOf } from '#openapi-mock/app'
import { toValue } from 'vue'
import type { Values } from '../../core/values.ts'
import type { Call } from './call.ts'

type Addressed = Pick<Call, 'nuxtApp' | 'operation' | 'options'>

/** It is empty where nothing sets one, which only matters once a request is sent. */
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
  return (baseURL ?? '') as string
}
