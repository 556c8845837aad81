import type { Values } from './operation.ts'
import { isPlainObject } from './values.ts'

/** Follows dots, also where a key has one of its own (`@odata.count`). `-1` is an array's last item. */
export function readField(source: unknown, path: string): unknown {
  if (!source || typeof source !== 'object') return undefined
  const child = (key: string): unknown =>
    Array.isArray(source)
      ? /^-?\d+$/.test(key)
        ? source.at(Number(key))
        : undefined
      : (source as Values)[key]
  let found = child(path)
  for (
    let dot = path.indexOf('.');
    found === undefined && dot > 0;
    dot = path.indexOf('.', dot + 1)
  ) {
    found = readField(child(path.slice(0, dot)), path.slice(dot + 1))
  }
  return found
}

/** A copy of `target` with the value at a dotted path replaced. */
export function withField(target: unknown, path: string, value: unknown): unknown {
  const [key, ...rest] = (
    isPlainObject(target) && Object.hasOwn(target, path) ? [path] : path.split('.')
  ) as [string, ...string[]]
  const next = rest.length ? withField(readField(target, key), rest.join('.'), value) : value
  if (/^\d+$/.test(key) && !isPlainObject(target))
    return Object.assign(Array.isArray(target) ? [...target] : [], { [key]: next })
  return { ...(isPlainObject(target) && target), [key]: next }
}
