import { present } from '../composables/load.ts'
import type { Outcome } from '../composables/outcome.ts'
import type { RawResponse } from '../composables/raw.ts'
import type { View } from '../composables/view.ts'
import { copy } from '../copy.ts'
import { toApiError } from '../errors.ts'
import type { Answer, Call, Reply } from '../pipeline/call.ts'
import { shape } from '../pipeline/shape.ts'
import type { Awaitable } from '../types/callbacks.ts'
import type { Cache } from './cache.ts'
import { withEdits } from './edits.ts'

// Turns changed replies into what their views show.

/** Stays synchronous unless a `transform` is not, so that an edit shows in the next render. */
function whenAll<T>(values: unknown[], use: (values: unknown[]) => T): Awaitable<T> {
  const isAsync = values.some((value) => value instanceof Promise)
  return isAsync ? Promise.all(values).then(use) : use(values)
}

/** An outcome with its result made anew from its replies, and the edits over them. */
export function redrawn(cache: Cache, view: View, outcome: Outcome): Awaitable<Outcome> {
  const answers = outcome.answers!
  const shaped = answers.map((answer) => {
    const data = copy(withEdits(cache, view, answer))
    return shape({ ...answer.call, reuse: undefined }, { ...answer.reply, data })
  })
  return whenAll(shaped, (results) => {
    const data = answers.length > 1 ? results.flat() : results[0]
    return { ...outcome, result: present(view.setUp, { ...answers.at(-1)!, data }) }
  })
}

/** Whether a call's result is the whole body, so that the body can be had back from it. */
export function showsWholeBody({ options }: Pick<Call, 'options'>): boolean {
  const { pick, transform, extract, paginated, middleware } = options
  return !(pick || transform || extract || paginated || middleware)
}

/** A reply for a body that did not come over the wire in this app. */
export function replyOf(data: unknown, init?: ResponseInit): Reply {
  const response = new Response(null, init)
  return { data, response, sentAt: 0, receivedAt: Date.now(), lacksResponse: !init }
}

export function replyBehind(view: View, result: unknown): Reply {
  if (!view.setUp.raw) return replyOf(copy(result))
  const raw = result as RawResponse
  return replyOf(copy(raw.data), raw)
}

/** The answers behind what a view shows. A hydrated one has none, unless it shows a whole body. */
export function answersOf(view: View): Answer[] | undefined {
  const { outcome } = view.state
  const isRecoverable = showsWholeBody(view.setUp) && view.answered === view.request
  if (!outcome || outcome.answers || !isRecoverable) return outcome?.answers
  const reply = replyBehind(view, (view.hydrated ?? outcome).result)
  outcome.answers = [{ call: view.toCall(), sender: { headers: {} }, reply, data: reply.data }]
  return outcome.answers
}

const latestRedraws = /* @__PURE__ */ new WeakMap<View, object>()

/** Shows a view's replies as they are now. An error of its `transform` becomes the view's. */
export async function redraw(cache: Cache, view: View, outcome: Outcome): Promise<void> {
  const { state } = view
  const before = state.outcome
  const turn = {}
  latestRedraws.set(view, turn)
  try {
    const drawing = redrawn(cache, view, outcome)
    const drawn = drawing instanceof Promise ? await drawing : drawing
    if (latestRedraws.get(view) !== turn || state.outcome !== before) return
    view.hydrated = undefined
    if (view.isLoading) state.preview(drawn)
    else state.succeed(drawn)
    view.slot.publish(view, drawn)
  } catch (cause) {
    state.fail(toApiError(cause))
  }
}
