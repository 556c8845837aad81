import { MAX_ENTRIES } from '../../devtools/entry.ts'
import { postEntries } from './channel.ts'
import type { Trace } from './trace.ts'

/** Most calls end within this time, and are then posted once. */
const BATCH_MS = 100
const BATCH_SIZE = 20

const changed = /* @__PURE__ */ new Set<Trace>()

async function flush(): Promise<void> {
  const traces = [...changed].slice(-MAX_ENTRIES)
  changed.clear()
  const { toEntry } = await import('./to-entry.ts')
  while (traces.length)
    await postEntries(await Promise.all(traces.splice(0, BATCH_SIZE).map(toEntry)))
}

/** Has the dev server's log brought up to date with a call, soon. */
export function publish(trace: Trace): void {
  // No warning, since every restart of the dev server would cause one.
  const report = (error: unknown): void =>
    console.debug('[openapi] A request was not logged.', error)
  if (!changed.size) setTimeout(() => flush().catch(report), BATCH_MS)
  trace.entry.version++
  changed.add(trace)
}
