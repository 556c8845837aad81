import { isContainer, isPlainObject, type Values } from '../../core/values.ts'
import { MockRefusal } from '../refusal.ts'

/** RFC 7396, except that a `null` stays. A reply drops it where its schema has none. */
export function mergePatch(row: Values, patch: Values): Values {
  const merged = Object.entries(patch).map(([key, value]) => {
    const old = Object.hasOwn(row, key) ? row[key] : undefined
    return [key, isPlainObject(value) && isPlainObject(old) ? mergePatch(old, value) : value]
  })
  return { ...row, ...Object.fromEntries(merged) }
}

function edited(
  owner: unknown,
  [key = '', ...rest]: string[],
  op: string,
  value: unknown,
): unknown {
  if (!isContainer(owner)) throw new MockRefusal(400, 'The patch names a path that the row lacks.')
  const old = Object.hasOwn(owner, key) ? (owner as Values)[key] : undefined
  const next = rest.length ? edited(old, rest, op, value) : value
  const action = rest.length ? 'replace' : op
  if (!Array.isArray(owner)) return { ...owner, [key]: action === 'remove' ? null : next }
  const index = key === '-' ? owner.length : Number(key)
  return owner.toSpliced(index, action === 'add' ? 0 : 1, ...(action === 'remove' ? [] : [next]))
}

/** The `add`, `replace` and `remove` of RFC 6902. */
export function applyJsonPatch(row: Values, steps: unknown[]): Values {
  let patched = row
  for (const { op, path, value } of steps.filter(isPlainObject)) {
    if (op !== 'add' && op !== 'replace' && op !== 'remove') continue
    const keys = String(path).split('/').slice(1)
    const unescaped = keys.map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'))
    patched = edited(patched, unescaped, op, value) as Values
  }
  return patched
}
