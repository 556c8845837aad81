import * as settings from '#build/openapi-settings.mjs'
import { type Ref, ref, shallowRef, unref } from 'vue'
import type { ApiError } from '../../core/types/errors.ts'
import type { Page } from '../pagination/types.ts'
import type { AnyOptions } from '../types/options.ts'
import type { Outcome } from './outcome.ts'

type Status = 'idle' | 'pending' | 'success' | 'error'

/** The refs that a composable returns. They start as the app's Nuxt starts its own. */
export class State {
  readonly data: Ref<unknown>
  readonly error: Ref<ApiError | undefined> = shallowRef(settings.noError)
  readonly status: Ref<Status> = shallowRef('idle')
  readonly pending: Ref<boolean> = shallowRef(settings.pendingWhenIdle)
  readonly page: Ref<Page | undefined> = shallowRef()
  /** The success that is on show. */
  outcome?: Outcome
  /** True while we write to `data`, which tells our writes from the user's. */
  isWriting = false
  readonly #options: AnyOptions

  constructor(options: AnyOptions) {
    this.#options = options
    const isDeep = options.deep ?? settings.deep
    const initial = options.default ? options.default() : settings.noData
    this.data = isDeep ? ref(initial) : shallowRef(initial)
  }

  setStatus(status: Status): void {
    this.status.value = status
    this.pending.value = status === 'pending'
  }

  setData(value: unknown): void {
    this.isWriting = true
    this.data.value = value
    this.isWriting = false
  }

  /** Shows a result and leaves the status, for one that stands in while the answer loads. */
  preview(outcome: Outcome): void {
    this.outcome = outcome
    this.page.value = outcome.page
    this.setData(outcome.result)
  }

  succeed(outcome: Outcome): void {
    this.preview(outcome)
    this.error.value = settings.noError
    this.setStatus('success')
  }

  fail(error: ApiError): void {
    this.error.value = error
    this.setStatus('error')
  }

  dropData(): void {
    this.outcome = undefined
    this.setData(this.#options.default ? unref(this.#options.default()) : settings.noData)
  }

  reset(): void {
    this.page.value = undefined
    this.dropData()
    this.error.value = settings.noError
    this.setStatus('idle')
  }
}
