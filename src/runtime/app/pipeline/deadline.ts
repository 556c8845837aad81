import { toValue } from 'vue'
import { toList } from '../../core/values.ts'
import { apiError } from '../errors.ts'
import type { Call } from './call.ts'

/** `AbortSignal.any` is costly enough to show in server rendering, so a lone signal is kept. */
export function anySignal(...given: (AbortSignal | null | undefined)[]): AbortSignal {
  const signals = toList(given)
  return signals.length === 1 ? signals[0]! : AbortSignal.any(signals)
}

export function timeoutOf(call: Call): number | undefined {
  return call.timeout ?? toValue(call.options.timeout)
}

/** Gives up on `run` when the call is cancelled or times out, even if `run` ignores its signal. */
export function withDeadline<T>(
  call: Call,
  cancel: AbortSignal,
  run: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const timeout = timeoutOf(call)
  const clock = timeout ? new AbortController() : undefined
  const signal = anySignal(cancel, clock?.signal)
  const timeOut = (): void =>
    clock!.abort(
      apiError(`${call.operation.id} timed out after ${timeout} ms.`, { statusCode: 504 }),
    )
  const timer = clock && setTimeout(timeOut, timeout)

  let giveUp: () => void
  return new Promise<T>((resolve, reject) => {
    giveUp = () => reject(signal.reason)
    signal.throwIfAborted()
    signal.addEventListener('abort', giveUp)
    run(signal).then(resolve, reject)
  }).finally(() => {
    signal.removeEventListener('abort', giveUp)
    clearTimeout(timer)
  })
}
