import type { Storage } from '../hosts/host.ts'
import { withLock } from './lock.ts'
import { pause, withStore } from './mount.ts'
import { MOUNT } from './mount-names.ts'
import { seal, type Ticket, unseal } from './ticket.ts'
import type { Tokens } from './types.ts'

/** The stored form. A later version must still open this one. */
interface Entry {
  version: 1
  sealed: string
}

/** A file that is being written reads as empty, so a read is tried again after these waits, in ms. */
const WAITS = [5, 20, 100, 400]

async function readEntry(storage: Storage, ticket: Ticket): Promise<Tokens | undefined> {
  for (const wait of WAITS) {
    const entry = (await storage.getItem(`${MOUNT}:${ticket.key}`)) as Entry | null
    if (entry === null) return undefined
    if (entry?.version === 1) return (await unseal(ticket, entry.sealed)) as Tokens
    await pause(wait)
  }
  throw new Error(`The entry ${ticket.key} is not a session of version 1.`)
}

/** Always from the store, since a copy would outlive a sign-out in another process. */
export function readTokens(ticket: Ticket): Promise<Tokens | undefined> {
  return withStore((storage) => readEntry(storage, ticket))
}

export function writeTokens(ticket: Ticket, tokens: Tokens): Promise<void> {
  return withStore(async (storage) => {
    const entry: Entry = { version: 1, sealed: await seal(ticket, tokens) }
    const ttl = Math.max(Math.ceil((ticket.endsAt - Date.now()) / 1000), 1)
    await storage.setItem(`${MOUNT}:${ticket.key}`, entry, { ttl })
  })
}

/** Takes turns with `removeTokens`, so it never brings a session back. Resolves to whether it wrote. */
export function replaceTokens(ticket: Ticket, tokens: Tokens): Promise<boolean> {
  return withLock(ticket.key, async () => {
    if (!(await readTokens(ticket))) return false
    await writeTokens(ticket, tokens)
    return true
  })
}

/** Resolves to what was stored. An entry that cannot be read is removed all the same. */
export function removeTokens(ticket: Ticket): Promise<Tokens | undefined> {
  return withLock(ticket.key, async () => {
    const [read] = await Promise.allSettled([readTokens(ticket)])
    if (read.status === 'fulfilled' && !read.value) return undefined
    await withStore((storage) => storage.removeItem(`${MOUNT}:${ticket.key}`))
    return read.status === 'fulfilled' ? read.value : undefined
  })
}
