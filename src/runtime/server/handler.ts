import { host } from '#openapi-host'
import type { EventHandler } from 'h3'
import type { Exchange } from './forward.ts'
import { Refusal } from './refusal.ts'
import type { Outgoing, ProxyConfig } from './types.ts'

export type RouteHandler = EventHandler<object, Promise<unknown>>

/** A handler for paths below `prefix`. It answers a `Refusal` itself, and logs its cause. */
export function defineRoute(
  config: ProxyConfig,
  prefix: string,
  answer: (exchange: Exchange) => Promise<Outgoing>,
): RouteHandler {
  const handler = host.defineHandler(async (event) => {
    const runtimeConfig = host.runtimeConfig(event)
    const appBase = runtimeConfig.app.baseURL.replace(/\/$/, '')
    const request = host.toIncoming(event, (appBase + prefix).split('/').length - 1)
    const controller = new AbortController()
    host.onVisitorLeft(event, () => controller.abort())
    try {
      const publicBase = appBase + config.prefix
      const exchange = { event, request, config, runtimeConfig, publicBase, controller }
      return await host.respond(event, await answer(exchange))
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
      const line = `[openapi] ${request.method} ${appBase}${prefix}${request.path}: ${error.message}`
      if (error.cause && !controller.signal.aborted) console.error(line, error.cause)
      else if (import.meta.dev && !error.cause) console.warn(line)
      controller.abort()
      return host.respond(event, error.toOutgoing())
    }
  })
  return handler as RouteHandler
}
