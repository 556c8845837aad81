import { mockUpstream } from '#openapi-mock/nitro'
import type { H3Event } from 'h3'
import { createDeadline } from './deadline.ts'
import { fetchUpstream, isAppPath } from './fetch.ts'
import { identify, refuseCrossSiteWrite, refuseStranger } from './guards.ts'
import type { Match } from './match.ts'
import { Refusal } from './refusal.ts'
import { buildReply } from './reply.ts'
import { readSetting } from './secret.ts'
import type { Incoming, Outgoing, ProxyConfig, Upstream } from './types.ts'
import { readUpload } from './upload.ts'
import { bodyOptions } from './upload-options.ts'
import { buildUpstreamRequest } from './upstream-request.ts'

export interface Exchange {
  event: H3Event
  request: Incoming
  match: Match
  config: ProxyConfig
  runtimeConfig: Record<string, unknown>
  publicBase: string
  /** Ends the upstream request: when the visitor leaves, or with a `Refusal` as the reason. */
  controller: AbortController
}

function findUpstream({ event, match, config, runtimeConfig, publicBase }: Exchange): Upstream {
  const mockUrl = mockUpstream && mockUpstream(event, config.baseKey).urlOf(match.operation.route)
  const configured = mockUrl || readSetting(runtimeConfig, config.baseKey)
  const baseURL = configured ?? match.operation.server ?? ''
  // An API that lives in this app is called in process, unless that would lead back to these
  // routes.
  const inApp =
    configured && isAppPath(configured) && !`${configured}/`.startsWith(`${config.prefix}/`)
  if (!inApp && !/^https?:\/\/[^/]/i.test(baseURL))
    throw new Refusal(
      500,
      `The API's address is not known. Set runtimeConfig.${config.baseKey} to an absolute URL.`,
    )
  return { baseURL, publicBase, secret: readSetting(runtimeConfig, config.secretKey) }
}

/** Runs the guards, calls the API and builds the answer. Throws a `Refusal` for every failure. */
export async function forward(exchange: Exchange): Promise<Outgoing> {
  const { event, request, match, config, controller } = exchange
  const { operation } = match
  const { timeout = 30_000, maxBodySize = 100 * 1024 * 1024 } = config
  refuseCrossSiteWrite(request, operation, config)
  const upstream = findUpstream(exchange)
  // Outside the `try`, where Rollup would not drop it from a production build.
  const fetch = mockUpstream ? mockUpstream(event, config.baseKey).fetch : fetchUpstream
  const visitor = await identify(event, config)
  if (upstream.secret) refuseStranger(visitor, operation)

  const deadline = createDeadline(timeout, () =>
    controller.abort(new Refusal(504, `The API did not answer within ${timeout} ms.`)),
  )
  try {
    const upload = await readUpload(request, maxBodySize, {
      // An upload that is making progress is not a slow API.
      onProgress: deadline.extend,
      onRefusal: (refusal) => controller.abort(refusal),
    })
    const { url, headers } = buildUpstreamRequest(request, match, config, upstream)
    if (upload?.length) headers['content-length'] = upload.length

    deadline.start()
    const response = await fetch(url, {
      method: request.method,
      headers,
      signal: controller.signal,
      ...bodyOptions(upload),
    })
    const { transform } = operation
    const transformForVisitor = transform && ((data: unknown) => transform(data, event, visitor))
    return await buildReply(response, operation, config, upstream, transformForVisitor)
  } catch (cause) {
    if (controller.signal.reason instanceof Refusal) throw controller.signal.reason
    if (cause instanceof Refusal) throw cause
    throw new Refusal(502, 'The API could not be reached.', cause)
  } finally {
    deadline.stop()
  }
}
