import type { Issue } from '../../core/check.ts'
import type { ApiError } from '../../core/types/errors.ts'
import { traceIssues } from '../dev/trace.ts'
import { apiError } from '../errors.ts'
import type { Call } from '../pipeline/call.ts'
import { describeIssue, loadChecker } from './checker.ts'
import { type Decoded, hasItems, headOf, tapItems } from './decoded.ts'

const issuesOfFailures = /* @__PURE__ */ new WeakMap<Response, Issue[]>()

/** The body is left out, since an error reaches the page and `pick` may have kept that away. */
function departureError({ operation }: Call, status: number, issues: Issue[]): ApiError {
  const more = issues.length > 1 ? ` There are ${issues.length - 1} more in error.issues.` : ''
  const message =
    `The ${status} response of ${operation.id} departs from the document. ` +
    `${describeIssue(issues[0]!)}${more}`
  return Object.assign(apiError(message, { statusCode: 502 }), { issues })
}

/** Throws for a success that departs from the document, and for a stream at such an item. */
export async function refuseDepartures(
  call: Call,
  response: Decoded,
  json?: string,
): Promise<void> {
  const checker = await loadChecker(call.operation, headOf(call, response))

  function refuse(issues: Issue[]): void {
    if (!issues.length) return
    if (import.meta.dev) traceIssues(call, issues)
    if (response.ok) throw departureError(call, response.status, issues)
    // A failure keeps its own status and data, which retries and a renewal go by.
    issuesOfFailures.set(response, issues)
  }

  refuse([...checker.status, ...checker.body(json)])
  if (hasItems(call, response))
    response._data = tapItems(response._data, (item) => refuse(checker.body(item)))
}

/** Tells the error of a failed response where that departs from the document. */
export function addIssues(error: ApiError, response: Response): void {
  if (issuesOfFailures.has(response)) error.issues = issuesOfFailures.get(response)
}
