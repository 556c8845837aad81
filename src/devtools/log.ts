import { randomUUID } from 'node:crypto'
import { cutBody, type Entry, type EntrySummary, MAX_ENTRIES } from '../runtime/devtools/entry.ts'

export function isEntry(value: unknown): value is Entry {
  const { id, url, operationId, startedAt, version, issues, rules } = Object(value)
  return (
    [id, url, operationId].every((each) => typeof each === 'string') &&
    [startedAt, version].every(Number.isFinite) &&
    [issues, rules].every(Array.isArray)
  )
}

function summarise({ request: _1, response: _2, rules: _3, issues, ...rest }: Entry): EntrySummary {
  return { ...rest, issueCount: issues.length }
}

/** The newest calls of the server and of every browser. */
export class RequestLog {
  /** Changes with the log. It is random, so that a restart never repeats one. */
  revision: string = randomUUID()
  private readonly entries = new Map<string, Entry>()
  /** The ids of calls whose page was closed. An id may arrive here before its entry does. */
  private readonly abandoned = new Set<string>()

  /** Adds a call, or replaces what is known of it. */
  put(entry: Entry): void {
    if ((this.entries.get(entry.id)?.version ?? -1) >= entry.version) return
    for (const message of [entry.request, entry.response])
      if (message?.body) message.body = cutBody(message.body)
    if (this.abandoned.has(entry.id) && entry.state !== 'done')
      Object.assign(entry, { state: 'cancelled', error: undefined })
    this.entries.set(entry.id, entry)
    if (this.entries.size > MAX_ENTRIES) this.entries.delete(this.newestFirst().at(-1)!.id)
    this.revision = randomUUID()
  }

  abandon(id: string): void {
    this.abandoned.add(id)
    if (this.abandoned.size > MAX_ENTRIES)
      this.abandoned.delete(this.abandoned.values().next().value!)
    const entry = this.entries.get(id)
    if (entry) this.put({ ...entry, version: entry.version + 1 })
  }

  get(id: string): Entry | undefined {
    return this.entries.get(id)
  }

  list(): EntrySummary[] {
    return this.newestFirst().map(summarise)
  }

  clear(): void {
    this.entries.clear()
    this.revision = randomUUID()
  }

  private newestFirst(): Entry[] {
    return [...this.entries.values()].reverse().sort((a, b) => b.startedAt - a.startedAt)
  }
}
