import {
  effectScope,
  onActivated,
  onBeforeMount,
  onMounted,
  onServerPrefetch,
  shallowRef,
} from 'vue'
import { isBlobOnly, type Operation, type RequestParts } from '../../core/operation.ts'
import { isPlainObject, type Values } from '../../core/values.ts'
import { findHeader } from '../../core/headers.ts'
import { isJson, isText } from '../../core/media.ts'
import { cacheOf } from '../cache/cache.ts'
import { copy } from '../copy.ts'
import { scopeOf } from '../request/scope.ts'
import type { RunOptions } from '../types/options.ts'
import { toAwaitable } from './awaitable.ts'
import { follow } from './follow.ts'
import { LiveCall } from './live-call.ts'
import { usePagination } from './pagination.ts'
import { dropUnfitPrerendered, pagePath, recordOf } from './payload.ts'
import { afterHydration, isHydrating, readSetUp, type SetUp } from './set-up.ts'

/**
 * The browser needs this hook too: it starts a new series of `useId()`, which must match the
 * server's. Nuxt strips direct calls of it from the browser's code.
 */
const renderAfter = onServerPrefetch

/** Whether the result could travel in the payload, which a Blob or a stream cannot. */
function fitsPayload({ operation, options }: SetUp, { headers }: RequestParts): boolean {
  const { responseType, parseResponse } = options
  if (parseResponse || responseType) return !/blob|stream|Buffer/.test(responseType!)
  const accept = String(findHeader(headers, 'accept') ?? operation.accept ?? '*/*')
  if (accept === 'text/event-stream' || isBlobOnly(operation, accept)) return false
  return accept.endsWith('*/*') || isJson(accept) || isText(accept)
}

/** The scope has changed since the page was rendered, or a lazy component missed a write. */
function isPageOutdated({ nuxtApp }: SetUp): boolean {
  const { page, hasWritten } = cacheOf(nuxtApp)
  return page > 0 || !!scopeOf(nuxtApp).hasChanged || (!!hasWritten && !nuxtApp.isHydrating)
}

/** Shows what an equal call has, until this one has an answer of its own. */
function previewEqual(call: LiveCall): void {
  const { state, mirror, isStarted } = call
  const other = mirror?.latest?.call?.state
  if (!other?.result || state.result || (isStarted && other.result.request !== call.request)) return
  state.show({ ...other.result, data: copy(other.refs.data.value) }, isStarted)
}

/**
 * Starts the first load if Nuxt has not: it skips a key that has data, and runs another handler
 * where a plain `useFetch` had the key first.
 */
function loadIfDue(call: LiveCall): void {
  if (call.isDue) call.load({ cause: 'initial', reuse: 'first' })
}

/** Calls with one key share a state, but a new page must not show the last one's answer. */
function dropOtherAnswer({ state }: LiveCall): void {
  if (!state.showsOtherAnswer) return
  state.dropError()
  state.dropData()
}

/**
 * Loads when the component mounts. Both hooks are added here, since Vue would miss an `onMounted`
 * that was added from `onBeforeMount`.
 */
function loadAtMount(call: LiveCall): void {
  const { state, setUp } = call
  let showPending: (() => void) | undefined
  onBeforeMount(() => {
    loadIfDue(call)
    if (!state.isLoading) return
    dropOtherAnswer(call)
    if (isHydrating(setUp)) showPending = state.hidePending()
  })
  if (isHydrating(setUp)) onMounted(() => showPending?.())
  // The rest of a lazy call's set-up does not wait for its answer.
  else if (setUp.options.lazy && call.isDue) dropOtherAnswer(call)
}

/** While its page was kept alive, another may have used the key. */
function leadWhenActivated(call: LiveCall): void {
  onActivated(() => {
    call.state.lead()
    call.takeOver()
  })
}

