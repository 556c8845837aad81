export interface Deadline {
  start: () => void
  /** Gives a running deadline its full time again. */
  extend: () => void
  stop: () => void
}

export function createDeadline(milliseconds: number, onMissed: () => void): Deadline {
  let timer: ReturnType<typeof setTimeout> | undefined

  function stop(): void {
    clearTimeout(timer)
    timer = undefined
  }

  function start(): void {
    stop()
    timer = setTimeout(onMissed, milliseconds)
  }

  function extend(): void {
    if (timer) start()
  }

  return { start, extend, stop }
}
