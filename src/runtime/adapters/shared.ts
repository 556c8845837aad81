import { onNuxtReady, tryUseNuxtApp } from '#imports'
import { getCurrentScope, toValue } from 'vue'
import { runCall } from '../app/cache/run.ts'
import { fingerprint, hash } from '../app/fingerprint.ts'
import { perApp } from '../app/per-app.ts'
import {
  type Call,
  type CallContext,
  operationOf,
  resolveParts,
  withDefaults,
} from '../app/request/call.ts'
import type { AnyOptions } from '../app/types/options.ts'
import type { Operation, RequestParts } from '../core/operation.ts'
import { isCredentialName, isSecret, mapValues, type Values } from '../core/values.ts'
import { useCallContext } from '../app/request/context.ts'
import type { NamesOperation, PartialParams, Source } from '../app/types/params.ts'
import type { OperationTypes } from '../core/types/operation.ts'

/** Options that are made at the top of a file serve every visitor, so they hold no app. */
function useLateContext(): () => CallContext {
  const captured = tryUseNuxtApp() ? useCallContext() : undefined
  const isShared = import.meta.server && !getCurrentScope()
  return () => (isShared && tryUseNuxtApp() ? useCallContext() : (captured ?? useCallContext()))
}

export type Key = readonly (string | object)[]

const seenBy = /* @__PURE__ */ perApp(() => new Map<string, string[]>())

/**
 * Stands in for a text that must not be in a key, or that differs between server and browser: the
 * order of its first use in this app, among the texts of its kind.
 */
function numberOf(kind: string, text: string): number | undefined {
  const nuxtApp = tryUseNuxtApp()
  if (!nuxtApp) return undefined
  const seen = seenBy(nuxtApp).get(kind) ?? []
  seenBy(nuxtApp).set(kind, seen)
  return seen.indexOf(text) + 1 || seen.push(text)
}

function split(values: Values, isHidden: (name: string) => boolean): [Values, Values] {
  const entries = Object.entries(values)
  const hidden = entries.filter(([name]) => isHidden(name))
  const open = entries.filter(([name]) => !isHidden(name))
  return [Object.fromEntries(open), Object.fromEntries(hidden)]
}

/** What a key says of a request. It is written into the page, so it holds no credential. */
function describeParts(operation: Operation, parts: RequestParts): object {
  const keyNames = operation.security?.flat().map(({ name }) => name?.toLowerCase()) ?? []
  const isKey = (name: string): boolean => keyNames.includes(name.toLowerCase())
  const [query, secretQuery] = split(parts.query, (name) => isSecret(name) || isKey(name))
  const [headers, secretHeaders] = split(parts.headers, (n) => isCredentialName(n) || isKey(n))
  const secrets = [secretQuery, secretHeaders, parts.cookies]
  const hasSecrets = secrets.some((values) => fingerprint(values) !== '{}')
  const others = fingerprint([operation.id, parts.path, query, headers])
  const described = {
    // As text, where the id 1 and a route's '1' are one.
    path: mapValues(parts.path, (value) => (typeof value === 'number' ? String(value) : value)),
    query,
    body: parts.body,
    headers: fingerprint(headers) === '{}' ? undefined : hash(fingerprint(headers)),
    // A weak credential could be guessed from its hash.
    credential: hasSecrets ? (numberOf(others, fingerprint(secrets)) ?? 1) : undefined,
  }
  const plain: Values = JSON.parse(fingerprint(described))
  // Both libraries match a filter by the properties that it has, so empty groups are left out.
  return Object.fromEntries(
    Object.entries(plain).filter(([, group]) => fingerprint(group) !== '{}'),
  )
}

function keyOf(operation: Operation, parts?: RequestParts): Key {
  const { api, method, path } = operation
  const prefix = ['openapi', api.name, `${method} ${path}`]
  const described = parts && describeParts(operation, parts)
  return described && Object.keys(described).length ? [...prefix, described] : prefix
}

