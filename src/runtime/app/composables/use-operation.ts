import { type AsyncDataOptions, useAsyncData, useNuxtApp } from '#app'
import { getCurrentScope, onScopeDispose, shallowRef, toValue, watch } from 'vue'
import { findHeader } from '../../core/headers.ts'
import { isJson, isText } from '../../core/media.ts'
import { isRead, type Operation, type RequestParts, type Values } from '../../core/operation.ts'
import type { Call, Reply } from '../pipeline/call.ts'
import { type Caller, callersAt, callersOf, routeEntry, runningCaller } from './callers.ts'
import { feature } from '../features.ts'
import { setUpAppHeaders } from '../pipeline/global-headers.ts'
import { fingerprint } from '../fingerprint.ts'
import { buildKey, hasPrivateValues, ownerOf } from './keys.ts'
import { resolveParts } from '../params.ts'
import { runRequest } from '../pipeline/request.ts'
import { toRawResponse } from './raw.ts'
import type { AnyOptions, RunOptions } from '../types/options.ts'

/** Options that shape a result and cannot be written into a key. */
const PRIVATE_OPTIONS = [
  'transform',
  'onRequest',
  'onResponse',
  'baseURL',
  'headers',
  'querySerializer',
  'bodySerializer',
  'parseResponse',
]

/** Marks a key whose `transform` gave `undefined`, which Nuxt would take for a missing result and fetch again. */
const VOID = '~void'

/** Whether the result could not travel in the payload: a Blob or a stream. */
function loadsInBrowser(
  operation: Operation,
  { headers }: RequestParts,
  { responseType, parseResponse }: AnyOptions,
): boolean {
  if (parseResponse || responseType) return /blob|stream|Buffer/.test(responseType!)
  const accept = String(findHeader(headers, 'accept') ?? operation.accept ?? '*/*')
  return (
    accept === 'text/event-stream' || !(accept.endsWith('*/*') || isJson(accept) || isText(accept))
  )
}

