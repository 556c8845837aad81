interface Handlers<Item> {
  removed: (item: Item) => void
  added: (item: Item) => void
  both?: (before: Item, after: Item) => void
}

/** Calls `both` for the items that are in both lists, and `removed` or `added` for the rest. */
export function align<Item>(
  before: Item[],
  after: Item[],
  keyOf: (item: Item, isOld: boolean) => string,
  on: Handlers<Item>,
): void {
  const unpaired = Map.groupBy(after, (item) => keyOf(item, false))
  // Taking from the front of a long list would move all the rest each time.
  for (const items of unpaired.values()) items.reverse()
  for (const item of before) {
    const partner = unpaired.get(keyOf(item, true))?.pop()
    if (partner === undefined) on.removed(item)
    else on.both?.(item, partner)
  }
  for (const items of unpaired.values()) for (const item of items.reverse()) on.added(item)
}
