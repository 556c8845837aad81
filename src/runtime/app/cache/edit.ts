import { copy } from '../copy.ts'
import { type Call, type CallContext, createCall, isWrite, operationOf } from '../request/call.ts'
import { peekGlobals } from '../request/globals.ts'
import type { AnyOptions, ApiCache } from '../types/options.ts'
import { type Cache, cacheOf, hasBodies, type Reader, readersOf } from './cache.ts'
import { identify } from './request-id.ts'
import { type Edit, matches, type RequestId } from './store.ts'

// The part of `useApiCache()` that needs no request, which a write's `optimistic` gets as well.

type Change = Edit['change']

const DEFAULT_GC_TIME = 5 * 60_000

export function defaultGcTime(staleTime = 0): number {
  return Math.max(DEFAULT_GC_TIME, staleTime)
}

export function checkIsRead(call: Pick<Call, 'operation' | 'options'>, feature: string): void {
  const { id, method } = call.operation
  if (isWrite(call))
    throw new TypeError(`${id} is a ${method}, and ${feature} is only for reads. Name a GET.`)
}

export function callFor(
  context: CallContext,
  method: string,
  ...[fetcher, params, options]: unknown[]
): Call {
  const operation = operationOf(fetcher, `cache.${method}`)
  const call = createCall(context, operation, params, options as AnyOptions)
  checkIsRead(call, `cache.${method}`)
  return call
}

function identifyNow(call: Call): RequestId {
  return identify(call, peekGlobals(call) ?? { headers: {} })
}

/** Shows the readers' replies as they are now. One that has only a part of its reply refetches. */
async function showChanges(readers: Reader[]): Promise<void> {
  await Promise.all(
    readers.map((reader) => {
      if (hasBodies(reader)) return reader.redraw()
      if (reader.entries.length) reader.refetch(true)
    }),
  )
}

/** The newest body of a request for this user: one kept since the last write, or one on show. */
function findBody({ store }: Cache, wanted: RequestId): unknown {
  const [entry] = store
    .all()
    .filter(({ id }) => id.operation === wanted.operation && id.params === wanted.params)
    // A hydrated reply has no known user. It is accepted, since the page shows it anyway.
    .filter(({ id }) => !id.user || id.globals === wanted.globals)
    .filter(({ reply }) => reply && !reply.isShaped)
    .sort((a, b) => b.sentAt - a.sentAt)
  return entry && store.bodyOf(entry)
}

/** With `propose`, `set` and `update` hand their edits to that and change nothing themselves. */
export function createEditor(
  context: CallContext,
  propose?: (edit: Edit, call: Call) => void,
): Omit<ApiCache, 'prefetch'> {
  const cache = cacheOf(context.nuxtApp)
  const { store } = cache

  function get(...args: unknown[]): unknown {
    // Read, so that a computed or a template that calls this follows the cache.
    void cache.version.value
    return copy(findBody(cache, identifyNow(callFor(context, 'get', ...args))))
  }

  function set(fetcher: unknown, params: unknown, value: unknown, options?: AnyOptions): void {
    const call = callFor(context, 'set', fetcher, params, options)
    const id = identifyNow(call)
    const data = copy(value)
    if (propose) return propose({ filter: id, change: () => copy(data), globals: id.globals }, call)
    const entry = store.set(id, call.operation, data, defaultGcTime(call.options.staleTime))
    for (const reader of readersOf(cache, [id])) {
      if (matches(id, reader.identify())) reader.redraw(entry)
      else showChanges([reader])
    }
  }

  function update(fetcher: unknown, ...rest: [Change] | [unknown, Change, AnyOptions?]): void {
    const [params, change, options] = rest.length === 1 ? [undefined, ...rest] : rest
    const call = callFor(context, 'update', fetcher, params, options)
    if (typeof change !== 'function')
      throw new TypeError('cache.update takes a function of the data. For a value, use cache.set.')
    const id = identifyNow(call)
    const filter = rest.length === 1 ? { operation: id.operation } : id
    const edit = { filter, change, globals: id.globals }
    if (propose) return propose(edit, call)
    store.commit(edit)
    showChanges(readersOf(cache, [filter]))
  }

  return { get, set, update, clear: () => store.outdate(() => true) } as ApiCache
}

/**
 * The users whose replies an optimistic edit applies to: the present one, and those of the replies
 * on show. Whoever signs in next must not see the edit.
 */
function usersOf(cache: Cache, { filter }: Edit, call: Call): Edit['users'] {
  const shown = readersOf(cache, [filter]).flatMap(({ entries }) => entries.map(({ id }) => id))
  const users = [...shown, identify(call, peekGlobals(call))].flatMap(({ user }) => user ?? [])
  return users.length ? new Set(users) : undefined
}

/**
 * Whether a read still asks for what these edits changed. A read whose params have changed has
 * loaded anew, and needs no refetch.
 */
function asksFor(reader: Reader, edits: Edit[]): boolean {
  const asked = reader.identify()
  const pages = reader.entries.map(({ id }) => id).filter((id) => id.listParams === asked.params)
  return edits.some(({ filter }) => [asked, ...pages].some((id) => matches(filter, id)))
}

/** The edits of one write. */
export interface Optimistic {
  /** Resolves when the mounted reads show them. */
  shown: Promise<void>
  /** Keeps or undoes them. Returns the reads that are now due to refetch. */
  end: (succeeded: boolean) => Reader[]
}

/** Runs a write's `optimistic` function, and shows its edits. */
export function beginEdits(write: Call, prefetch: ApiCache['prefetch']): Optimistic {
  const { nuxtApp, appHeaders, operation, options } = write
  if (typeof options.optimistic !== 'function')
    throw new TypeError(`optimistic of ${operation.id} must be a function of the cache.`)
  const cache = cacheOf(nuxtApp)
  const own: Edit[] = []
  const editor = createEditor({ nuxtApp, appHeaders }, (edit, call) =>
    own.push({ ...edit, users: usersOf(cache, edit, call) }),
  )
  options.optimistic({ ...editor, prefetch })
  cache.store.beginEdits(own)
  const touchedBy = (edits: Edit[]): Reader[] =>
    readersOf(
      cache,
      edits.map(({ filter }) => filter),
    )

  const askedBefore = new Map([...cache.readers].map((each) => [each, each.identify().params]))
  /** A read that began during the write may show what was there before, and has no edit over it. */
  const isLate = (reader: Reader): boolean =>
    reader.operation.api.name === operation.api.name &&
    askedBefore.get(reader) !== reader.identify().params

  function end(succeeded: boolean): Reader[] {
    const ended = cache.store.endEdits(own, succeeded)
    const pending = cache.store.pendingEdits()
    showChanges(touchedBy(own).filter(hasBodies))
    const edited = touchedBy(ended).filter((reader) => asksFor(reader, ended))
    const late = succeeded && !options.invalidate ? [...cache.readers].filter(isLate) : []
    return [...edited, ...late].filter((reader) => !asksFor(reader, pending))
  }

  return { shown: showChanges(touchedBy(own)), end }
}