/** What `useFetchX`, `useAsyncDataX` and `useAsyncDataXRaw` do. `name` is the export's, and starts its keys. */
export function useOperation(
  operation: Operation,
  name: string,
  raw: boolean,
  args: unknown[],
): unknown {
  // The build appends a call-site id as the last argument, wherever that falls.
  const site = /^\$[\w-]{10}$/.test(typeof args.at(-1) === 'string' ? (args.at(-1) as string) : '')
    ? (args.pop() as string)
    : undefined
  const [params, options = {}, givenKey = options.key] = args as [
    unknown,
    AnyOptions?,
    AnyOptions['key']?,
  ]
  const nuxtApp = useNuxtApp()
  const appHeaders = setUpAppHeaders()
  const present = (reply: Reply): unknown => (raw ? toRawResponse(operation, reply) : reply.data)
  const pager = options.paginated
    ? feature('pagination')(nuxtApp, operation, options, raw, present)
    : undefined
  const repeatable = isRead(operation) || !!pager
  const enabled = (): boolean => toValue(options.enabled) !== false
  const immediate = options.immediate !== false

  let parts = resolveParts(operation, params, options)
  // The server watches nothing.
  let seen = import.meta.client || pager ? fingerprint(parts) : ''
  let started = immediate
  let runOptions: RunOptions = {}
  const owner =
    !repeatable ||
    options.paginated === 'infinite' ||
    hasPrivateValues(parts) ||
    PRIVATE_OPTIONS.some((option) => option in options)
      ? ownerOf(nuxtApp, name, site, repeatable)
      : undefined
  const currentKey = (): string =>
    toValue(givenKey) ||
    (repeatable
      ? buildKey(
          name,
          operation,
          parts,
          { pick: options.pick, as: options.responseType, page: pager?.identity() },
          owner,
        )
      : name + owner)

  const caller: Caller = {
    operation,
    options,
    repeatable,
    key: currentKey(),
    reload: () => started && run({ dedupe: 'cancel', cause: 'refresh:hook' }),
    async load(signal) {
      const { key } = caller
      // Nuxt 3 takes a `null` in the payload for no data.
      if (nuxtApp.isHydrating && nuxtApp.payload.data[key] === null) return null
      const listeners = [...new Set([...(repeatable ? callersAt(nuxtApp, key) : []), caller])].map(
        (each) => each.options,
      )
      const call: Call = {
        nuxtApp,
        operation,
        parts,
        options,
        appHeaders,
        listeners,
        observers: () => listeners.flatMap((each) => each.observers ?? []),
        timeout: runOptions.timeout,
        // A write that is under way is not cancelled by the next one, or by leaving the page.
        signal: repeatable || options.dedupe === 'cancel' ? signal : runOptions.signal,
      }
      if (pager) return pager.load(call)
      const reply = await runRequest(call)
      if (import.meta.server && reply.data instanceof Blob && repeatable) {
        // An undeclared Blob: Nuxt leaves an aborted call idle, and the empty entry makes the browser load it once mounted.
        nuxtApp.payload.data[key] = undefined
        throw new DOMException('A Blob loads in the browser.', 'AbortError')
      }
      if (import.meta.server && reply.data === undefined && !raw)
        nuxtApp.payload.data[key + VOID] = 1
      return present(
        import.meta.server && reply.data instanceof Blob ? { ...reply, data: null } : reply,
      )
    },
  }
  const callers = callersOf(nuxtApp).add(caller)
  const key = shallowRef(caller.key)

  const isVoid = nuxtApp.isHydrating && nuxtApp.payload.data[caller.key + VOID]
  if (isVoid) nuxtApp.payload.data[caller.key] = null

  const { lazy, deep, dedupe, serialize, middleware } = options
  const getCachedData: AnyOptions['getCachedData'] =
    options.getCachedData &&
    ((...args) => (pager?.isAppending() ? undefined : options.getCachedData!(...args)))
  const state = useAsyncData(
    key,
    (_, { signal }) => (runningCaller() ?? caller).load(signal),
    Object.defineProperty(
      {
        lazy,
        deep,
        dedupe,
        getCachedData,
        serialize,
        middleware,
        enabled: options.enabled,
        default: pager ? undefined : options.default,
        server: options.server !== false && !loadsInBrowser(operation, parts, options),
        // Read anew when the key changes. It also gives `enabled` to Nuxt 3.
      },
      'immediate',
      { enumerable: true, get: () => immediate && enabled() },
    ) as AsyncDataOptions<unknown>,
  )
  routeEntry(nuxtApp, caller)
  if (isVoid) state.data.value = undefined
  const { refresh } = state

  /** Takes the params' current values. Nuxt fetches by itself when that changes the key, which this returns. */
  function sync(overrides?: Values): boolean {
    parts = resolveParts(operation, params, options, overrides)
    const previous = seen
    seen = fingerprint(parts)
    if (seen !== previous) pager?.restart()
    if (callers.delete(caller)) callers.add(caller)
    if (repeatable) caller.key = currentKey()
    const moved = key.value !== caller.key
    key.value = caller.key
    routeEntry(nuxtApp, caller)
    return moved
  }

  async function run(input?: unknown): Promise<void> {
    if (!enabled()) return
    // `@submit="execute"` passes an event, which may have a `path` of its own.
    const { dedupe, cause, signal, timeout, ...overrides } = (typeof input === 'object' &&
      !(input instanceof Event) &&
      input) as RunOptions
    runOptions = { signal, timeout }
    started = true
    sync(overrides)
    const done = refresh({ dedupe, cause, signal })
    runOptions = {}
    await done
  }

  if (import.meta.client) {
    const rerun = (): unknown => run({ cause: 'watch' })
    if (options.watch) watch(options.watch, rerun)
    if (repeatable && options.watch !== false) {
      watch(
        [
          () => fingerprint(resolveParts(operation, params, options)),
          () => toValue(options.baseURL),
          () => toValue(givenKey),
          enabled,
        ],
        (now, before) => {
          // `refresh()` may have taken these values already.
          const handled =
            now[0] === seen && now.every((value, index) => !index || value === before[index])
          if (!handled && enabled() && !sync() && started) rerun()
        },
      )
    }
    if (getCurrentScope()) onScopeDispose(() => callers.delete(caller))
  }

  const extras = { refresh: run, execute: run, ...pager?.extend(state, run) }
  // Nuxt resolves to a second object with the same fields, for callers that await.
  state.then((awaited) => Object.assign(awaited, extras))
  return Object.assign(state, extras)
}
