import { readField } from '../../core/fields.ts'

const USUAL_ID_KEYS = ['id', '_id', 'uuid', 'pk']

/**
 * The rows of an infinite list. A row that is added between two loads pushes the end of one page
 * onto the start of the next, and those are left out.
 */
export function joinPages(pages: unknown[], idKey?: string): unknown[] {
  const keys = idKey ? [idKey] : USUAL_ID_KEYS
  const idOf = (row: unknown): unknown =>
    keys.map((key) => readField(row, key)).find((id) => id != null)
  const seen = new Set<unknown>()
  return (pages as unknown[][]).flatMap((rows) => {
    const ids = rows.map(idOf)
    // A value that several rows of one page share is not an id, so no row is dropped for it.
    const areIds = new Set(ids).size === ids.length
    const first = areIds ? ids.findIndex((id) => id === undefined || !seen.has(id)) : 0
    for (const id of ids) seen.add(id)
    return first < 0 ? [] : rows.slice(first)
  })
}
