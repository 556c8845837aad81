import { readField, withField } from '../core/fields.ts'
import { isPlainObject } from '../core/values.ts'
import type { FormDefinition } from './definition.ts'
import { refusedPaths } from './validation.ts'

// A row often has a related row whole, as `author: { id, name }`, where a body wants its id.

/** An address and a public id come first, since a body that takes text wants those. */
const ID_KEYS = ['@id', 'documentId', 'id', '_id', 'pk', 'uuid']

/** The ids by which a related row, or a list of them, could be sent. */
function idsOf(related: unknown): unknown[] {
  const rows = [related].flat()
  if (!rows.length || !rows.every(isPlainObject)) return []
  return ID_KEYS.filter((key) => rows.every((row) => row[key] != null)).map((key) =>
    Array.isArray(related) ? rows.map((row) => row[key]) : rows[0]![key],
  )
}

/** A body's `author_id` is the id of the row's `author`, and its `tag_ids` are those of `tags`. */
function relatedBy(item: unknown, key: string): unknown {
  const [, noun, plural] = /^(.+?)(?:_id|Id)(s?)$/.exec(key) ?? []
  if (!noun) return undefined
  const names = plural ? [`${noun}s`, `${noun}es`, noun.replace(/y$/, 'ies'), noun] : [noun]
  return names.map((name) => readField(item, name)).find((value) => value !== undefined)
}

/** `values` with ids for the related rows of `item`. One that has no fitting id is left out. */
export function withRelatedIds(
  { schema, fields }: FormDefinition,
  values: unknown,
  item: unknown,
): unknown {
  function isRefused(candidate: unknown, key: string): boolean {
    const isOwn = (path: string): boolean => path.replace(/\.\d+$/, '') === key
    return !!refusedPaths(schema, candidate)?.some(isOwn)
  }

  let result = values
  for (const { key, type } of fields) {
    const own = readField(item, key)
    const related = own === undefined ? relatedBy(item, key) : own
    const ids = type === 'object' ? [] : idsOf(related)
    if (!ids.length || (own !== undefined && !isRefused(result, key))) continue
    const attempts = ids.map((id) => withField(result, key, id))
    result = attempts.find((each) => !isRefused(each, key)) ?? withField(result, key, undefined)
  }
  return result
}
