import { onScopeDispose, watch } from 'vue'
import { reloadInPlace } from '../composables/reload.ts'
import type { View } from '../composables/view.ts'
import { checkDuration, lifetimesOf } from './lifetimes.ts'
import { isOld, outdatedAt } from './staleness.ts'

/** Past this, `setTimeout` fires at once. */
const LONGEST_DELAY = 2 ** 31 - 1

function listen(target: EventTarget, type: string, listener: () => unknown): void {
  target.addEventListener(type, listener)
  onScopeDispose(() => target.removeEventListener(type, listener))
}

async function isStale(view: View): Promise<boolean> {
  const reply = view.state.outcome?.answers?.[0]?.reply
  const { sentAt = 0, receivedAt = view.hydrated?.at ?? 0 } = reply ?? {}
  if (isOld({ receivedAt }, lifetimesOf(view.setUp).staleTime)) return true
  return sentAt < (await outdatedAt(view.toCall()))
}

/** A read that was cleared, or never ran, is left alone. */
function isAtRest({ state }: View): boolean {
  return state.status.value === 'success' || state.status.value === 'error'
}

async function reloadIfStale(view: View): Promise<void> {
  if (!document.hidden && (await isStale(view)) && isAtRest(view)) await reloadInPlace(view)
}

/** Each wait starts when a run has ended, so runs never overlap. */
function poll(view: View): void {
  const { setUp, state } = view
  let timer: ReturnType<typeof setTimeout> | undefined
  let isOverdue = false

  function readInterval(): number | false | undefined {
    const { refetchInterval } = setUp.options
    if (!isAtRest(view) || !view.isEnabled) return false
    if (typeof refetchInterval !== 'function') return refetchInterval
    const interval = refetchInterval(state.data.value)
    if (interval !== false) checkDuration(setUp, 'refetchInterval', interval)
    return interval
  }

  function fire(): void {
    isOverdue = document.hidden
    if (!isOverdue) reloadInPlace(view)
  }

  function schedule([interval]: [number | false | undefined, unknown]): void {
    clearTimeout(timer)
    isOverdue = false
    if (interval && interval > 0) timer = setTimeout(fire, Math.min(interval, LONGEST_DELAY))
  }

  // Synchronous, or a run that ends within one tick would not be seen, and polling would stop.
  watch([readInterval, state.status], schedule, { immediate: true, flush: 'sync' })
  listen(document, 'visibilitychange', () => isOverdue && fire())
  onScopeDispose(() => clearTimeout(timer))
}

/** Follows `refetchOnFocus`, `refetchOnReconnect` and `refetchInterval` in the present scope. */
export function refetchWhenDue(view: View): void {
  const { refetchOnFocus, refetchOnReconnect, refetchInterval } = view.setUp.options
  const check = (): Promise<void> => reloadIfStale(view)
  if (refetchOnFocus) {
    listen(document, 'visibilitychange', check)
    listen(window, 'focus', check)
  }
  if (refetchOnReconnect) listen(window, 'online', check)
  if (refetchInterval) poll(view)
}
