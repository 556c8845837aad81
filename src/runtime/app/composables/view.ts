import { toValue } from 'vue'
import type { RequestParts, Values } from '../../core/operation.ts'
import { linkOf, usesCache, withCache } from '../cache/link.ts'
import { fingerprint } from '../fingerprint.ts'
import { Pager } from '../pagination/pager.ts'
import { resolveParts } from '../params.ts'
import { type Call, isWrite, type Reuse } from '../pipeline/call.ts'
import { anySignal } from '../pipeline/deadline.ts'
import type { RunOptions } from '../types/options.ts'
import { buildKey, needsOwner } from './keys.ts'
import { type Loader, loadWhole, toOutcome } from './load.ts'
import type { Outcome } from './outcome.ts'
import { claimOwner, countOnPage } from './owners.ts'
import type { Rendered } from './page-record.ts'
import { findReady } from './ready.ts'
import { recordOutcome } from './rendered.ts'
import { reuseOnRerun, reuseOnSetUp } from './reuse.ts'
import type { SetUp } from './set-up.ts'
import { passOn } from './siblings.ts'
import { type Slot, slotOf } from './slots.ts'
import { State } from './state.ts'

interface Run {
  /** Aborted when the view moves on. Until then the view holds the reply for others to share. */
  controller: AbortController
  target: string
  /** Absent once it has ended. */
  done?: Promise<void>
}

/** One call of a composable: its present request, and the state that shows the answer to it. */
export class View {
  readonly setUp: SetUp
  readonly state: State
  readonly pager?: Pager
  readonly isRead: boolean
  /** Sets apart calls of one key that the global rules treat differently. */
  readonly variant: string
  /** Its place among the page's calls of one key. */
  readonly ordinal: number
  key: string
  slot: Slot
  /** Changes when the params or the base URL do. */
  request: string
  /** The `request` that its data answers. They differ while it loads for new params. */
  answered?: string
  /** Whether it has been asked to load. Until then nothing reloads it. */
  isStarted: boolean
  /** What it was hydrated with, until it loads again. */
  hydrated?: Rendered
  parts: RequestParts
  readonly #owner?: string
  #run?: Run
  isDisposed = false

  constructor(setUp: SetUp) {
    const { nuxtApp, operation, params, options } = setUp
    this.setUp = setUp
    this.state = new State(options)
    this.pager = options.paginated ? new Pager(this) : undefined
    this.isRead = !isWrite(setUp)
    this.isStarted = options.immediate !== false
    this.variant = String(options.skipGlobalCallbacks || '')
    this.parts = resolveParts(operation, params, options)
    this.request = this.describeRequest(this.parts)
    if (needsOwner(setUp, this.parts))
      this.#owner = claimOwner(setUp, buildKey(setUp, this.parts, undefined, '~'))
    this.key = this.#buildKey()
    this.ordinal = countOnPage(nuxtApp, this.key + this.variant)
    this.slot = slotOf(nuxtApp, this.key)
    this.slot.join(this)
  }

  get isEnabled(): boolean {
    return toValue(this.setUp.options.enabled) !== false
  }

  get isLoading(): boolean {
    return !!this.#run?.done
  }

