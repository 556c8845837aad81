import { fingerprint } from '../app/fingerprint.ts'
import type { Values } from '../core/values.ts'

interface Step {
  op: 'add' | 'replace'
  path: string
  value: unknown
}

/** The steps of RFC 6902 from `stored` to `values`. Without `stored`, every value is replaced. */
export function toJsonPatch(values: Values, stored?: Values): Step[] {
  return Object.entries(values).flatMap(([key, value]): Step[] => {
    if (value === undefined) return []
    const isNew = stored && stored[key] === undefined
    if (stored && !isNew && fingerprint(value) === fingerprint(stored[key])) return []
    const path = `/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`
    return [{ op: isNew ? 'add' : 'replace', path, value }]
  })
}