/** Gives a call its `useAsyncData`, and its first answer: from the payload, or from the API. */
function start(call: LiveCall): void {
  const { state, setUp, isStarted } = call
  const { nuxtApp, component, options, givenKey } = setUp
  const found = call.findInPayload('initial')
  const server = options.server !== false && fitsPayload(setUp, call.parts)
  const ready = found?.isLeftToBrowser ? undefined : found
  const isNuxtsKey = import.meta.client && !call.mirror && !options.getCachedData
  if (isNuxtsKey && !ready) dropUnfitPrerendered(setUp, call.key)
  if (import.meta.server) recordOf(nuxtApp).path = pagePath()

  const immediate = isStarted && !ready && call.isEnabled
  // The payload may have a result from a plain call with this key, which Nuxt then takes.
  const rendered = nuxtApp.isHydrating ? nuxtApp.payload.data : nuxtApp.static.data
  call.isDue = immediate && !(isNuxtsKey && rendered[call.key] !== undefined)
  const watched = options.watch && call.isRead ? shallowRef(0) : undefined
  // Detached, since a write outlasts its component, and a middleware's read has none.
  const scope = effectScope(true)
  const isKeyReactive = !!givenKey && typeof givenKey !== 'string'
  scope.run(() => state.connect(immediate, server && !found, isKeyReactive, watched))
  follow(call, scope, watched)

  const status = state.refs.status.value
  const isCachedButDisabled = options.getCachedData && state.result && isStarted && !immediate
  if (nuxtApp.isHydrating && status === 'error') call.isDue = false
  // The call that last had this key may have left an error there.
  if (call.mirror && !isHydrating(setUp)) state.dropError()
  if (ready) call.showFromPayload(ready)
  else if (isCachedButDisabled) state.show(state.result!)
  else if (import.meta.client) previewEqual(call)
  if (ready && call.isRead && isHydrating(setUp) && isPageOutdated(setUp))
    afterHydration(setUp, () => call.startOver())

  const waitsForMount = import.meta.client && component && (options.lazy || isHydrating(setUp))
  if (import.meta.server && !server) call.isDue = false
  if (!waitsForMount && !import.meta.prerender) loadIfDue(call)
  if (!component || component.isMounted) return
  if (server && isStarted) renderAfter(() => import.meta.server && state.settled())
  if (import.meta.client && immediate) loadAtMount(call)
  if (import.meta.client && givenKey && call.isRead) leadWhenActivated(call)
}

/** `@saved="refresh"` passes an event or a record, and `watch(id, refresh)` two values. */
function toValues(args: unknown[]): Values {
  return isPlainObject(args[0]) && args[1] === undefined ? args[0] : {}
}

function toRunOptions({ dedupe, cause, signal, timeout }: Values): RunOptions {
  return {
    dedupe,
    cause,
    signal: signal instanceof AbortSignal ? signal : undefined,
    timeout: typeof timeout === 'number' ? timeout : undefined,
  } as RunOptions
}

function toOverrides({ path, query = [], encode }: Operation, values: Values): Values {
  const isParam = ([name, value]: [string, unknown]): boolean => {
    if (name === 'body') return !!encode
    if (/^(?:path|query|headers|cookies)$/.test(name)) return Object(value) === value
    const isRunOption = /^(?:dedupe|cause|signal|timeout)$/.test(name)
    return !isRunOption && (path.includes(`{${name}}`) || query.includes(name))
  }
  return Object.fromEntries(Object.entries(values).filter(isParam))
}

/** Equal reads reload together, in one request. */
async function run(call: LiveCall, options: RunOptions, overrides?: Values): Promise<void> {
  // Nuxt asks `getCachedData` even for a call that may not load.
  if (!call.isEnabled) return void (await call.state.refs.refresh())
  const hasMoved = call.update(overrides)
  const equals = import.meta.client && !hasMoved ? call.equals() : []
  const all = [call, ...equals.filter(({ isStarted }) => isStarted)]
  await Promise.all(all.map((each) => each.load(options)))
}

/** What `useFetchX`, `useAsyncDataX` and `useAsyncDataXRaw` do. */
export function useOperation(
  operation: Operation,
  name: string,
  raw: boolean,
  args: unknown[],
): unknown {
  const call = new LiveCall(readSetUp(operation, name, raw, args))
  start(call)

  const { state, pager, setUp } = call
  const { data, error, status, pending } = state.refs
  const fields = {
    data,
    error,
    status,
    pending,
    refresh: (...args: unknown[]) => run(call, toRunOptions(toValues(args))),
    execute: (...args: unknown[]) =>
      run(call, toRunOptions(toValues(args)), toOverrides(operation, toValues(args))),
    clear: () => (call.mirror ?? state).clear(),
    ...(pager && { pagination: usePagination(call, pager) }),
  }
  const isLazy = import.meta.client && setUp.options.lazy
  return toAwaitable(fields, isLazy ? Promise.resolve() : state.ready.then(() => state.settled()))
}
