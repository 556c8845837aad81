import { isPlainObject, toList, type Values } from '../../core/values.ts'
import type { Role } from '../plan.ts'

/** A list matches by any item, and an object such as a tag or an author by what names it. */
function textsOf(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(textsOf)
  if (!isPlainObject(value)) return value == null ? [] : [String(value)]
  return ['id', 'name', 'slug', 'username', 'login'].flatMap((key) => textsOf(value[key]))
}

/** As in `state=all`, which is no value of the property. */
export function meansAll(text: string): boolean {
  return /^(?:all|any|\*)$/.test(text)
}

export function filterRows(rows: Values[], { filters = [] }: Role, query: Values): Values[] {
  let kept = rows
  for (const [parameter, property] of filters) {
    const wanted = toList(query[parameter]).flatMap(textsOf).filter(Boolean)
    const matching = kept.filter((row) =>
      textsOf(row[property]).some((text) => wanted.includes(text)),
    )
    const wantsAll = !matching.length && wanted.some(meansAll)
    if (wanted.length && !wantsAll) kept = matching
  }
  return kept
}
