import type { NuxtApp } from '#app'
import { toValue } from 'vue'
import { isRead, type Operation, type RequestParts } from '../../core/operation.ts'
import { isPlainObject, mapValues, type Values } from '../../core/values.ts'
import { splitParams } from '../../core/request.ts'
import { fillPath } from '../../core/url.ts'
import type { ApiCallbacks, ApiRequestInfo } from '../types/callbacks.ts'
import type { AnyOptions } from '../types/options.ts'

/** What has to be captured while the caller's set-up context is there. */
export interface CallContext {
  nuxtApp: NuxtApp
  /** What `useApiHeaders` returned. */
  appHeaders?: unknown
}

/** One use of an operation, with the values that its params have now. */
export interface Call extends CallContext {
  operation: Operation
  parts: RequestParts
  /** For a page of a list: the parts without the page. */
  listParts?: RequestParts
  options: AnyOptions
  /** Callbacks that no global rule can suppress. */
  observers?: () => ApiCallbacks[]
  /** Added to what callbacks receive. */
  context?: Values
  signal?: AbortSignal
  timeout?: number
  /** Other calls may get its reply, so it works on a copy. */
  isShareable?: boolean
}

/** A response and its decoded body. */
export interface Reply {
  data: unknown
  response: Response
  /** The call's own `onRequest` changed the request, so this answers no other call. */
  isCustomised?: boolean
  /** The server has applied `pick` and `transform` already. */
  isShaped?: boolean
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

/** Runs the app's code in Nuxt's context, which an `await` may have left. */
export async function inContext<T>({ nuxtApp }: CallContext, run: () => T): Promise<Awaited<T>> {
  return (await nuxtApp.runWithContext(run)) as Awaited<T>
}

/** The operation that a `$fetchX` names. `user` is the function that was given it. */
export function operationOf(fetcher: unknown, user: string): Operation {
  const { operation } = Object(fetcher)
  if (operation) return operation
  throw new TypeError(`${user} takes an operation's $fetch function first, such as $fetchGetPet.`)
}

/** A call's options over those that the module option `defaults` gives, and those over `base`. */
export function withDefaults(
  { defaults }: Operation,
  options: AnyOptions,
  base?: AnyOptions,
): AnyOptions {
  if (!defaults && !base) return options
  const given = Object.entries(options).filter(([, value]) => value !== undefined)
  return { ...base, ...defaults?.options, ...Object.fromEntries(given) }
}

/** An object that has a getter under this key stands for what that returns. */
export const AS_PARAMS = Symbol()

/** A plain copy with every ref and getter read. A watcher that calls it tracks them all. */
export function unwrap(source: unknown): unknown {
  const given = toValue(source)
  const value = Object(given)[AS_PARAMS]?.() ?? given
  if (Array.isArray(value)) return value.map(unwrap)
  return isPlainObject(value) && !value.toJSON ? mapValues(value, unwrap) : value
}

/** The present values of a call's params, under those of its options and of one run. */
export function resolveParts(
  operation: Operation,
  params: unknown,
  options: AnyOptions,
  overrides?: unknown,
): RequestParts {
  const { query, headers } = options
  const layers = [
    operation.defaults?.params,
    params,
    options.params && { query: options.params },
    (query || headers) && { query, headers },
    overrides,
  ]
  return splitParams(operation, ...layers.map(unwrap))
}

export function createCall(
  context: CallContext,
  operation: Operation,
  params: unknown,
  given: AnyOptions = {},
): Call {
  const options = withDefaults(operation, given)
  return { ...context, operation, options, parts: resolveParts(operation, params, options) }
}
