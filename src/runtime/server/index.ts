import { forward } from './forward.ts'
import { defineRoute, type RouteHandler } from './handler.ts'
import { createMatcher } from './match.ts'
import type { ProxyConfig, ProxyOperation } from './types.ts'

export type { H3Event } from 'h3'
export type { AuthRequest, JsonData, ServerEvent } from './types.ts'

/** The handler of a route file, for operations written as `GET /pet/{petId}`. */
export type DefineApiRoute = (...routes: string[]) => RouteHandler

export function createProxy(config: ProxyConfig, operations: ProxyOperation[]): DefineApiRoute {
  const byRoute = new Map(operations.map((operation) => [operation.route, operation]))
  return (...routes) => {
    const match = createMatcher(routes.flatMap((route) => byRoute.get(route) ?? []))
    return defineRoute(config, config.prefix, async (exchange) =>
      forward(exchange, match(exchange.request)),
    )
  }
}