/** The key of a query. Without params it is a prefix of all that the operation has. */
export function queryKey<Op extends OperationTypes>(
  fetcher: NamesOperation<Op>,
  params?: NoInfer<Source<PartialParams<Op>>>,
): Key {
  const operation = operationOf(fetcher, 'queryKey')
  return keyOf(operation, params === undefined ? undefined : resolveParts(operation, params, {}))
}

/** The options that the library acts on. Our own cache would only stand in its way. */
function splitOptions(all: AnyOptions): [library: Values, own: AnyOptions] {
  const { staleTime, gcTime, enabled, ...rest } = all
  const { refetchOnFocus: _, refetchOnReconnect: __, refetchInterval: ___, ...own } = rest
  const library = Object.entries({ staleTime, gcTime, enabled }).filter(
    ([, value]) => value !== undefined,
  )
  return [Object.fromEntries(library), own]
}

/** A read as a query library sees it: a key that follows the params, and the call for any key. */
export interface Query {
  key: () => Key
  toCall: (key: unknown, signal: AbortSignal) => Call
  /** Options under names that both libraries have. */
  libraryOptions: Values
}

export function describeQuery(
  user: string,
  fetcher: unknown,
  params: unknown,
  given: AnyOptions = {},
  libraryRetries = false,
): Query {
  const operation = operationOf(fetcher, user)
  const [libraryOptions, options] = splitOptions(withDefaults(operation, given))
  // Two layers that both retry multiply their requests.
  if (libraryRetries && options.retry === undefined) options.retry = false
  else if (libraryRetries) libraryOptions.retry = false
  const context = useLateContext()
  const source = options.transform?.toString()
  const transform = source && (numberOf(operation.id, source) ?? hash(source))
  // A library may run an earlier key again, and must get that key's request.
  const requests = new Map<string, Pick<Call, 'parts' | 'options'>>()

  function key(): Key {
    const parts = resolveParts(operation, params, options)
    const baseURL = toValue(options.baseURL)
    const shaping = JSON.parse(
      fingerprint({
        as: options.responseType,
        at: baseURL && hash(baseURL),
        key: toValue(options.key),
        pages: options.paginated && [options.paginationConfig, toValue(options.initialPerPage)],
        pick: options.pick,
        skips: options.skipGlobalCallbacks || undefined,
        transform: options.key ? undefined : transform,
      }),
    )
    const key = [...keyOf(operation, parts), ...(Object.keys(shaping).length ? [shaping] : [])]
    requests.set(fingerprint(key), { parts, options: { ...options, baseURL } })
    return key
  }

  function toCall(wanted: unknown, signal: AbortSignal): Call {
    // The user may have laid a key of their own over ours.
    const request = requests.get(fingerprint(wanted)) ?? requests.get(fingerprint(key()))!
    return { ...context(), ...request, operation, signal }
  }

  return { key, toCall, libraryOptions }
}

/** The server has just answered, and asking again would undo the point of rendering there. */
export function withoutRefetchWhileHydrating<Options extends object>(options: Options): Options {
  const nuxtApp = tryUseNuxtApp()
  if (import.meta.server || nuxtApp?.isHydrating === false) return options
  // Options may be made once and used by a later mount, also as a copy, so this is asked each time.
  Object.assign(options, { refetchOnMount: () => !tryUseNuxtApp()?.isHydrating })
  if (nuxtApp) onNuxtReady(() => Reflect.deleteProperty(options, 'refetchOnMount'))
  return options
}

export async function runQuery(call: Call): Promise<unknown> {
  return (await runCall(call)).data
}

export interface Mutation {
  key: Key
  run: (params: unknown) => Promise<unknown>
}

export function describeMutation(fetcher: unknown, given: AnyOptions = {}): Mutation {
  const operation = operationOf(fetcher, 'mutationOptions')
  const options = withDefaults(operation, given)
  const context = useLateContext()
  return {
    key: keyOf(operation),
    run: async (params) =>
      runQuery({
        ...context(),
        operation,
        options,
        parts: resolveParts(operation, params, options),
      }),
  }
}
