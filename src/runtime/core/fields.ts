import { isPlainObject, type Values } from './values.ts'

function readKey(source: object, key: string): unknown {
  if (!Array.isArray(source)) return (source as Values)[key]
  return /^-?\d+$/.test(key) ? source.at(Number(key)) : undefined
}

/**
 * Follows dots, also where a key has one of its own (`@odata.count`). `-1` is an array's last item.
 */
export function readField(source: unknown, path: string): unknown {
  if (!source || typeof source !== 'object') return undefined
  let found = readKey(source, path)
  let dot = path.indexOf('.')
  while (found === undefined && dot > 0) {
    const child = readKey(source, path.slice(0, dot))
    found = readField(child, path.slice(dot + 1))
    dot = path.indexOf('.', dot + 1)
  }
  return found
}

/** A copy of `target` with the value at a dotted path replaced. */
export function withField(target: unknown, path: string, value: unknown): unknown {
  const isOneKey = isPlainObject(target) && Object.hasOwn(target, path)
  const [key = '', ...rest] = isOneKey ? [path] : path.split('.')
  const child = rest.length ? withField(readField(target, key), rest.join('.'), value) : value

  if (isPlainObject(target)) return { ...target, [key]: child }
  if (!/^\d+$/.test(key)) return { [key]: child }
  const list = Array.isArray(target) ? [...target] : []
  list[Number(key)] = child
  return list
}
