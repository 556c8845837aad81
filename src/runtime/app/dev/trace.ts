import type { Issue } from '../../core/check.ts'
import { isJson } from '../../core/media.ts'
import type { BuiltRequest } from '../../core/request.ts'
import type { ApiError } from '../../core/types/errors.ts'
import { randomId } from '../../devtools/bridge.ts'
import { type Entry, MAX_BODY_BYTES, placeOf } from '../../devtools/entry.ts'
import type { Call, Reply } from '../request/call.ts'
import { type Decoded, hasItems, tapItems } from '../request/checks.ts'
import type { ApiCallbackRule } from '../types/callbacks.ts'
import { publish } from './publish.ts'
import type { Trace } from './to-entry.ts'

// Notes what happens to each call, for the DevTools page. Everything here is called under
// `import.meta.dev`, and leaves the slow work to `publish`.

const STAGES = ['onRequest', 'onSuccess', 'onError', 'onFinish'] as const
const MAX_ISSUES = 100

const traces = /* @__PURE__ */ new WeakMap<Call, Trace>()

/** By a call's `context`: the id that the form has chosen for its entry, until that is taken. */
export const traceIds: WeakMap<object, string> = /* @__PURE__ */ new WeakMap()

export function isTraced(context: object): boolean {
  return !traceIds.has(context)
}

function open(call: Call, id = randomId()): Trace {
  const { api, id: operationId, method, path } = call.operation
  const entry: Trace['entry'] = {
    id,
    version: 0,
    api: api.name,
    operationId,
    method,
    path,
    side: import.meta.server ? 'server' : 'browser',
    source: 'sent',
    state: 'pending',
    startedAt: Date.now(),
    attempts: 0,
    rules: [],
    issues: [],
  }
  return { call, entry }
}

function update(call: Call, change: (trace: Trace) => unknown): void {
  const trace = traces.get(call)
  if (!trace) return
  change(trace)
  publish(trace)
}

export function traceStart(call: Call): void {
  const { context = {} } = call
  traces.set(call, open(call, traceIds.get(context)))
  traceIds.delete(context)
  publish(traces.get(call)!)
}

export function traceSent(call: Call, url: string, init: BuiltRequest['init']): void {
  update(call, (trace) => (trace.sent = { url, init }))
}

export function traceCached(call: Call): void {
  update(call, ({ entry }) => (entry.source = 'cached'))
}

function addItem({ entry, received }: Trace, json: string): void {
  entry.size = (entry.size ?? 0) + new Blob([json]).size
  if (received!.items!.length > MAX_BODY_BYTES) received!.isCut = true
  else received!.items += `${json}\n`
}

/** Notes the status and headers before the body is read, which may fail. */
export function traceHead(call: Call, response: Response): void {
  const { headers, status } = response
  const received: Trace['received'] = { headers }
  const isWholeJson = isJson(headers.get('content-type') ?? '') && !call.operation.stream
  if (isWholeJson && call.options.responseType !== 'stream') {
    const keep = (text: string): void => update(call, () => (received.text = text))
    // The call itself reports a body that breaks off.
    response
      .clone()
      .text()
      .then(keep, () => {})
  }
  update(call, (trace) => {
    trace.received = received
    Object.assign(trace.entry, { status, attempts: trace.entry.attempts + 1, issues: [] })
  })
}

export function traceBody(call: Call, response: Decoded, json?: string): void {
  const { _data: data } = response
  const items = hasItems(call, response) ? '' : undefined
  const bytes = data instanceof Blob ? data.size : undefined
  update(call, ({ received }) => Object.assign(received!, { json, items, bytes }))
  if (items !== undefined)
    response._data = tapItems(data, (item) => update(call, (trace) => addItem(trace, item)))
}

/** Keeps one departure for each place, since a list or a stream repeats its own. */
export function traceIssues(call: Call, issues: Issue[]): void {
  if (!issues.length) return
  update(call, ({ entry }) => {
    const byPlace = new Map<string, Issue>()
    for (const issue of [...entry.issues, ...issues]) {
      const place = `${placeOf(issue)} ${issue.message}`
      if (!byPlace.has(place)) byPlace.set(place, issue)
    }
    entry.issues = [...byPlace.values()].slice(0, MAX_ISSUES)
  })
}

/** For a call that got its data without a response of its own. */
function receivedOf(data: unknown, headers = new Headers()): Trace['received'] {
  if (data instanceof Blob) return { headers, bytes: data.size }
  try {
    return { headers, json: JSON.stringify(data ?? null) }
  } catch {
    // A `transform` can make what JSON cannot hold. The log then says that it has no body.
    return { headers }
  }
}

/** `failure` is what the call threw, if it did. */
export function traceEnd(call: Call, reply?: Reply, failure?: [unknown, AbortSignal]): void {
  update(call, (trace) => {
    const { entry, sent } = trace
    const [cause, cancel] = failure ?? []
    const isCancelled = cancel?.aborted && cancel.reason?.name !== 'TimeoutError'
    entry.duration = Date.now() - entry.startedAt
    entry.status ??= reply?.response.status
    entry.state = isCancelled ? 'cancelled' : failure ? 'failed' : 'done'
    if (entry.state === 'failed') entry.error = String(Object(cause).message ?? cause)
    if (reply && !sent && entry.source === 'sent') entry.source = 'shared'
    if (reply && !sent) trace.received = receivedOf(reply.data, reply.response.headers)
  })
}

/** For a composable that shows a result with no run of the pipeline. */
export function traceReady(
  call: Call,
  source: Entry['source'],
  { data, error }: { data?: unknown; error?: ApiError },
): void {
  const trace = open(call)
  const state = error ? 'failed' : 'done'
  Object.assign(trace.entry, { source, state, status: error?.status, error: error?.message })
  trace.received = receivedOf(error ? error.data : data)
  publish(trace)
}

function nameRule({ apis, methods, patterns }: ApiCallbackRule, index: number): string {
  const filters = [apis, methods, patterns].flat().filter(Boolean)
  return `Rule ${index + 1}: ${filters.join(' ') || 'every request'}`
}

/** A global rule that notes each of its callbacks as that runs. */
export function traceRule(call: Call, rule: ApiCallbackRule, index: number): ApiCallbackRule {
  const ran = { name: nameRule(rule, index), stages: [] as string[] }
  const callbacks = STAGES.filter((stage) => rule[stage]).map((stage) => [
    stage,
    (...args: unknown[]): unknown => {
      ran.stages.push(stage)
      update(call, ({ entry }) => entry.rules.includes(ran) || entry.rules.push(ran))
      return (rule[stage] as (...args: unknown[]) => unknown)(...args)
    },
  ])
  return Object.fromEntries(callbacks)
}
