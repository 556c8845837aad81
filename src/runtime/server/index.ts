import { host } from '#openapi-host'
import type { EventHandler } from 'h3'
import { forward } from './forward.ts'
import { createMatcher } from './match.ts'
import { Refusal } from './refusal.ts'
import type { ProxyConfig, ProxyOperation } from './types.ts'

export type { H3Event } from 'h3'
export type { JsonData, ServerEvent } from './types.ts'

/** The handler of a route file, for operations written as `GET /pet/{petId}`. */
export type DefineApiRoute = (...routes: string[]) => EventHandler<object, Promise<unknown>>

export function createProxy(config: ProxyConfig, operations: ProxyOperation[]): DefineApiRoute {
  const byRoute = new Map(operations.map((operation) => [operation.route, operation]))
  return (...routes) => {
    const match = createMatcher(routes.flatMap((route) => byRoute.get(route) ?? []))
    const handler = host.defineHandler(async (event) => {
      const runtimeConfig = host.runtimeConfig(event)
      const publicBase = runtimeConfig.app.baseURL.replace(/\/$/, '') + config.prefix
      const request = host.toIncoming(event, publicBase.split('/').length - 1)
      const controller = new AbortController()
      host.onVisitorLeft(event, () => controller.abort())
      try {
        const exchange = { event, request, config, runtimeConfig, publicBase, controller }
        const answer = await forward({ ...exchange, match: match(request) })
        return await host.respond(event, answer)
      } catch (error) {
        if (!(error instanceof Refusal)) throw error
        const line = `[openapi] ${request.method} ${publicBase}${request.path}: ${error.message}`
        if (error.cause && !controller.signal.aborted) console.error(line, error.cause)
        else if (import.meta.dev && !error.cause) console.warn(line)
        controller.abort()
        return host.respond(event, error.toOutgoing())
      }
    })
    return handler as ReturnType<DefineApiRoute>
  }
}
