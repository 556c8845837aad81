import { toList } from '../../core/values.ts'
import { traceCached } from '../dev/trace.ts'
import { warnAboutRequestIds } from '../dev/warnings.ts'
import { loadGlobs } from '../glob.ts'
import { type Call, type CallContext, isWrite, type Reply } from '../request/call.ts'
import type { Globals } from '../request/globals.ts'
import { type Interceptor, type PreparedRequest, runRequest } from '../request/run.ts'
import type { AnyOptions, ApiCache } from '../types/options.ts'
import { cacheOf } from './cache.ts'
import { beginEdits, callFor, checkIsRead, defaultGcTime, type Optimistic } from './edit.ts'
import { endWrite, outdateNamed, refetch } from './invalidate.ts'
import { identify, publicHash } from './request-id.ts'
import type { CacheEntry, RequestId, Store } from './store.ts'

type Caller = Pick<Call, 'operation' | 'options'>

/** How a read may do without a request of its own. */
export interface Reuse {
  /**
   * The read joins only a request that was sent after this tick of the store. Without it, any
   * request of the present page will do.
   */
  after?: number
  /** A refresh asks the API, whatever its `staleTime`. */
  isRefresh?: boolean
  /** The read's key, by which it finds what the server rendered. */
  key?: string
  /** Takes the function that lets go of the read's entry. */
  onHold: (release: () => void) => void
  /** Shows a reply that is too old, while the new one loads. */
  onStale?: (entry: CacheEntry) => unknown
  needsResponse?: boolean
}

export interface Read {
  /** After `pick` and `transform`. */
  data: unknown
  reply: Reply
  entry: CacheEntry
  globals: Globals
}

export function usesCache(options: AnyOptions): boolean {
  const { staleTime, gcTime, refetchOnFocus, refetchOnReconnect, refetchInterval } = options
  return (staleTime ?? gcTime ?? refetchOnFocus ?? refetchOnReconnect ?? refetchInterval) != null
}

export function checkDuration({ operation }: Caller, name: string, value: unknown): void {
  if (value === undefined || (typeof value === 'number' && value >= 0)) return
  const shown = typeof value === 'string' ? `"${value}"` : String(value)
  throw new TypeError(`${name} of ${operation.id} is ${shown}. Use 0 or more milliseconds.`)
}

function checkCacheOptions(caller: Caller): void {
  if (!usesCache(caller.options)) return
  const { staleTime, gcTime, refetchInterval } = caller.options
  checkIsRead(caller, 'caching')
  checkDuration(caller, 'staleTime', staleTime)
  checkDuration(caller, 'gcTime', gcTime)
  if (typeof refetchInterval !== 'function' && refetchInterval !== false)
    checkDuration(caller, 'refetchInterval', refetchInterval)
}

/** How long a call's reply is kept, or `undefined` if the call does not cache. */
export function gcTimeOf({ staleTime, gcTime }: AnyOptions): number | undefined {
  return gcTime ?? (staleTime ? defaultGcTime(staleTime) : undefined)
}

async function sendWrite(call: Call, { send, signal }: PreparedRequest): Promise<Reply> {
  let reply: Reply | undefined
  try {
    return (reply = await send(signal))
  } finally {
    endWrite(call, reply?.response.status)
  }
}

/** Runs any call, with what it does to the cache: optimistic edits, outdating and refetching. */
export async function runCall(
  call: Call,
  fetch?: Interceptor['fetch'],
): Promise<{ data: unknown; reply: Reply }> {
  const cache = cacheOf(call.nuxtApp)
  const globs = toList(call.options.invalidate)
  let edits: Optimistic | undefined
  let refetching: Promise<void> | undefined
  loadGlobs(globs)

  const ended = await runRequest(call, {
    before() {
      checkCacheOptions(call)
      // The server has nobody to show an edit to.
      if (import.meta.client && call.options.optimistic) edits = beginEdits(call, prefetcher(call))
      return edits?.shown
    },
    fetch: isWrite(call) ? (request) => sendWrite(call, request) : fetch,
    after(reply) {
      const named = reply ? globs : []
      const edited = edits?.end(!!reply?.response.ok)
      if (!isWrite(call)) outdateNamed(cache, named)
      if (named.length || edited) refetching = refetch(cache, named, edited)
    },
  })
  if (globs.length) await refetching
  return ended
}

