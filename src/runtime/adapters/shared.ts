import { tryUseNuxtApp } from '#imports'
import { toValue } from 'vue'
import { hasPrivateValues } from '../app/composables/keys.ts'
import { withDefaults } from '../app/defaults.ts'
import { fingerprint, hash } from '../app/fingerprint.ts'
import { operationOf } from '../app/operation-of.ts'
import { resolveParts } from '../app/params.ts'
import { perApp } from '../app/per-app.ts'
import type { Call } from '../app/pipeline/call.ts'
import { runRequest } from '../app/pipeline/request.ts'
import type { AnyOptions } from '../app/types/options.ts'
import type { Operation, RequestParts, Values } from '../core/operation.ts'
import { isSecret, mapValues } from '../core/values.ts'
import { useCallContext } from './context.ts'

export type Key = readonly (string | object)[]

/** What a key says of a request. It is written into the page, so it holds no credential. */
function describeParts(parts: RequestParts): object {
  const query = Object.entries(parts.query).filter(([name]) => !isSecret(name))
  const described = {
    // As text, where the id 1 and a route's '1' are one.
    path: mapValues(parts.path, (value) => (typeof value === 'number' ? String(value) : value)),
    query: Object.fromEntries(query),
    body: parts.body,
    private: hasPrivateValues(parts) ? hash(fingerprint(parts)) : undefined,
  }
  const plain: Values = JSON.parse(fingerprint(described))
  // Both libraries match a filter by the properties that it has, so empty groups are left out.
  return Object.fromEntries(
    Object.entries(plain).filter(([, group]) => fingerprint(group) !== '{}'),
  )
}

function keyOf({ api, method, path }: Operation, parts?: RequestParts): Key {
  const prefix = ['openapi', api.name, `${method} ${path}`]
  const described = parts && describeParts(parts)
  return described && Object.keys(described).length ? [...prefix, described] : prefix
}

export function buildQueryKey(fetcher: unknown, params?: unknown): Key {
  const operation = operationOf(fetcher, 'queryKey')
  return keyOf(operation, params === undefined ? undefined : resolveParts(operation, params, {}))
}

const transformsOf = /* @__PURE__ */ perApp(() => new Map<string, string[]>())

/** A function's source differs between server and browser, but the order of its first use does not. */
function numberTransform(operation: Operation, transform: unknown): number | string {
  const nuxtApp = tryUseNuxtApp()
  if (!nuxtApp) return hash(String(transform))
  const sources = transformsOf(nuxtApp).get(operation.id) ?? []
  transformsOf(nuxtApp).set(operation.id, sources)
  return sources.indexOf(String(transform)) + 1 || sources.push(String(transform))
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
): Query {
  const operation = operationOf(fetcher, user)
  const [libraryOptions, options] = splitOptions(withDefaults(operation, given))
  const context = useCallContext()
  const transform = options.transform && numberTransform(operation, options.transform)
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

  // The server has just answered, and asking again would undo the point of rendering there.
  if (import.meta.client && tryUseNuxtApp()?.isHydrating) libraryOptions.refetchOnMount = false
  return { key, toCall, libraryOptions }
}

export async function runQuery(call: Call): Promise<unknown> {
  return (await runRequest(call)).data
}

export interface Mutation {
  key: Key
  run: (params: unknown) => Promise<unknown>
}

export function describeMutation(fetcher: unknown, given: AnyOptions = {}): Mutation {
  const operation = operationOf(fetcher, 'mutationOptions')
  const options = withDefaults(operation, given)
  const context = useCallContext()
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
