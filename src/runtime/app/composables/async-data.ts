import type { AsyncData, NuxtApp } from '#app'
import { noData, noError, pendingWhenIdle } from '#build/openapi-settings.mjs'
import { useAsyncData } from '#imports'
import { shallowRef, type ShallowRef, toRaw, unref, watch } from 'vue'
import type { ApiError } from '../../core/types/errors.ts'
import { cacheOf } from '../cache/cache.ts'
import { apiError } from '../errors.ts'
import type { Page } from '../pagination/response.ts'
import { perApp } from '../per-app.ts'
import type { AnyOptions, RefreshCause } from '../types/options.ts'
import type { Result } from './result.ts'

// The only file that talks to `useAsyncData`. Nuxt keeps one handler for each key, that of its
// first caller, and does not tell it which call wants data. So a call first puts a `Job` in the
// key's shared state, and then has Nuxt run the handler, which picks that job up.

export type Refs = Omit<AsyncData<unknown, ApiError>, keyof Promise<unknown>>
type Status = Refs['status']['value']

/** One load of a call. */
export interface Job {
  caller: Caller
  /** Equal for two jobs that ask for the same thing. */
  target: string
  /** Resolves to nothing if it was cancelled. `onHold` takes what to let go of afterwards. */
  load: (signal: AbortSignal, onHold: (release: () => void) => void) => Promise<Result | undefined>
  /** It may join a request that is under way. */
  isFirst: boolean
  /** After a failed move the totals still hold, and so do the rows of an infinite list. */
  keeps?: 'page' | 'rows'
}

/** What the state needs of a call. */
export interface Caller {
  readonly state: AsyncState
  readonly isRead: boolean
  /** The app chose its key, so a plain `useFetch` may use the same one. */
  readonly hasGivenKey: boolean
  /** Changes when its params do. */
  readonly request: string
  /** Its first load is due, and waits for Nuxt to start it. */
  readonly isDue: boolean
  /** Whether it loads when Nuxt runs the handler unasked, as for `refreshNuxtData()`. */
  followsNuxt: (isRefreshingAll: boolean) => boolean
  unaskedJob: () => Job
  askGetCachedData: (cause: RefreshCause) => Result | undefined
  /**
   * Called when this call becomes the key's newest, so that it drops data that answers another
   * request.
   */
  takeOver: () => void
  /** Nuxt has shown its result, or its error. */
  onSettled: (result?: Result) => void
  /** The app has assigned to `data`. */
  onAssigned: (value: unknown) => void
}

interface Run {
  job: Job
  done?: Promise<unknown>
  controller: AbortController
  /** An earlier run of the same request, which is kept alive until this one ends. */
  joined?: Run
  /** Nuxt's signal for it. */
  signal?: AbortSignal
}

/** What the calls of one Nuxt key have in common. */
class Shared {
  readonly callers = new Set<Caller>()
  newest!: Caller
  asked?: Job
  run?: Run
  result?: Result
  page?: Page
  /** The request that `error` answers. */
  failedRequest?: string
  /** Lets go of the result's cache entries. */
  releases: (() => void)[] = []
  /** The call whose result or error Nuxt is about to put into the refs. */
  landing?: Caller
  /** The last value that we or Nuxt gave `data`. Any other value was assigned by the app. */
  written: unknown
  keepsRows = false
  isWriting = false
  /** A plain `useFetch` or `useAsyncData` had the key first, so the handler is not ours. */
  isForeign = false
}

const sharedOf: (nuxtApp: NuxtApp) => Map<string, Shared> = /* @__PURE__ */ perApp(() => new Map())

/** The keys for which Nuxt was given a handler of ours. */
const ownKeysOf = /* @__PURE__ */ perApp(() => new Set<string>())

/** Says whether `refreshNuxtData()` is running the handlers of all keys, which it does in one tick. */
const refreshOf = /* @__PURE__ */ perApp((nuxtApp) => {
  const refresh = { isAll: false }
  if (import.meta.client)
    nuxtApp.hook('app:data:refresh', (keys) => {
      refresh.isAll = !keys
      queueMicrotask(() => (refresh.isAll = false))
    })
  return refresh
})

export function isNoData(value: unknown): boolean {
  return value === undefined || value === noData
}

