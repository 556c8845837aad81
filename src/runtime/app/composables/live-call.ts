import { toValue } from 'vue'
import type { Operation, RequestParts } from '../../core/operation.ts'
import type { Values } from '../../core/values.ts'
import { cacheOf, hasBodies, type Reader } from '../cache/cache.ts'
import { identify } from '../cache/request-id.ts'
import type { CacheEntry, RequestId } from '../cache/store.ts'
import { copy } from '../copy.ts'
import { traceReady } from '../dev/trace.ts'
import { toApiError, withSummary } from '../errors.ts'
import { fingerprint } from '../fingerprint.ts'
import { conventionOf, resolveConfig } from '../pagination/convention.ts'
import { Pager } from '../pagination/pager.ts'
import { toPageCall } from '../pagination/request.ts'
import { type Call, isWrite, resolveParts } from '../request/call.ts'
import { resolveGlobals } from '../request/globals.ts'
import { anySignal } from '../request/run.ts'
import { isSignedOutOf } from '../request/scope.ts'
import type { RefreshCause, RunOptions } from '../types/options.ts'
import { UrlPage } from '../url/page.ts'
import { AsyncState, type Caller, isNoData, type Job } from './async-data.ts'
import { buildKey, claimId, isPrivate } from './keys.ts'
import { type Load, loadResult } from './load.ts'
import { type Mirror, mirrorOf } from './mirror.ts'
import {
  findHydrated,
  findPrerendered,
  type PayloadResult,
  type Place,
  storeResult,
  writeResult,
} from './payload.ts'
import { draw, type Result } from './result.ts'
import { isHydrating, type SetUp } from './set-up.ts'

export interface LoadOptions extends RunOptions {
  /**
   * A first load shares any request of the page. One for new params shares only what is sent from
   * now on, but may be cached. Without this it is a refresh, which always asks the API.
   */
  reuse?: 'first' | 'params'
  pages?: Load['pages']
}

/** One call of a composable: its params, its keys, and when it asks for what. */
export class LiveCall implements Caller, Reader {
  readonly setUp: SetUp
  readonly state: AsyncState
  readonly pager?: Pager
  readonly urlPage?: UrlPage
  readonly isRead: boolean
  /** Tells it from the other live calls. It is empty where the app gave a fixed key. */
  readonly id: string
  parts: RequestParts
  /** Changes when the params or the base URL do. */
  request: string
  /** The key that the app knows it by: the given one, or else the documented one. */
  key = ''
  /** Set for a read without a given key. It keeps the documented key in step with Nuxt's own. */
  mirror?: Mirror<LiveCall>
  /** Whether it has been asked to load. Until then only `refreshNuxtData` and the app load it. */
  isStarted: boolean
  isDue = false
  /** Its component is gone, or it had none and its page has been left. */
  hasEnded = false
  readonly #isPrivate: boolean
  #redraws = 0

  constructor(setUp: SetUp) {
    const { nuxtApp, operation, params, options, givenKey } = setUp
    const { paginated, pageInUrl, initialPage, initialPerPage } = options
    this.setUp = setUp
    this.isRead = !isWrite(setUp)
    this.isStarted = options.immediate !== false
    if (pageInUrl) this.urlPage = new UrlPage(nuxtApp, pageInUrl)
    if (paginated) {
      const start = [this.urlPage?.page ?? toValue(initialPage), toValue(initialPerPage)]
      this.pager = new Pager(conventionOf(setUp), paginated === 'infinite', ...start)
      this.pager.mayOvershoot = !!pageInUrl
    }
    if (pageInUrl && (paginated !== true || !this.pager!.isNumbered))
      throw new TypeError(
        `pageInUrl of ${operation.id} needs paginated: true, and pages by number or offset.`,
      )
    this.parts = resolveParts(operation, params, options)
    this.request = this.describe(this.parts)
    this.#isPrivate = isPrivate(setUp, this.parts)
    this.id =
      givenKey && typeof givenKey === 'string' ? '' : claimId(setUp, this.parts, this.#isPrivate)
    this.#updateKey()
    this.state = new AsyncState(nuxtApp, this, options, this.nuxtKey)
  }

  get operation(): Operation {
    return this.setUp.operation
  }

  get isEnabled(): boolean {
    return toValue(this.setUp.options.enabled) !== false
  }

  get #loadsUnasked(): boolean {
    return this.isStarted && !isSignedOutOf(this.setUp.nuxtApp, this.operation)
  }

