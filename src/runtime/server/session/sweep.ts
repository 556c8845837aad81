import { withStore } from './mount.ts'
import { MOUNT } from './mount-names.ts'
import { endOfKey } from './ticket.ts'

const HOUR = 3_600_000
/** A server that restarts often must still get to its first sweep. */
const FIRST_WAIT = 300_000
const PATIENCE = 600_000
/** These drivers remove an entry by themselves when its `ttl` has passed. */
const EXPIRES_ITSELF = /redis|upstash|cloudflare-kv|vercel-kv/

let next: { at: number; timer: ReturnType<typeof setTimeout> } | undefined

/** Removes the entries that have ended. Resolves to whether any is left for a later sweep. */
function sweep(): Promise<boolean> {
  return withStore(async (storage, driver) => {
    if (EXPIRES_ITSELF.test(driver.name ?? '')) return false
    let hasMore = false
    for (const key of await storage.getKeys(MOUNT)) {
      const end = endOfKey(key)
      if (end <= Date.now()) await storage.removeItem(key)
      else if (!Number.isNaN(end)) hasMore = true
    }
    return hasMore
  }, PATIENCE)
}

function sweepIn(wait: number, lifetime: number): void {
  clearTimeout(next?.timer)
  const timer = setTimeout(async () => {
    const hasMore = await sweep().catch((error) => {
      console.error('[openapi] Ended sessions could not be removed.', error)
      return true
    })
    next = undefined
    if (hasMore) sweepIn(Math.min(lifetime, HOUR), lifetime)
  }, wait)
  next = { at: Date.now() + wait, timer }
  // It must not keep a process alive. Outside Node a timer is a number.
  Object(timer).unref?.()
}

/** Sees to it that sessions of this lifetime, in ms, are removed soon after their end. */
export function keepSweeping(lifetime: number): void {
  if (!next || next.at > Date.now() + lifetime) sweepIn(Math.min(lifetime, FIRST_WAIT), lifetime)
}
