import type { Issue } from '../../core/check.ts'
import { placeOf } from '../../devtools/entry.ts'
import type { Call } from '../request/call.ts'
import {
  type Checker,
  type Decoded,
  describeIssue,
  hasItems,
  loadChecker,
  tapItems,
} from '../request/checks.ts'
import { traceIssues } from './trace.ts'
import { warnOnce } from './warnings.ts'

const MAX_LINES = 10

const warned = /* @__PURE__ */ new Set<string>()

function warnAboutNew({ operation }: Call, status: number, issues: Issue[]): void {
  const { api, id, method, path } = operation
  const lines = issues.flatMap((issue) => {
    const place = [api.name, method, path, status, placeOf(issue)].join(' ')
    if (warned.has(place)) return []
    warned.add(place)
    return `  ${describeIssue(issue)}`
  })
  if (!lines.length) return
  const more =
    lines.length > MAX_LINES ? [`  See ${lines.length - MAX_LINES} more at /_openapi.`] : []
  const title = `The ${status} response of ${id} (${method} ${path}) departs from the document.`
  console.warn([`[openapi] ${title}`, ...lines.slice(0, MAX_LINES), ...more].join('\n'))
}

/** Checks a reply once its caller has it. This never throws, and nothing waits for it. */
export function warnAboutDepartures(call: Call, response: Decoded, json?: string): void {
  const { operation } = call
  const loading = new Promise((resolve) => setTimeout(resolve)).then(() =>
    loadChecker(call, response),
  )

  function later(find: (checker: Checker) => Issue[]): void {
    loading
      .then(find)
      .then((issues) => {
        traceIssues(call, issues)
        warnAboutNew(call, response.status, issues)
      })
      .catch((error) => warnOnce(`A response of ${operation.id} could not be checked. ${error}`))
  }

  later((checker) => [...checker.status, ...checker.body(json)])
  if (hasItems(call, response))
    response._data = tapItems(response._data, (item) => later((checker) => checker.body(item)))
}
