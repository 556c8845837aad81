import { mergeHeaders } from '../../core/headers.ts'
import type { RequestParts, Values } from '../../core/operation.ts'
import { type Call, inContext } from './call.ts'
import { unwrap } from '../params.ts'
import type {
  ApiCallbacks,
  ApiRequestChanges,
  ApiRequestInfo,
  CallbackStage,
} from '../types/callbacks.ts'

type Callback = (...args: unknown[]) => unknown

/** Survives spread and rest, which is how an edited copy is told from a few additions. */
const COMPLETE = Symbol('complete')

/** Every rule runs, then the local callbacks unless a rule returned `false`. */
async function runStage(
  call: Call,
  rules: ApiCallbacks[],
  stage: CallbackStage,
  run: (callback: Callback) => Promise<unknown>,
): Promise<void> {
  const local = call.listeners ?? [call.options]
  // Most stages have no callback, and every `await` below costs a rendered page time.
  if (![...rules, ...local, ...(call.observers?.() ?? [])].some((source) => source[stage])) return
  const runAll = async (sources: ApiCallbacks[] = []): Promise<boolean> => {
    let proceed = true
    for (const source of sources)
      if (source[stage] && (await run(source[stage] as Callback)) === false) proceed = false
    return proceed
  }
  const skip = call.options.skipGlobalCallbacks
  if (skip === true || (skip && skip.includes(stage)) || (await runAll(rules))) await runAll(local)
  await runAll(call.observers?.())
}

/** Lets `onRequest` callbacks change `parts`. A throw stops the request. */
export function runOnRequest(
  call: Call,
  rules: ApiCallbacks[],
  info: ApiRequestInfo,
  parts: RequestParts,
): Promise<void> {
  return runStage(call, rules, 'onRequest', async (callback) => {
    const given = {
      ...info,
      headers: { ...parts.headers, [COMPLETE]: true },
      query: { ...parts.query, [COMPLETE]: true },
      body: parts.body,
    }
    const result = await inContext(call, () => callback(given))
    const {
      headers,
      params,
      query = params,
      body = given.body,
    } = Object(result) as ApiRequestChanges
    const kept = (current: Values, changes: unknown): Values =>
      COMPLETE in Object(changes) ? {} : current
    parts.headers = mergeHeaders(kept(given.headers, headers), unwrap(headers))
    parts.query = unwrap({ ...kept(given.query, query), ...query }) as Values
    parts.body = unwrap(body)
    return result
  })
}

/** The later stages cannot change the result, so a throw in one is only reported. */
export function notify(
  call: Call,
  rules: ApiCallbacks[],
  stage: CallbackStage,
  ...args: unknown[]
): Promise<void> {
  return runStage(call, rules, stage, (callback) =>
    inContext(call, () => callback(...args)).catch((error) =>
      console.error(`[openapi] ${stage} of ${call.operation.id} threw:`, error),
    ),
  )
}