/** The newest reply that this read can use. The payload may have carried too little of one. */
function findCached(store: Store, id: RequestId, reuse: Reuse): CacheEntry | undefined {
  return store.find(id, ({ reply, rendered, lacksResponse }) => {
    if (!reply || reply.isCustomised) return false
    return reply.isShaped ? rendered?.key === reuse.key : !(reuse.needsResponse && lacksResponse)
  })
}

/** For a read that comes later on the first page: what an equal one was hydrated with. */
function findRendered(
  store: Store,
  id: RequestId,
  globals: Globals,
  { key, after = store.sharedSince }: Reuse,
): CacheEntry | undefined {
  const hash = after < 0 && key && publicHash(globals)
  const accept = (entry: CacheEntry): boolean => entry.rendered?.key === key
  return hash ? (store.find({ ...id, globals: hash }, accept) ?? store.find(id, accept)) : undefined
}

function findShared(
  store: Store,
  id: RequestId,
  { options }: Call,
  { after = 0, isRefresh }: Reuse,
): CacheEntry | undefined {
  // A call's own `onRequest` may change the request, and download progress is only reported to the
  // call that sends it. So neither joins another call's request.
  if (options.onRequest || options.onDownloadProgress) return undefined
  const entry = store.find(id, ({ request, readers }) => request && readers)
  if (!entry) return undefined
  // A request under way is younger than any `staleTime`, whichever page it was sent for.
  if (options.staleTime && !isRefresh) return entry.reply ? undefined : entry
  return entry.sentAt > Math.max(after, store.sharedSince) ? entry : undefined
}

/** Runs a read, with a reply from the nearest place: the cache, an equal request, or the API. */
export async function runRead(given: Call, reuse: Reuse): Promise<Read> {
  const call = { ...given, isShareable: true }
  const { store } = cacheOf(call.nuxtApp)
  const { staleTime = 0 } = call.options
  const gcTime = gcTimeOf(call.options)
  let found: Pick<Read, 'entry' | 'globals'>

  async function fetch(request: PreparedRequest): Promise<Reply> {
    const { globals, callbacks, signal } = request
    const id = identify(call, globals)
    if (import.meta.dev && staleTime) warnAboutRequestIds(globals)
    const cached =
      gcTime === undefined || reuse.isRefresh ? undefined : findCached(store, id, reuse)
    const isFresh = cached && !store.isStale(cached, staleTime)
    const mayBeRendered = import.meta.client && !staleTime
    const atHand = isFresh ? cached : mayBeRendered && findRendered(store, id, globals, reuse)
    if (cached && !atHand) reuse.onStale?.(cached)

    const shared = atHand || findShared(store, id, call, reuse)
    const entry = shared ?? store.open(id, call.operation, request.send)
    const release = store.hold(entry)
    reuse.onHold(release)
    found = { entry, globals }
    if (shared) request.skip()
    if (import.meta.dev && atHand) traceCached(call)
    if (atHand) return atHand.reply!

    callbacks.rules = entry.request!.rules ??= callbacks.rules
    signal.addEventListener('abort', () => {
      release()
      // The request goes on for its other readers, so they run the global rules when it ends, and
      // this call must not.
      if (entry.readers) callbacks.rules = { ...callbacks.rules, list: [], verdicts: {} }
    })
    // An edit may have replaced the reply since it came.
    return entry.reply ?? entry.request!.reply
  }

  const { data, reply } = await runCall(call, fetch)
  if (gcTime !== undefined) store.keep(found!.entry, gcTime)
  return { data, reply, ...found! }
}

/** What `$fetchX` does. */
export async function fetchData(call: Call): Promise<unknown> {
  const { operation, options, nuxtApp } = call
  checkCacheOptions(call)
  // A stream is read after this has returned, and by one reader.
  const isStream = operation.stream || options.responseType === 'stream'
  if (!usesCache(options) || isStream) return (await runCall(call)).data

  let release: (() => void) | undefined
  const after = cacheOf(nuxtApp).store.tick()
  try {
    return (await runRead(call, { after, onHold: (given) => (release = given) })).data
  } finally {
    release?.()
  }
}

export function prefetcher({ nuxtApp, appHeaders }: CallContext): ApiCache['prefetch'] {
  return async (...args: unknown[]) => {
    const call = callFor({ nuxtApp, appHeaders }, 'prefetch', ...args)
    const { staleTime, gcTime = defaultGcTime(staleTime) } = call.options
    await fetchData({ ...call, options: { ...call.options, gcTime } })
  }
}
