import { MAX_ENTRIES } from '../../devtools/entry.ts'
import { postAbandoned, postEntries } from './channel.ts'
import type { Trace } from './to-entry.ts'

/** Most calls end within this time, and are then posted once. */
const BATCH_MS = 100
const BATCH_SIZE = 20

const changed = /* @__PURE__ */ new Set<Trace>()

/** The calls that are under way, which a reload would cut off. */
const pending = /* @__PURE__ */ new Set<string>()

export async function flush(): Promise<void> {
  const traces = [...changed].slice(-MAX_ENTRIES)
  changed.clear()
  const { toEntry } = await import('./to-entry.ts')
  while (traces.length)
    await postEntries(await Promise.all(traces.splice(0, BATCH_SIZE).map(toEntry)))
}

/** A failure gives no warning, since every restart of the dev server would cause one. */
function flushQuietly(): void {
  flush().catch((error) => console.debug('[openapi] A request was not logged.', error))
}

let leavingSince = 0

function beforeLeaving(): void {
  leavingSince = Date.now()
  // A page often leaves right after a call, as when signing in.
  flushQuietly()
}

/** A browser fails the calls of a page that is leaving before it tells the page that it has left. */
function mayBeCutOff({ entry: { state, status, startedAt } }: Trace): boolean {
  return state === 'pending' || (state === 'failed' && !status && startedAt <= leavingSince)
}

function abandonPending(): void {
  if (pending.size) postAbandoned([...pending])
}

/** Has the dev server's log brought up to date with a call, soon. */
export function publish(trace: Trace): void {
  if (!changed.size) setTimeout(flushQuietly, BATCH_MS)
  if (import.meta.client) {
    addEventListener('beforeunload', beforeLeaving)
    addEventListener('pagehide', abandonPending)
    pending[mayBeCutOff(trace) ? 'add' : 'delete'](trace.entry.id)
  }
  trace.entry.version++
  changed.add(trace)
}
