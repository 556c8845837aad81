import { mockUpstream } from '#openapi-mock/nitro'
import type { H3Event } from 'h3'
import { type Credentials, NO_CREDENTIALS, schemesForSecret, withSecret } from './credentials.ts'
import { fetchUpstream, isAppPath } from './fetch.ts'
import { identify, refuseCrossSiteWrite, refuseStranger } from './guards.ts'
import type { Match } from './match.ts'
import { Refusal } from './refusal.ts'
import { buildReply } from './reply.ts'
import { readSetting } from './settings.ts'
import type { Incoming, Outgoing, ProxyConfig, Upstream } from './types.ts'
import { bodyOptions, readUpload } from './upload.ts'
import { buildUpstreamRequest } from './upstream-request.ts'

interface Deadline {
  start: () => void
  /** Gives a running deadline its full time again. */
  extend: () => void
  stop: () => void
}

function createDeadline(milliseconds: number, onMissed: () => void): Deadline {
  let timer: ReturnType<typeof setTimeout> | undefined

  function stop(): void {
    clearTimeout(timer)
    timer = undefined
  }

  function start(): void {
    stop()
    timer = setTimeout(onMissed, milliseconds)
  }

  function extend(): void {
    if (timer) start()
  }

  return { start, extend, stop }
}

/** One request to a route. */
export interface Exchange {
  event: H3Event
  request: Incoming
  config: ProxyConfig
  runtimeConfig: Record<string, unknown>
  publicBase: string
  /** Ends the upstream request: when the visitor leaves, or with a `Refusal` as the reason. */
  controller: AbortController
}

export const DEFAULT_TIMEOUT = 30_000

export function findUpstream(exchange: Exchange, { operation }: Match): Upstream {
  const { event, config, runtimeConfig, publicBase } = exchange
  const mockUrl = mockUpstream && mockUpstream(event, config.baseKey).urlOf(operation.route)
  const configured = mockUrl || readSetting(runtimeConfig, config.baseKey)
  const baseURL = configured ?? operation.server ?? ''
  // An API that lives in this app is called in process, unless that would lead back to these
  // routes.
  const inApp =
    configured && isAppPath(configured) && !`${configured}/`.startsWith(`${config.prefix}/`)
  if (!inApp && !/^https?:\/\/[^/]/i.test(baseURL))
    throw new Refusal(
      500,
      `The API's address is not known. Set runtimeConfig.${config.baseKey} to an absolute URL.`,
    )
  const secret = readSetting(runtimeConfig, config.secretKey)
  return { baseURL, publicBase, secret, hidden: secret ? [secret] : [] }
}

export interface Relay {
  match: Match
  upstream: Upstream
  credentials: Credentials
  /** For a 401. Resolves to the credentials of a replay. */
  renew?: () => Promise<Credentials | undefined>
}

/** Sends the visitor's request to the API, and has `answer` read the response in time. */
export async function relay<Answer>(
  { event, request, config, controller }: Exchange,
  { match, upstream, credentials, renew }: Relay,
  answer: (response: Response) => Promise<Answer>,
): Promise<Answer> {
  const { timeout = DEFAULT_TIMEOUT, maxBodySize = 100 * 1024 * 1024 } = config
  // Outside the `try`, where Rollup would not drop it from a production build.
  const fetch = mockUpstream ? mockUpstream(event, config.baseKey).fetch : fetchUpstream
  const deadline = createDeadline(timeout, () =>
    controller.abort(new Refusal(504, `The API did not answer within ${timeout} ms.`)),
  )
  try {
    const upload = await readUpload(request, maxBodySize, {
      // An upload that is making progress is not a slow API.
      onProgress: deadline.extend,
      onRefusal: (refusal) => controller.abort(refusal),
    })
    const { signal } = controller

    function send(credentials: Credentials): Promise<Response> {
      const { url, headers } = buildUpstreamRequest(request, match, config, upstream, credentials)
      if (upload?.length) headers['content-length'] = upload.length
      for (const [, value] of credentials)
        if (typeof value === 'string') upstream.hidden.push(value)
      signal.throwIfAborted()
      deadline.start()
      return fetch(url, { method: request.method, headers, signal, ...bodyOptions(upload) })
    }

    const response = await send(credentials)
    const renewed = response.status === 401 && (await renew?.())
    if (!renewed || upload?.body instanceof ReadableStream) return await answer(response)
    await Promise.allSettled([response.body?.cancel()])
    return await answer(await send(renewed))
  } catch (cause) {
    if (controller.signal.reason instanceof Refusal) throw controller.signal.reason
    if (cause instanceof Refusal) throw cause
    throw new Refusal(502, 'The API could not be reached.', cause)
  } finally {
    deadline.stop()
  }
}

/** Runs the guards, calls the API and builds the answer. Throws a `Refusal` for every failure. */
export async function forward(exchange: Exchange, match: Match): Promise<Outgoing> {
  const { event, request, config } = exchange
  const { operation } = match
  refuseCrossSiteWrite(request, operation, config)
  const upstream = findUpstream(exchange, match)
  const held = config.credentials ? await config.credentials(event, operation) : NO_CREDENTIALS
  const visitor = await identify(event, config, operation, held.isSignedIn)

  function complete(own: Credentials): Credentials {
    const rest = schemesForSecret(operation, own, config)
    if (upstream.secret && rest.length) refuseStranger(visitor, operation)
    return withSecret(own, rest, upstream.secret)
  }
  async function renew(): Promise<Credentials | undefined> {
    const own = await held.renew?.()
    if (own) upstream.isSignedIn = true
    return own && complete(own)
  }
  async function transform(data: unknown): Promise<unknown> {
    const safe = held.withoutTokens ? held.withoutTokens(data) : data
    return operation.transform ? operation.transform(safe, event, visitor) : safe
  }

  upstream.isSignedIn = held.isSignedIn
  upstream.isTransformed = !!(operation.transform ?? held.withoutTokens)
  return relay(exchange, { match, upstream, credentials: complete(held.own), renew }, (response) =>
    buildReply(
      response,
      operation,
      config,
      upstream,
      upstream.isTransformed ? transform : undefined,
    ),
  )
}
