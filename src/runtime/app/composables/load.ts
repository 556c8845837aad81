import { toApiError } from '../errors.ts'
import type { Answer, Call } from '../pipeline/call.ts'
import { runRequest } from '../pipeline/request.ts'
import type { Outcome } from './outcome.ts'
import { toRawResponse } from './raw.ts'
import type { SetUp } from './set-up.ts'

export type Loader = (call: Call) => Promise<Outcome>

/** What `data` shows for an answer. */
export function present({ raw, operation }: SetUp, { reply, data }: Answer): unknown {
  return raw ? toRawResponse(operation, reply.response, data) : data
}

/** Loads the one reply of a call that is not paginated. */
export async function loadWhole(setUp: SetUp, call: Call): Promise<Outcome> {
  const answer = await runRequest(call)
  if (answer.reply.rendered) return answer.reply.data as Outcome
  if (import.meta.server && answer.data instanceof Blob) {
    // The payload cannot hold it. The browser can repeat a read, but not a write.
    if (call.reuse) return { idle: true }
    answer.data = null
  }
  return { result: present(setUp, answer), answers: [answer] }
}

async function withMiddleware(call: Call, loader: Loader): Promise<Outcome> {
  const { middleware } = call.options
  if (!middleware) return loader(call)
  let outcome: Outcome = {}
  const innermost = async (): Promise<unknown> => (outcome = await loader(call)).result
  const context = { signal: call.signal ?? new AbortController().signal }
  const outermost = middleware.reduceRight<() => Promise<unknown>>(
    (next, step) => () => step(next, context),
    innermost,
  )
  const result = await outermost()
  return { ...outcome, result }
}

/** Runs a loader to its end. A failure is an outcome too. */
export async function toOutcome(call: Call, loader: Loader): Promise<Outcome> {
  try {
    return await withMiddleware(call, loader)
  } catch (cause) {
    const isCancelled = Object(cause).name === 'AbortError' || cause === call.signal?.reason
    return isCancelled ? { idle: true } : { error: toApiError(cause) }
  }
}
