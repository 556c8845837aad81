import { onScopeDispose, watch } from 'vue'
import { cacheOf } from '../cache/cache.ts'
import { checkDuration } from '../cache/run.ts'
import type { LiveCall } from './live-call.ts'

/** Past this, `setTimeout` fires at once. */
const LONGEST_DELAY = 2 ** 31 - 1

function listen(target: EventTarget, type: string, listener: () => unknown): void {
  target.addEventListener(type, listener)
  onScopeDispose(() => target.removeEventListener(type, listener))
}

/** A read that was cleared, or never ran, is left alone. */
function isAtRest({ state }: LiveCall): boolean {
  return /success|error/.test(state.refs.status.value)
}

function refetchIfStale(call: LiveCall): void {
  const { nuxtApp, options } = call.setUp
  const [entry] = call.entries
  const isStale = !entry || cacheOf(nuxtApp).store.isStale(entry, options.staleTime ?? 0)
  if (!document.hidden && isStale && isAtRest(call)) call.refetch(true)
}

/** Each wait starts when a run has ended, so runs never overlap. */
function poll(call: LiveCall): void {
  const { setUp } = call
  const { data, status } = call.state.refs
  let timer: ReturnType<typeof setTimeout> | undefined
  let isOverdue = false

  function readInterval(): number | false | undefined {
    const { refetchInterval } = setUp.options
    if (!isAtRest(call) || !call.isEnabled) return false
    if (typeof refetchInterval !== 'function') return refetchInterval
    const interval = refetchInterval(data.value)
    if (interval !== false) checkDuration(setUp, 'refetchInterval', interval)
    return interval
  }

  function fire(): void {
    isOverdue = document.hidden
    if (!isOverdue) call.refetch(true)
  }

  function schedule([interval]: [number | false | undefined, unknown]): void {
    clearTimeout(timer)
    isOverdue = false
    if (interval && interval > 0) timer = setTimeout(fire, Math.min(interval, LONGEST_DELAY))
  }

  // Synchronous, or a run that ends within one tick would not be seen, and polling would stop.
  watch([readInterval, status], schedule, { immediate: true, flush: 'sync' })
  listen(document, 'visibilitychange', () => isOverdue && fire())
  onScopeDispose(() => clearTimeout(timer))
}

/** Follows `refetchOnFocus`, `refetchOnReconnect` and `refetchInterval` in the present scope. */
export function refetchWhenDue(call: LiveCall): void {
  const { refetchOnFocus, refetchOnReconnect, refetchInterval } = call.setUp.options
  const check = (): void => refetchIfStale(call)
  if (refetchOnFocus) {
    listen(document, 'visibilitychange', check)
    listen(window, 'focus', check)
  }
  if (refetchOnReconnect) listen(window, 'online', check)
  if (refetchInterval) poll(call)
}