  get #target(): string {
    return this.key + this.request
  }

  describeRequest(parts: RequestParts): string {
    // The server watches nothing, and this shows in its rate.
    if (import.meta.server && !this.pager) return ''
    return fingerprint([parts, toValue(this.setUp.options.baseURL)])
  }

  #buildKey(): string {
    const { setUp, pager } = this
    return toValue(setUp.givenKey) || buildKey(setUp, this.parts, pager?.identity(), this.#owner)
  }

  /** The other views of its key. */
  siblings(): View[] {
    return [...this.slot.views].filter((view) => view !== this)
  }

  /** Whether the two would send the same request, given the same global headers. */
  isLike(other: View): boolean {
    return this.request === other.request && this.variant === other.variant
  }

  /** Takes the present values of the params. Returns whether that moved it to another key. */
  update(overrides?: Values): boolean {
    const { nuxtApp, operation, params, options } = this.setUp
    this.parts = resolveParts(operation, params, options, overrides)
    const request = this.describeRequest(this.parts)
    if (request !== this.request) this.pager?.restart()
    this.request = request

    const key = this.#buildKey()
    if (key === this.key || this.isDisposed) return false
    this.slot.leave(this)
    this.key = key
    this.slot = slotOf(nuxtApp, key)
    this.slot.join(this)
    return true
  }

  /** Shows an outcome that needs no request, if there is one. */
  showReady(cause: Required<RunOptions>['cause']): boolean {
    const ready = findReady(this, cause)
    if (!ready) return false
    this.#endRun()
    this.#show(ready)
    return true
  }

  /** Gives a view that shows nothing yet its answer. It may share a request of the page. */
  async loadFirst(): Promise<void> {
    if (this.isEnabled) await this.#start({}, reuseOnSetUp(this), true)
    await this.settled()
  }

  /** Gets the answer to its present request anew. Resolves when it has no run under way. */
  async load(runOptions: RunOptions, mayBeCached = runOptions.cause === 'initial'): Promise<void> {
    const { cause = 'refresh:manual', dedupe = this.setUp.options.dedupe } = runOptions
    if (!this.isEnabled) return
    this.isStarted = true
    const defers = dedupe === 'defer' && this.isLoading && this.#run!.target === this.#target
    if (!defers && !this.showReady(cause))
      await this.#start(runOptions, reuseOnRerun(this), mayBeCached)
    await this.settled()
  }

  /** Loads with the present values of the params, if it has loaded before. */
  async reload(): Promise<void> {
    if (!this.isStarted) return
    this.update()
    await this.load({ cause: 'refresh:hook' })
  }

  #start({ signal, timeout }: RunOptions, reuse: Reuse, mayBeCached: boolean): Promise<void> {
    this.#endRun()
    this.hydrated = undefined
    const run: Run = (this.#run = { controller: new AbortController(), target: this.#target })
    const { nuxtApp, options } = this.setUp
    // A write that is under way is not cancelled by the next one, or by leaving the page.
    const isCancellable = this.isRead || options.dedupe === 'cancel'
    const call = this.toCall()
    call.timeout = timeout
    call.signal = isCancellable ? anySignal(run.controller.signal, signal) : signal
    if (usesCache(options))
      call.reuse = withCache(({ reuseFor }) => reuseFor(this, reuse, mayBeCached))
    else if (this.isRead) call.reuse = reuse

    const loader = this.pager?.loader() ?? ((call: Call) => loadWhole(this.setUp, call))
    const loadAndEdit: Loader = async (call) => {
      const outcome = await loader(call)
      return linkOf(nuxtApp).receive?.(this, outcome) ?? outcome
    }
    run.done = toOutcome(call, loadAndEdit).then((outcome) => {
      run.done = undefined
      if (this.#run === run) this.#show(outcome)
      if (this.isDisposed) run.controller.abort()
    })
    if (!this.isDisposed) this.slot.reserve()
    this.state.setStatus('pending')
    return run.done
  }

  /** The call that it would make now. */
  toCall(): Call {
    const { nuxtApp, operation, options, appHeaders } = this.setUp
    const observers = options.observers && (() => options.observers!)
    return { nuxtApp, operation, options, appHeaders, observers, parts: this.parts }
  }

  #show(outcome: Outcome): void {
    const { state, pager } = this
    if (import.meta.server) recordOutcome(this, outcome)
    if (outcome.idle) return state.setStatus('idle')
    if (outcome.error) {
      // After a failed move the page count still holds, and so do the rows of an infinite list.
      if (!pager?.hasMoved) state.page.value = undefined
      if (!pager?.hasMoved || !pager.isInfinite) state.dropData()
      return state.fail(outcome.error)
    }
    state.succeed(outcome)
    this.answered = this.request
    if (this.isDisposed) return
    this.slot.publish(this, outcome)
    if (import.meta.client) passOn(this, outcome)
  }

  async settled(): Promise<void> {
    while (this.#run?.done) await this.#run.done
  }

  #endRun(): void {
    this.#run?.controller.abort()
    this.#run = undefined
  }

  cancel(): void {
    if (!this.isLoading) return
    this.#endRun()
    this.state.setStatus('idle')
  }

  reset(): void {
    this.#endRun()
    this.hydrated = undefined
    this.state.reset()
  }

  /** Drops what it shows, which was someone else's or is out of date, and asks the API. */
  startOver(): void {
    this.reset()
    this.pager?.restart()
    this.update()
    if (this.isStarted) this.loadFirst()
  }

  dispose(): void {
    this.isDisposed = true
    this.slot.leave(this)
    if (this.isRead) this.cancel()
    this.#run?.controller.abort()
  }
}
