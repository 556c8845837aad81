import { type ChildProcess, fork } from 'node:child_process'
import { once } from 'node:events'
import type { Answer } from './child.ts'
import type { Outcome } from './results.ts'

/** An imported module is never freed, so a process that has grown this far is replaced. */
const MAX_HEAP_BYTES = 2 * 1024 ** 3

/** Checks documents in a long-lived process, so that a crash or a hang costs only its document. */
export class Checker {
  private child: ChildProcess | undefined
  private readonly scratch: string
  private readonly timeoutSeconds: number

  constructor(scratch: string, timeoutSeconds: number) {
    this.scratch = scratch
    this.timeoutSeconds = timeoutSeconds
  }

  async check(files: string[]): Promise<Outcome[]> {
    const answer = await this.ask(files)
    if (typeof answer !== 'string') {
      if (answer.heapBytes > MAX_HEAP_BYTES) await this.stop()
      return answer.outcomes
    }
    await this.stop()
    if (files.length === 1) return [{ result: 'failed', message: answer }]
    // Any document of the batch may be the cause.
    const outcomes: Outcome[] = []
    for (const file of files) outcomes.push(...(await this.check([file])))
    return outcomes
  }

  /** Ends the process. A check that is under way is dropped, not counted as a failure. */
  async stop(): Promise<void> {
    const { child } = this
    this.child = undefined
    if (child?.removeAllListeners().kill('SIGKILL')) await once(child, 'exit')
  }

  /** The process's answer, or why there is none. */
  private ask(files: string[]): Promise<Answer | string> {
    const child = (this.child ??= fork(new URL('./child.ts', import.meta.url), [this.scratch]))
    return new Promise((resolve) => {
      const settle = (answer: Answer | string): void => {
        clearTimeout(timer)
        child.off('message', settle).off('exit', onExit)
        resolve(answer)
      }
      const onExit = (code: number | null, signal: string | null): void =>
        settle(`The process ended with ${signal ?? code}.`)
      const late = `No result in ${this.timeoutSeconds} s. Raise --timeout if the machine is busy.`
      const timer = setTimeout(settle, this.timeoutSeconds * 1000, late)
      child.on('message', settle).on('exit', onExit).send(files)
    })
  }
}