  get hasGivenKey(): boolean {
    return !this.mirror
  }

  get entries(): CacheEntry[] {
    return this.state.result?.sources.map(({ entry }) => entry) ?? []
  }

  get nuxtKey(): string {
    return this.mirror ? this.setUp.name + this.id : this.key
  }

  /**
   * Where its result lies in the payload. Calls of one key get separate places if their params or
   * `skipGlobalCallbacks` differ.
   */
  get #place(): Place {
    const { setUp, parts, pager, mirror, key, id } = this
    const params = mirror ? '' : buildKey(setUp, parts, pager?.identity(), '~')
    return { key: key + params + (setUp.options.skipGlobalCallbacks || ''), id }
  }

  describe(parts: RequestParts): string {
    const { baseURL, skipGlobalCallbacks } = this.setUp.options
    return fingerprint([parts, toValue(baseURL), skipGlobalCallbacks || 0])
  }

  /** The call that it would make now. */
  toCall(): Call {
    const { nuxtApp, appHeaders, operation, options } = this.setUp
    const observers = options.observers && (() => options.observers!)
    return { nuxtApp, appHeaders, operation, options, observers, parts: this.parts }
  }

  identify(): RequestId {
    return identify(this.toCall())
  }

  /** Takes the present values of the params. Returns whether that gave it another key. */
  update(overrides?: Values): boolean {
    const { operation, params, options } = this.setUp
    this.parts = resolveParts(operation, params, options, overrides)
    const request = this.describe(this.parts)
    if (request !== this.request) this.pager?.restart()
    this.urlPage?.steer(this.pager!, request !== this.request)
    this.request = request
    return !this.hasEnded && this.#updateKey()
  }

  #updateKey(): boolean {
    const { setUp, parts, pager } = this
    const given = toValue(setUp.givenKey)
    const key = given || buildKey(setUp, parts, pager?.identity(), this.#isPrivate ? this.id : '')
    if (key === this.key) return false
    this.key = key
    this.mirror?.leave(this)
    this.mirror = this.isRead && !given ? mirrorOf(setUp.nuxtApp, key) : undefined
    this.mirror?.join(this)
    if (this.mirror && setUp.options.getCachedData) this.mirror.isPinned = true
    return true
  }

  /** The other calls of its documented key that would send the same request. */
  equals(): LiveCall[] {
    const calls = [...(this.mirror?.calls ?? [])]
    return calls.filter((other) => other !== this && other.request === this.request)
  }

  /** Gets the answer to its present request. Resolves when it has no run under way. */
  async load(options: LoadOptions = {}): Promise<void> {
    const { cause = 'refresh:manual', dedupe = this.setUp.options.dedupe } = options
    if (!this.isEnabled) return
    this.isStarted = true
    this.isDue = false
    if (this.state.isReplaced) {
      // Another call has taken over the refs, so a read has nowhere to show. A write must still be
      // sent.
      if (!this.isRead) await this.#toJob(options).load(new AbortController().signal, () => {})
      return
    }
    // Nuxt's `useFetch` has a new key for new params, and so starts without the last error. This
    // does the same.
    if (cause === 'initial' && this.mirror) this.state.dropError()
    const found = this.findInPayload(cause)
    if (!found || found.isLeftToBrowser)
      return this.state.run(this.#toJob(options), this.nuxtKey, cause, dedupe)
    this.state.moveTo(this.nuxtKey)
    if (this.state.isLoading) this.state.cancel()
    this.showFromPayload(found)
  }

  async refetch(inPlace: boolean): Promise<void> {
    if (!this.#loadsUnasked || this.state.isOutranked) return
    this.update()
    await this.load({ cause: 'refresh:hook', pages: inPlace ? 'all' : undefined })
  }

  /** Drops what it shows, which was someone else's or is out of date, and asks the API. */
  startOver(): void {
    this.state.clear()
    if (!this.urlPage) this.pager?.restart()
    this.update()
    if (this.#loadsUnasked) this.load({ reuse: 'first' })
  }

  takeOver(): void {
    const { state } = this
    const isOthers = state.isLoading ? state.loadsOtherAnswer : state.showsOtherAnswer
    if (this.mirror || !this.isRead || !isOthers) return
    state.clear()
    if (this.#loadsUnasked) this.load({ reuse: 'params' })
  }

  followsNuxt(isRefreshingAll: boolean): boolean {
    const isLeft = this.hasEnded && isRefreshingAll
    return this.isEnabled && (this.isDue || (this.isRead && !isLeft))
  }

  unaskedJob(): Job {
    const { isDue } = this
    this.isStarted = true
    this.isDue = false
    // The handler of a first load runs within `useAsyncData`, unless Nuxt waits for the mount.
    if (this.state.refs) this.update()
    return this.#toJob({ reuse: isDue ? 'first' : undefined })
  }

  #toJob({ reuse, pages, signal, timeout }: LoadOptions): Job {
    const { setUp, state, pager, request, key } = this
    const { store } = cacheOf(setUp.nuxtApp)
    const after = reuse === 'first' ? undefined : store.tick()
    const needsResponse = setUp.raw || !!pager
    const current = state.result?.request === request ? state.result : undefined
    const shown =
      current && pages === 'next' ? { ...current, data: state.refs.data.value } : current
    // A write that is under way is not cancelled by the next one, or by leaving the page.
    const isCancellable = this.isRead || setUp.options.dedupe === 'cancel'
    if (current && pager && !pager.isInfinite) pager.hasTotals = true
    const hasTotals = pager?.hasTotals || pages === 'next'
    const call = { ...this.toCall(), timeout }
    this.mirror?.reserve()

    return {
      caller: this,
      target: key + request + (pager ? fingerprint(pager.identity()) : ''),
      isFirst: reuse === 'first',
      keeps: hasTotals ? (pager!.isInfinite ? 'rows' : 'page') : undefined,
      load: async (ended, onHold) => {
        const result = await loadResult({
          setUp,
          call: { ...call, signal: isCancellable ? anySignal(ended, signal) : signal },
          request,
          pager,
          shown,
          pages,
          reuse: { after, isRefresh: !reuse, key, needsResponse, onHold },
          preview: (result) => !ended.aborted && state.isLoading && state.show(result),
        })
        if (import.meta.server && !result && !ended.aborted)
          writeResult(setUp, this.#place, { isLeftToBrowser: true })
        return result
      },
    }
  }

  /**
   * The server's result for this call, if a load with this cause may use it in place of a request.
   */
  findInPayload(cause: RefreshCause): PayloadResult | undefined {
    const { setUp } = this
    if (import.meta.server) return undefined
    if (isHydrating(setUp)) return findHydrated(setUp, this.#place)
    const takesPrerendered = cause === 'initial' && this.isRead && !setUp.options.getCachedData
    return takesPrerendered ? findPrerendered(setUp, this.#place) : undefined
  }

  showFromPayload(found: PayloadResult): void {
    const { setUp, state, pager, request, key } = this
    const isHydrated = isHydrating(setUp)
    if (import.meta.dev && isHydrated) traceReady(this.toCall(), 'hydrated', found)
    if (found.error) {
      this.mirror?.reserve()
      return state.fail(withSummary(found.error))
    }
    // Nuxt hydrates a key that the app gave, and the app may have changed that data since.
    const rendered = state.result?.sources.at(-1)?.entry.rendered?.result
    // A set-up may go on to other params or another page, as it did on the server.
    const hasMoved =
      !!state.result && (state.result.request !== request || (!!pager && rendered !== found))
    const isShown = isHydrated && state.refs.status.value === 'success' && !hasMoved
    if (isShown && state.result?.sources.length) return
    const list = this.toCall()
    const call = pager
      ? toPageCall(list, resolveConfig(pager.convention, list), pager.target)
      : list
    const unshared = isShown ? { ...found, data: copy(found.data) } : found
    const sources = this.isRead ? [{ call, entry: storeResult(setUp, call, key, unshared) }] : []
    const data = isShown ? state.refs.data.value : copy(found.data)
    const result = { data, page: found.page, sources, request }
    state.show(result, false)
    this.#publish(result)
  }

  askGetCachedData(cause: RefreshCause): Result | undefined {
    const { setUp, state, pager } = this
    if (cause === 'refresh:hook') this.update()
    const { latest } = this.mirror ?? {}
    // A key leaves out header values, so what lies under it may answer another request.
    const isOtherRequest = latest && latest.request !== this.request
    if (isOtherRequest || (pager?.isInfinite && cause === 'watch' && state.result)) return undefined

    const data = setUp.options.getCachedData?.(this.key, setUp.nuxtApp, { cause })
    if (isNoData(data)) return undefined
    if (import.meta.dev) traceReady(this.toCall(), 'cached', { data })
    const known = latest ?? state.result ?? findPrerendered(setUp, this.#place)
    this.isDue = false
    return { data, page: known?.page, sources: [], request: this.request }
  }

  onSettled(result?: Result): void {
    const { setUp, state, mirror } = this
    const { data: payload } = setUp.nuxtApp.payload
    // Nuxt also leaves a result out of the payload by itself, in a component that never hydrates.
    const isSerialized =
      setUp.options.serialize !== false && (import.meta.client || !result || state.key in payload)
    if (mirror) Reflect.deleteProperty(payload, state.key)
    if (import.meta.server && isSerialized) {
      const { data, page } = result ?? {}
      const written = result ? { data, page } : { error: state.refs.error.value }
      writeResult(setUp, this.#place, written, result)
    }
    if (result && isSerialized) this.#publish(result)
  }

  onAssigned(value: unknown): void {
    if (!this.hasEnded) this.mirror?.assign(value)
  }

  /** Gives the documented key a new result, and brings a layout up to date with its page. */
  #publish(result: Result): void {
    const { mirror, state } = this
    if (!mirror || this.hasEnded || this.setUp.options.serialize === false) return
    const sentAt = result.sources.at(-1)?.entry.sentAt
    const age = (mirror.latest?.sentAt ?? NaN) - (sentAt ?? NaN)
    // On the server, a second copy of one reply would be written into the page in full.
    if (age > 0 || (import.meta.server && age === 0)) return
    mirror.latest = { request: result.request, page: result.page, sentAt, call: this }
    mirror.write(state.refs.data.value)
    // Only the first call to get a reply passes it to the equal ones. If each did, the work would
    // grow with the square of their number.
    if (import.meta.server || age === 0) return
    for (const other of mirror.calls)
      if (other !== this) other.#take(result, this).catch(console.error)
  }

  async #take(result: Result, from: LiveCall): Promise<void> {
    const { state, setUp } = this
    const source = result.sources.at(-1)
    const isBehind = (): boolean =>
      !state.isLoading &&
      !this.isDue &&
      this.mirror?.latest?.sentAt === source!.entry.sentAt &&
      this.request === from.request &&
      (this.entries.at(-1)?.sentAt ?? 0) < source!.entry.sentAt
    // A call that was never started just shows the key's data. A started one takes the result only
    // if it answers its own request.
    if (this.isStarted) {
      if (!source || !isBehind()) return
      // Only `useApiHeaders` can give two calls different global headers at one time.
      const globals = setUp.appHeaders ? await resolveGlobals(this.toCall()) : source.globals
      if (fingerprint(globals) !== fingerprint(source.globals) || !isBehind()) return
    }
    state.show({ ...result, data: copy(from.state.refs.data.value) }, false)
  }

  async redraw(entry?: CacheEntry): Promise<void> {
    const { setUp, state, request } = this
    const before = state.result
    if (entry && (this.pager || (this.entries.length && !hasBodies(this))))
      return this.refetch(true)
    const base = entry ? { sources: [{ call: this.toCall(), entry }], request } : before!
    const turn = ++this.#redraws
    try {
      const drawing = draw(setUp, base.sources)
      const result = { ...base, data: drawing instanceof Promise ? await drawing : drawing }
      if (turn !== this.#redraws || state.result !== before) return
      state.show(result)
      this.#publish(result)
    } catch (cause) {
      state.fail(toApiError(cause))
    }
  }
}
