import type { Values } from '../../core/values.ts'
import { MockRefusal } from '../refusal.ts'

const MAX_VISITORS = 200
/** In characters of JSON, for all visitors together. */
const MAX_SIZE = 32 * 1024 * 1024
/** What a change costs apart from its row. */
const OVERHEAD = 200

/** A visitor's changes to one collection, by the row's serial number. A deletion keeps its row. */
export type Changes = Map<number, Change>

export interface Change {
  row: Values
  isDeleted?: boolean
  size: number
}

interface VisitorState {
  collections: Map<string, Changes>
  size: number
}

/** Only changes are kept, so a visitor who reads costs nothing. */
export class Store {
  /** The visitor who has been away longest is first. */
  private readonly visitors = new Map<string, VisitorState>()
  private size = 0

  private touch(visitor: string, state: VisitorState): void {
    this.visitors.delete(visitor)
    this.visitors.set(visitor, state)
  }

  read(visitor: string, collection: string): Changes | undefined {
    const state = this.visitors.get(visitor)
    if (state) this.touch(visitor, state)
    return state?.collections.get(collection)
  }

  write(visitor: string, collection: string, serial: number, change: Omit<Change, 'size'>): void {
    const state: VisitorState = this.visitors.get(visitor) ?? { collections: new Map(), size: 0 }
    const changes: Changes = state.collections.get(collection) ?? new Map()
    const size = JSON.stringify(change.row).length + collection.length + OVERHEAD
    const growth = size - (changes.get(serial)?.size ?? 0)
    if (state.size + growth > MAX_SIZE)
      throw new MockRefusal(
        507,
        'The mock holds its limit of 32 MB. Empty it with a POST to _reset.',
      )

    state.collections.set(collection, changes.set(serial, { ...change, size }))
    state.size += growth
    this.size += growth
    this.touch(visitor, state)
    while (this.size > MAX_SIZE || this.visitors.size > MAX_VISITORS)
      this.forget(this.visitors.keys().next().value!)
  }

  forget(visitor: string): void {
    this.size -= this.visitors.get(visitor)?.size ?? 0
    this.visitors.delete(visitor)
  }

  clear(): void {
    this.visitors.clear()
    this.size = 0
  }
}
