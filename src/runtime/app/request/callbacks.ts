import { mergeHeaders } from '../../core/headers.ts'
import type { RequestParts } from '../../core/operation.ts'
import { toList, type Values } from '../../core/values.ts'
import { warnAboutUnmatchedPatterns } from '../dev/globs.ts'
import { traceRule } from '../dev/trace.ts'
import { apiError } from '../errors.ts'
import { fingerprint } from '../fingerprint.ts'
import { loadGlobs, matchGlob } from '../glob.ts'
import type {
  ApiCallbackRule,
  ApiCallbacks,
  ApiContext,
  ApiRequestChanges,
  ApiRequestInfo,
  CallbackStage,
} from '../types/callbacks.ts'
import { type Call, describe, inContext, unwrap } from './call.ts'

type Callback = (...args: unknown[]) => unknown
type Invoke = (callback: Callback) => Promise<unknown>

/** The global rules of one request. They run once, however many calls share it. */
export interface Rules {
  list: ApiCallbacks[]
  /** For each stage that has begun, whether the rules let local callbacks run. */
  verdicts: { [Stage in CallbackStage]?: Promise<boolean> }
  /**
   * Settles when the `onRequest` stage has. A call that ends before that stage runs no `onFinish`.
   */
  announced?: Promise<void>
}

/**
 * Marks the headers and query that `onRequest` receives. Spread and rest copy the mark, so a result
 * that has it replaces the old values, and one without it is merged in.
 */
const COMPLETE = Symbol('complete')

function applies(
  { apis, methods, patterns }: ApiCallbackRule,
  { api, method, url }: ApiRequestInfo,
  routes?: string,
): boolean {
  if (apis && !toList(apis).includes(api)) return false
  if (methods && !toList(methods).some((name) => name.toUpperCase() === method)) return false
  if (!patterns) return true
  return toList(patterns).some((pattern) => {
    const isMatch = matchGlob(url, pattern)
    if (isMatch === undefined)
      throw apiError(`Nothing was sent, since "${pattern}" could not be read. Reload the page.`)
    // With server routes, users see `/api/pet/1` in the network panel and write that.
    return isMatch || (pattern.startsWith(`${routes}/`) && matchGlob(routes + url, pattern))
  })
}

/** Resolves to whether none of them returned `false`. */
async function runEach(
  sources: ApiCallbacks[],
  stage: CallbackStage,
  invoke: Invoke,
): Promise<boolean> {
  let proceed = true
  for (const source of sources) {
    const callback = source[stage] as Callback | undefined
    if (callback && (await invoke(callback)) === false) proceed = false
  }
  return proceed
}

function refuseOfetchForm(): never {
  throw new TypeError(
    'onRequest has no `options`. Return changes: onRequest: () => ({ headers: { name: value } })',
  )
}

/** Runs one `onRequest`, and applies to `parts` what it returns or edits. */
async function applyOnRequest(
  call: Call,
  callback: Callback,
  info: ApiRequestInfo,
  parts: RequestParts,
): Promise<unknown> {
  const given = {
    ...info,
    headers: { ...parts.headers, [COMPLETE]: true },
    query: { ...parts.query, [COMPLETE]: true },
    body: parts.body,
  }
  Object.defineProperties(given, {
    params: { value: given.query },
    options: { get: refuseOfetchForm },
  })
  const result = await inContext(call, () => callback(given))

  const { headers, params, query = params, body = given.body } = Object(result) as ApiRequestChanges
  const kept = (old: Values, changes: unknown): Values => (COMPLETE in Object(changes) ? {} : old)
  parts.headers = mergeHeaders(kept(given.headers, headers), unwrap(headers))
  parts.query = unwrap({ ...kept(given.query, query), ...query }) as Values
  parts.body = unwrap(body)
  return result
}

/** The callbacks of one call, in three tiers: global rules, its options, and its observers. */
export class Callbacks {
  readonly context: ApiContext
  /** A call that joins another's request is given the rules of that one. */
  rules: Rules = { list: [], verdicts: {} }
  readonly #call: Call

  constructor(call: Call) {
    this.#call = call
    this.context = describe(call)
  }

  async findRules(): Promise<void> {
    const call = this.#call
    const getRules = call.nuxtApp.$getGlobalApiCallbacks as (() => ApiCallbackRule[]) | undefined
    if (!getRules) return
    const rules = toList(await inContext(call, getRules))
    const patterns = rules.flatMap((rule) => toList(rule.patterns))
    if (import.meta.dev) warnAboutUnmatchedPatterns(patterns)
    await loadGlobs(patterns)
    this.rules.list = rules.flatMap((rule, index) => {
      if (!applies(rule, this.context, call.operation.api.routes)) return []
      return import.meta.dev ? traceRule(call, rule, index) : rule
    })
  }

  /** Lets `onRequest` change `parts`, and resolves to whether the call's own one did. */
  async announce(parts: RequestParts): Promise<boolean> {
    let isCustomised = false
    const invoke: Invoke = (callback) => applyOnRequest(this.#call, callback, this.context, parts)
    this.rules.announced = this.#runStage('onRequest', invoke, async (callback) => {
      const before = this.#call.isShareable && fingerprint(parts)
      await invoke(callback)
      if (before && before !== fingerprint(parts)) isCustomised = true
    })
    await this.rules.announced
    return isCustomised
  }

  /** The later stages cannot change the result, so a throw in one is only logged. */
  notify(stage: CallbackStage, ...args: unknown[]): Promise<void> {
    return this.#runStage(stage, (callback) =>
      inContext(this.#call, () => callback(...args)).catch((error) =>
        console.error(`[openapi] ${stage} of ${this.context.operationId} threw:`, error),
      ),
    )
  }

  async finish(end: Values): Promise<void> {
    if (!this.rules.announced) return
    await this.notify('onFinish', { ...this.context, success: false, aborted: false, ...end })
  }

  async #runStage(stage: CallbackStage, invoke: Invoke, invokeOwn: Invoke = invoke): Promise<void> {
    const { options } = this.#call
    const { list, verdicts } = this.rules
    const observers = [...(this.#call.observers?.() ?? [])]
    // Most stages have no callback, and every `await` below slows server rendering.
    if (![...list, options, ...observers].some((source) => source[stage])) return

    const skip = options.skipGlobalCallbacks
    const skipsRules = skip === true || (skip && skip.includes(stage))
    const proceed = skipsRules || (await (verdicts[stage] ??= runEach(list, stage, invoke)))
    if (proceed) await runEach([options], stage, invokeOwn)
    await runEach(observers, stage, invokeOwn)
  }
}
