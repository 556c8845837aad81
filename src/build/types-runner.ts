import { Worker } from 'node:worker_threads'
import { extname } from 'pathe'
import type { Api } from '../spec/model.ts'

export interface TypesRequest {
  id: number
  api: Api
  name: string
}

export interface TypesReply {
  id: number
  text: string
}

/** Generates types in a worker, beside Nuxt's own work and away from the app's TypeScript. */
export class TypesRunner {
  private worker?: Worker
  private readonly waiting = new Map<number, PromiseWithResolvers<string>>()
  private count = 0
  private readonly background: boolean

  /**
   * `background` lets other work go first, for when nothing waits for the types until it is done.
   */
  constructor(background = false) {
    this.background = background
  }

  /** Starts the worker ahead of `run`, since loading hey-api takes a while. */
  warmUp(): Worker {
    if (this.worker) return this.worker
    const script = new URL(`./types-worker${extname(import.meta.url)}`, import.meta.url)
    const worker = new Worker(script, { execArgv: [], workerData: this.background })
    this.worker = worker
    worker.on('message', ({ id, text }: TypesReply) => {
      this.waiting.get(id)?.resolve(text)
      this.waiting.delete(id)
      if (!this.waiting.size) worker.unref()
    })
    worker.on('error', (error) => {
      // With nobody waiting, the next `run` starts a worker that meets the same error.
      this.worker = undefined
      for (const { reject } of this.waiting.values()) reject(error)
      this.waiting.clear()
    })
    worker.unref()
    return worker
  }

  run(api: Api, name: string): Promise<string> {
    const worker = this.warmUp()
    this.count += 1
    const id = this.count
    this.waiting.set(id, Promise.withResolvers())
    worker.ref()
    worker.postMessage({ id, api, name } satisfies TypesRequest)
    return this.waiting.get(id)!.promise
  }

  async close(): Promise<void> {
    await this.worker?.terminate()
    this.worker = undefined
  }
}