/** One call's `useAsyncData`. */
export class AsyncState {
  refs!: Refs
  /** Resolves when Nuxt's own promise does. */
  ready!: Promise<unknown>
  readonly #nuxtApp: NuxtApp
  readonly #caller: Caller
  readonly #options: AnyOptions
  readonly #key: ShallowRef<string>
  readonly #refresh: { isAll: boolean }
  /**
   * The states of this call's earlier keys. Nuxt keeps running our handler for them after a
   * reactive `key` has changed.
   */
  #former: Shared[] = []
  #shared!: Shared

  constructor(nuxtApp: NuxtApp, caller: Caller, options: AnyOptions, key: string) {
    this.#nuxtApp = nuxtApp
    this.#caller = caller
    this.#options = options
    this.#key = shallowRef(key)
    this.#refresh = refreshOf(nuxtApp)
    this.#join(key)
  }

  get key(): string {
    return this.#key.value
  }

  get result(): Result | undefined {
    return this.#shared.result
  }

  /** It follows the refs, so that rows and totals change in one render. */
  get page(): Page | undefined {
    void [this.refs.data.value, this.refs.status.value]
    return this.#shared.page
  }

  get isLoading(): boolean {
    return !!this.#shared.run
  }

  /** Whether this call must load by itself, because a plain `useFetch` owns the key's handler. */
  get standsInForNuxt(): boolean {
    return this.#shared.isForeign && this.#shared.newest === this.#caller
  }

  /** Whether this call has gone, and another has its key now. */
  get isReplaced(): boolean {
    const { callers } = this.#shared
    return this.#present() !== this.#shared || (!callers.has(this.#caller) && this.isOutranked)
  }

  /** Whether a newer read of its key asks for something else, as the next page's does. */
  get isOutranked(): boolean {
    const { newest } = this.#shared
    return newest.isRead && newest.request !== this.#caller.request
  }

  get loadsOtherAnswer(): boolean {
    const caller = this.#shared.run?.job.caller
    return !!caller?.isRead && caller.request !== this.#caller.request
  }

  /** Whether the key's data or error answers another request than this call's. */
  get showsOtherAnswer(): boolean {
    const { result, failedRequest } = this.#shared
    const shown = this.refs.error.value ? failedRequest : result?.request
    return shown !== undefined && shown !== this.#caller.request
  }

