import type { NuxtApp } from '#app'
import { isRead, type Operation, type RequestParts, type Values } from '../../core/operation.ts'
import { fillPath } from '../../core/url.ts'
import type { Exchange } from '../replies/exchanges.ts'
import type { Moment } from '../replies/timeline.ts'
import type { ApiCallbacks, ApiRequestInfo, Awaitable } from '../types/callbacks.ts'
import type { AnyOptions } from '../types/options.ts'
import type { Sender } from './identity.ts'

/** One caller's request, on its way through the pipeline. */
export interface Call {
  nuxtApp: NuxtApp
  operation: Operation
  parts: RequestParts
  options: AnyOptions
  /** What `useApiHeaders` gave when the call was set up. */
  appHeaders?: unknown
  /** Callbacks that no global rule can suppress. */
  observers?: () => ApiCallbacks[]
  /** Added to what callbacks receive. */
  context?: Values
  signal?: AbortSignal
  timeout?: number
  /** Without it, the call sends a request of its own. */
  reuse?: Awaitable<Reuse>
}

/** How a read may do without a request of its own. */
export interface Reuse {
  /** A reply that is at hand. It costs no request, so it runs no callbacks. */
  find?: (call: Call, sender: Sender, identity: string) => Awaitable<Reply | undefined>
  /** Whether an equal request, under way or answered, is recent enough to share. */
  mayJoin: (exchange: Exchange) => boolean
}

/** A response and its decoded body. */
export interface Received {
  data: unknown
  response: Response
  /** The call's own `onRequest` changed the request, so this answers no other call. */
  isCustomised?: boolean
}

export interface Reply extends Received {
  /** Only the reply of a read that may be shared has these two. */
  sentAt?: Moment
  receivedAt?: number
  /** It came from the payload or from `cache.set`, so its `response` is an empty stand-in. */
  lacksResponse?: boolean
  /** The server rendered the page with this, so `data` is a finished result and not a body. */
  rendered?: boolean
}

/** What a call got out of a reply. */
export interface Answer {
  call: Call
  sender: Sender
  reply: Reply
  /** The reply's data after `pick` and `transform`. */
  data: unknown
  /** The body that `data` was made from. The cache may have changed the reply's since. */
  source?: unknown
}

/** A paginated POST is a search, which changes nothing. */
export function isWrite({ operation, options }: Pick<Call, 'operation' | 'options'>): boolean {
  return !isRead(operation) && !options.paginated
}

/** What providers and callbacks are told about a call. */
export function describe({ operation, parts, context }: Call): ApiRequestInfo {
  return {
    api: operation.api.name,
    operationId: operation.id,
    method: operation.method,
    url: fillPath(operation, parts.path, true),
    ...context,
  }
}

/** Runs user code in Nuxt's context, which an `await` may have left. */
export async function inContext<T>(
  { nuxtApp }: Pick<Call, 'nuxtApp'>,
  run: () => T,
): Promise<Awaited<T>> {
  return (await nuxtApp.runWithContext(run)) as Awaited<T>
}
