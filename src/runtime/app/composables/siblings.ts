import { fingerprint } from '../fingerprint.ts'
import type { Answer } from '../pipeline/call.ts'
import { withHooks } from '../pipeline/hooks.ts'
import { lend, type Outcome, sentAt } from './outcome.ts'
import type { View } from './view.ts'

// Views of one key keep in step, as Nuxt's do, but each only with answers to its own request.

/** Only `useApiHeaders` can give two calls different global headers at one time. */
async function hasSameSender(other: View, { call, sender }: Answer): Promise<boolean> {
  const { appHeaders } = other.setUp
  if (!appHeaders) return true
  const own = await withHooks(({ resolveSender }) => resolveSender({ ...call, appHeaders }))
  return fingerprint(own) === fingerprint(sender)
}

async function offer(other: View, view: View, outcome: Outcome): Promise<void> {
  const answer = outcome.answers?.at(-1)
  const isBehind = (): boolean =>
    !other.isLoading &&
    other.key === view.key &&
    other.isLike(view) &&
    view.state.outcome === outcome &&
    sentAt(other.state.outcome) < sentAt(outcome)
  // Asked twice, since either may have moved on while the headers were read.
  if (!answer || !isBehind() || !(await hasSameSender(other, answer)) || !isBehind()) return
  other.hydrated = undefined
  other.state.succeed(lend({ ...outcome, result: view.state.data.value }))
}

/** Brings a layout up to date with what its page has loaded, and the like. */
export function passOn(view: View, outcome: Outcome): void {
  for (const other of view.siblings()) {
    // One that has no request of its own only mirrors the key.
    if (!other.isStarted) other.state.succeed(lend(outcome))
    else offer(other, view, outcome).catch(console.error)
  }
}

/** Shows what another view of the key has, until the view has an answer of its own. */
export function previewSibling(view: View): void {
  const sibling = view
    .siblings()
    .find((other) => other.state.outcome && (!view.isStarted || other.isLike(view)))
  if (!sibling) return
  const outcome = lend({ result: sibling.state.data.value, page: sibling.state.page.value })
  if (view.isStarted) view.state.preview(outcome)
  else view.state.succeed(outcome)
}
