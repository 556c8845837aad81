import type { Issue } from '../../core/check.ts'
import type { ReplyHead } from '../../core/departures.ts'
import type { Operation } from '../../core/operation.ts'
import { fetchReplyPlan } from '../dev/channel.ts'

export interface Checker {
  status: Issue[]
  body: (json: string | undefined) => Issue[]
}

/** Loads one operation's schemas: in dev from the dev server, and otherwise from their chunk. */
export async function loadChecker(operation: Operation, head: ReplyHead): Promise<Checker> {
  const [{ checkBody, checkStatus }, plan] = await Promise.all([
    import('../../core/departures.ts'),
    import.meta.dev ? fetchReplyPlan(operation) : operation.replies!().then((all) => all.default),
  ])
  return {
    status: checkStatus(plan, head.status),
    body: (json) => (json === undefined ? [] : checkBody(plan, head, json)),
  }
}

export function describeIssue({ path, message }: Issue): string {
  return path ? `${path}: ${message}` : message
}
