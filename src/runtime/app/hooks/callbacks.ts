import { mergeHeaders } from '../../core/headers.ts'
import type { RequestParts, Values } from '../../core/operation.ts'
import { fingerprint } from '../fingerprint.ts'
import { unwrap } from '../params.ts'
import type {
  ApiCallbacks,
  ApiRequestChanges,
  ApiRequestInfo,
  CallbackStage,
} from '../types/callbacks.ts'
import { type Call, inContext } from '../pipeline/call.ts'

type Callback = (...args: unknown[]) => unknown
type Invoke = (callback: Callback) => Promise<unknown>

/** The global rules of one request. They run once, however many calls share it. */
export interface Rules {
  list: ApiCallbacks[]
  /** For each stage that has begun, whether the rules let local callbacks run. */
  verdicts: { [Stage in CallbackStage]?: Promise<boolean> }
}

/** Survives spread and rest, which is how an edited copy is told from a few additions. */
const COMPLETE = Symbol('complete')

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

/** The rules run, then the call's own callback unless a rule returned `false`, then observers. */
async function runStage(
  call: Call,
  rules: Rules,
  stage: CallbackStage,
  invoke: Invoke,
  invokeOwn: Invoke = invoke,
): Promise<void> {
  const { options } = call
  const observers = [...(call.observers?.() ?? [])]
  // Most stages have no callback, and every `await` below costs a rendered page time.
  if (![...rules.list, options, ...observers].some((source) => source[stage])) return

  const skip = options.skipGlobalCallbacks
  const skipsRules = skip === true || (skip && skip.includes(stage))
  const proceed =
    skipsRules || (await (rules.verdicts[stage] ??= runEach(rules.list, stage, invoke)))
  if (proceed) await runEach([options], stage, invokeOwn)
  await runEach(observers, stage, invokeOwn)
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

/**
 * Lets `onRequest` callbacks change `parts`. A throw stops the request.
 * `onOwnChange` is told when the call's own callback made it another request.
 */
export function runOnRequest(
  call: Call,
  rules: Rules,
  info: ApiRequestInfo,
  parts: RequestParts,
  onOwnChange: () => void,
): Promise<void> {
  const invoke: Invoke = (callback) => applyOnRequest(call, callback, info, parts)
  return runStage(call, rules, 'onRequest', invoke, async (callback) => {
    const before = call.reuse && fingerprint(parts)
    await invoke(callback)
    if (before && before !== fingerprint(parts)) onOwnChange()
  })
}

/** The later stages cannot change the result, so a throw in one is only reported. */
export function notify(
  call: Call,
  rules: Rules,
  stage: CallbackStage,
  ...args: unknown[]
): Promise<void> {
  return runStage(call, rules, stage, (callback) =>
    inContext(call, () => callback(...args)).catch((error) =>
      console.error(`[openapi] ${stage} of ${call.operation.id} threw:`, error),
    ),
  )
}
