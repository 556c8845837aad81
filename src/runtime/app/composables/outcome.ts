import type { ApiError } from '../../core/types/errors.ts'
import { copy } from '../copy.ts'
import type { Page } from '../pagination/types.ts'
import type { Answer } from '../pipeline/call.ts'

/** How one run of a composable ended. */
export interface Outcome {
  /** What `data` shows. */
  result?: unknown
  error?: ApiError
  page?: Page
  /** It was cancelled, or on the server it got a Blob, which only the browser can hold. */
  idle?: boolean
  /** What the result was made from: one answer, or one for each page of an infinite list. */
  answers?: Answer[]
}

/** The same outcome for another reader, who may edit it. */
export function lend(outcome: Outcome): Outcome {
  return { ...outcome, result: copy(outcome.result) }
}

/** When the request behind an outcome was sent. One from the payload counts as the oldest. */
export function sentAt(outcome?: Outcome): number {
  return outcome?.answers?.at(-1)?.reply.sentAt ?? 0
}
