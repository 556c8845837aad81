import type { Values } from '../../core/values.ts'
import type { Scope } from './seeds.ts'
import type { Store } from './store.ts'

export interface Entry {
  /** Counts from 1, in the order that rows came to be. It is the id of a row that has none. */
  serial: number
  row: Values
  isDeleted?: boolean
}

export function idOf({ row, serial }: Entry, key?: string): string {
  return String(key ? row[key] : serial)
}

/** One resource's rows as one visitor sees them: the seeded ones, under that visitor's changes. */
export class Collection {
  readonly scope: Scope
  /** New rows come first, so that they show on the first page. Deleted ones are among them. */
  readonly entries: Entry[]
  private readonly store: Store
  private readonly visitor: string

  constructor(scope: Scope, seeded: Values[], store: Store, visitor: string) {
    this.scope = scope
    this.store = store
    this.visitor = visitor
    const changes = store.read(visitor, scope.key)
    const added = [...(changes ?? [])].filter(([serial]) => serial > seeded.length)
    this.entries = [
      ...added.reverse().map(([serial, change]) => ({ serial, ...change })),
      ...seeded.map((row, index) => ({ serial: index + 1, row, ...changes?.get(index + 1) })),
    ]
  }

  get present(): Entry[] {
    return this.entries.filter(({ isDeleted }) => !isDeleted)
  }

  get nextSerial(): number {
    return this.entries.length + 1
  }

  /** The row with an id, or else the deleted one that had it. */
  find(key: string | undefined, id: unknown): Entry | undefined {
    const matching = this.entries.filter((entry) => idOf(entry, key) === String(id))
    return matching.find(({ isDeleted }) => !isDeleted) ?? matching[0]
  }

  save({ serial, row, isDeleted }: Entry): void {
    this.store.write(this.visitor, this.scope.key, serial, { row, isDeleted })
  }
}