  /** Calls `useAsyncData`. `watched` changes when a source of the option `watch` does. */
  connect(immediate: boolean, server: boolean, isKeyReactive: boolean, watched?: object): void {
    const { lazy, deep, dedupe, enabled, serialize, getCachedData } = this.#options
    let isNew = false
    const options = {
      immediate,
      server,
      lazy,
      deep,
      serialize,
      dedupe: this.#caller.isRead ? dedupe : undefined,
      watch: watched && [watched],
      default: () => {
        isNew = true
        return this.#default()
      },
      enabled: !this.#caller.isRead || enabled !== undefined ? () => this.#wouldRun() : undefined,
      getCachedData:
        getCachedData &&
        ((_key: string, _app: unknown, { cause }: { cause: RefreshCause }) =>
          this.#askGetCachedData(cause)),
    }
    let handler = (_app: unknown, { signal }: { signal?: AbortSignal } = {}): Promise<unknown> =>
      this.#handle(signal)

    if (import.meta.prerender) {
      // While prerendering, Nuxt reuses the result of the first page that had this key, whatever
      // the params. It still runs `transform` for each page, so each loads its own result there.
      let own: Promise<unknown> | undefined
      handler = (_app, { signal } = {}) => (own = this.#handle(signal)).catch(() => null)
      const transform = (): Promise<unknown> => {
        const started = this.#shared.asked ? undefined : own
        own = undefined
        return started ?? this.#handle()
      }
      Object.assign(options, { transform })
    }

    const key = isKeyReactive ? this.#key : this.key
    this.#shared.isWriting = true
    const asyncData = useAsyncData(key, handler, options as object)
    this.#shared.isWriting = false
    this.refs = asyncData as unknown as Refs
    this.ready = asyncData
    if (import.meta.server || getCachedData || !this.#caller.hasGivenKey) return
    // Nuxt asks for the default only if it has no state for the key yet, nor any data.
    const ownKeys = ownKeysOf(this.#nuxtApp)
    const hasData = this.#nuxtApp.isHydrating || this.key in this.#nuxtApp.static.data
    if (isNew || hasData || this.#shared.callers.size > 1) ownKeys.add(this.key)
    else if (!ownKeys.has(this.key)) this.#shared.isForeign = true
  }

  /** Follows what Nuxt and the app do to the refs, for as long as the present scope lasts. */
  follow(): void {
    const { data, status } = this.refs
    const onChange = (now: [unknown, Status], before: [unknown, Status]): void =>
      now[1] === before[1] ? this.#onData(now[0]) : this.#onStatus(now[1])
    watch([data, status], onChange, { flush: 'sync' })
    this.#land()
  }

  /** Has Nuxt run a job, under `key`. Resolves when no run is under way. */
  async run(job: Job, key: string, cause: RefreshCause, dedupe?: string): Promise<void> {
    const { getCachedData } = this.#options
    const isUnderWay = key === this.key && this.#shared.run?.job.target === job.target
    if (dedupe === 'defer' && isUnderWay) return this.settled()

    this.moveTo(key, job)
    const shared = this.#shared
    // Nuxt answers any cause but a manual refresh with the key's prerendered data, which may be for
    // other params.
    const given = { cause: getCachedData ? cause : 'refresh:manual', dedupe: 'cancel' } as const
    // A plain call's handler would send that call's request again, even a write.
    const refreshed = shared.asked && !shared.isForeign && this.refs.refresh(given)
    if (import.meta.prerender) await refreshed
    if (shared.asked === job) {
      shared.asked = undefined
      const isCached = getCachedData && !shared.isForeign && this.refs.status.value === 'success'
      if (isCached) this.#dropRun()
      else this.#runWithoutHandler(job)
    }
    this.#land()
    // A write that the next one has replaced still ends before its own promise does.
    await Promise.allSettled([refreshed, shared.run?.done])
    await this.settled()
  }

  /** Takes another key. Nuxt may then run the handler, which does `job`. */
  moveTo(key: string, job?: Job): void {
    if (key !== this.key) {
      this.#former = [...this.#former, this.#shared].filter(({ callers }) => callers.size > 1)
      this.leave()
      this.#join(key)
    }
    this.#shared.asked = job
    this.#key.value = key
  }

  async settled(): Promise<void> {
    for (let run; (run = this.#shared.run);) {
      // With `defer` this starts no request. It returns Nuxt's promise for the run under way, which
      // resolves once `data` is set.
      const shown = run.signal?.aborted === false && this.refs.refresh({ dedupe: 'defer' })
      await Promise.allSettled([run.done, shown])
    }
  }

  /**
   * Sets `data` without a run of the handler. A preview, which shows while the answer loads, keeps
   * `status` as it is.
   */
  show(result: Result, isPreview = this.isLoading): void {
    this.adopt(result)
    this.assign(result.data)
    if (!isPreview) this.#setStatus('success', noError)
  }

  /** Notes what Nuxt's `data` was made from. */
  adopt(result?: Result, page = result?.page): void {
    const shared = this.#shared
    const { store } = cacheOf(this.#nuxtApp)
    const earlier = shared.releases
    shared.releases = result?.sources.map(({ entry }) => store.hold(entry)) ?? []
    for (const release of earlier) release()
    shared.result = result
    shared.page = page
  }

  assign(value: unknown): void {
    this.#shared.written = value
    this.refs.data.value = value
  }

  fail(error: ApiError): void {
    this.#shared.failedRequest = this.#caller.request
    this.#setStatus('error', error)
  }

  /**
   * Sets `status` to idle during hydration, since the server's HTML knows nothing of a load that
   * only the browser makes. Returns the function that restores it.
   */
  hidePending(): () => void {
    const { status } = this.refs
    const set = (value: Status): unknown => this.#quietly(() => (status.value = value))
    if (status.value === 'pending') set('idle')
    return () => this.isLoading && set('pending')
  }

  /** Ends the run under way and keeps what is on show. */
  cancel(status: Status = 'idle'): void {
    this.#dropRun()
    this.#stopWaiting(status)
  }

  #stopWaiting(status: Status): void {
    const { data, error, clear } = this.refs
    const { data: payload } = this.#nuxtApp.payload
    const shown = { data: data.value, error: error.value, written: this.#shared.written }
    const inPayload = this.key in payload && { [this.key]: payload[this.key] }
    // `clear` is the only way to end Nuxt's run: in Nuxt 3, a handler that rejects with an
    // AbortError never settles. What `clear` wipes is put back.
    this.#quietly(() => {
      clear()
      Object.assign(payload, inPayload)
      this.assign(shown.data)
      this.#setStatus(status, shown.error)
    })
    this.#shared.written = shown.written
  }

  clear(): void {
    this.#dropRun()
    this.#quietly(this.refs.clear)
    this.dropData()
  }

  dropError(): void {
    this.refs.error.value = noError
  }

  dropData(): void {
    this.adopt()
    this.assign(unref(this.#default()))
  }

  /** Cancels the run under way, and leaves the refs to Nuxt. */
  stop(): void {
    this.#dropRun()
  }

  /** The call has gone. Nuxt keeps the state for as long as anything else uses the key. */
  leave(): void {
    const shared = this.#shared
    const states = sharedOf(this.#nuxtApp)
    shared.callers.delete(this.#caller)
    if (!shared.callers.size) {
      for (const release of shared.releases) release()
      if (states.get(this.key) === shared) states.delete(this.key)
    } else if (shared.newest === this.#caller) shared.newest = [...shared.callers].at(-1)!
    else if (this.#caller.isRead && this.isOutranked) shared.newest.takeOver()
  }

  /** Makes this call the newest of its key, as when its page comes back from `KeepAlive`. */
  lead(): void {
    this.#shared.newest = this.#caller
  }

  #join(key: string): void {
    const states = sharedOf(this.#nuxtApp)
    const shared = (this.#shared = states.get(key) ?? new Shared())
    states.set(key, shared)
    shared.callers.add((shared.newest = this.#caller))
  }

  /** The key's state now. This call's handler may serve it long after the call has gone. */
  #present(): Shared {
    return sharedOf(this.#nuxtApp).get(this.key) ?? this.#shared
  }

  #default(): unknown {
    const shared = this.#present()
    if (shared.keepsRows) return shared.written
    const { default: make } = (shared.callers.has(this.#caller) ? this : shared.newest.state)
      .#options
    const value = make ? make() : noData
    shared.written = unref(value)
    return value
  }

  #wouldRun(): boolean {
    const shared = this.#present()
    const isSending = shared.run && !shared.run.job.caller.isRead
    return !!(this.#former.length || shared.asked || isSending || this.#follower(shared))
  }

  /** The call that loads when Nuxt runs the handler unasked. */
  #follower({ newest, callers }: Shared): Caller | undefined {
    // Nuxt starts the first loads that waited for the mount in the order of their calls.
    if (!newest.isDue) {
      const reader = newest.isRead ? newest : [...callers].findLast(({ isRead }) => isRead)
      return reader?.followsNuxt(this.#refresh.isAll) ? reader : undefined
    }
    for (const caller of callers) if (caller.isDue && caller.followsNuxt(false)) return caller
  }

  #askGetCachedData(cause: RefreshCause): unknown {
    const shared = this.#present()
    const caller = shared.asked?.caller ?? shared.newest
    const result = caller.askGetCachedData(cause)
    if (!result) return undefined
    caller.state.adopt(result)
    shared.written = result.data
    shared.landing = caller
    return result.data
  }

  #handle(signal?: AbortSignal): Promise<unknown> {
    const isWaiting = ({ newest, run }: Shared): boolean =>
      newest.state.refs.status.value === 'pending' && (!run || !!run.signal?.aborted)
    const shared = this.#former.find(isWaiting) ?? this.#present()
    const { asked, run, newest } = shared
    shared.asked = undefined
    if (asked) return asked.caller.state.#start(asked, signal)

    const caller = this.#follower(shared)
    if (caller) return caller.state.#start(caller.unaskedJob(), signal)
    if (run && !run.job.caller.isRead) return run.job.caller.state.#goOnAlone(run)
    if (run) return Object.assign(run, { signal }).done!
    return newest.state.#decline()
  }

  /**
   * Handles `refreshNuxtData()` during a write. The write is not sent again, and Nuxt is not made
   * to wait for it, since the write's own callback may be awaiting that refresh.
   */
  async #goOnAlone(run: Run): Promise<void> {
    run.signal = undefined
    this.#showWhenDone(run.job, run.done!)
    await undefined
    this.#stopWaiting(this.isLoading ? 'pending' : this.refs.status.value)
  }

  /** Ends a run without a request, for a disabled call whose handler Nuxt has run anyway. */
  async #decline(): Promise<void> {
    const { error, status } = this.refs
    const before = error.value ? 'error' : this.#shared.result ? 'success' : 'idle'
    this.#quietly(() => (status.value = before))
    await undefined
    if (!this.isLoading) this.cancel(before)
  }

  #start(job: Job, signal?: AbortSignal): Promise<unknown> {
    const shared = this.#shared
    const controller = new AbortController()
    const releases: (() => void)[] = []
    // A new call that asks for the same thing shares the request under way, so that must not be
    // cancelled.
    const joined = job.isFirst && shared.run?.job.target === job.target ? shared.run : undefined
    if (!joined) this.#dropRun()
    const run: Run = { job, signal, controller, joined }
    shared.run = run
    shared.landing = undefined
    // Nuxt aborts a run just before it starts the next. Waiting a microtask lets the next one join
    // the request first.
    const onAbort = (): unknown =>
      shared.run === run && run.signal === signal && this.#dropRun(shared)
    if (import.meta.client) signal?.addEventListener('abort', () => queueMicrotask(onAbort))

    const end = (result?: Result, error?: unknown): unknown => {
      if (shared.run !== run) return shared.written
      if (!result && !error) return this.cancel()
      shared.run = undefined
      shared.landing = job.caller
      if (result) {
        this.adopt(result)
        return (shared.written = result.data)
      }
      shared.failedRequest = job.caller.request
      shared.keepsRows = job.keeps === 'rows'
      if (shared.keepsRows) shared.written = this.refs.data.value
      else this.adopt(undefined, job.keeps && shared.page)
      throw error
    }
    return (run.done = job
      .load(controller.signal, (release) => releases.push(release))
      .then(end, (error) => end(undefined, error))
      .finally(() => releases.forEach((release) => release())))
  }

  /**
   * Loads and sets the refs by hand. Nuxt skips our handler while it hydrates, and where a plain
   * `useFetch` had the key first.
   */
  #runWithoutHandler(job: Job): void {
    const shared = this.#shared
    shared.isForeign ||= this.refs.status.value === 'pending'
    this.cancel('pending')
    this.#showWhenDone(job, this.#start(job))
  }

  #showWhenDone(job: Job, done: Promise<unknown>): void {
    const shared = this.#shared
    const isLanding = (): boolean => shared.landing === job.caller && !shared.run
    const succeed = (): void => {
      if (!isLanding()) return
      if (this.#options.serialize !== false) this.#nuxtApp.payload.data[this.key] = shared.written
      this.show(shared.result!)
    }
    const fail = (error: ApiError & { unhandled?: boolean }): void => {
      if (!isLanding()) return
      const isMasked = error.unhandled && !import.meta.dev
      this.assign(unref(this.#default()))
      this.fail(isMasked ? apiError('Internal Server Error') : error)
    }
    done.then(succeed, fail)
  }

  #dropRun(shared: Shared = this.#shared): void {
    for (let run = shared.run; run; run = run.joined) run.controller.abort()
    shared.run = undefined
  }

  #onData(value: unknown): void {
    if (this.#shared.isWriting) return
    if (toRaw(value) === toRaw(this.#shared.written)) return this.#land()
    this.#shared.written = value
    this.#caller.onAssigned(value)
  }

  #onStatus(status: Status): void {
    const shared = this.#shared
    if (shared.isWriting || status === 'pending') return
    // Nuxt has ended the run itself, as for `clearNuxtData`.
    this.#dropRun()
    if (status !== 'idle') return this.#land()
    shared.landing = undefined
    if (toRaw(this.refs.data.value) !== toRaw(shared.result?.data)) this.adopt()
  }

  /** Tells a call that Nuxt has shown what its run ended with. */
  #land(): void {
    const shared = this.#shared
    const { landing, result } = shared
    const status = this.refs.status.value
    if (!landing || status === 'pending' || status === 'idle') return
    shared.landing = undefined
    shared.keepsRows = false
    landing.onSettled(status === 'success' ? result : undefined)
  }

  #setStatus(status: Status, error: ApiError | undefined): void {
    const { refs } = this
    refs.error.value = error
    if (pendingWhenIdle) refs.pending.value = status === 'pending'
    refs.status.value = status
  }

  #quietly(write: () => unknown): void {
    const shared = this.#shared
    const { isWriting } = shared
    shared.isWriting = true
    write()
    shared.isWriting = isWriting
  }
}
