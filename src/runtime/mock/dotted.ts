import { isPlainObject } from '../core/values.ts'

/** The value at a path such as `meta.total`. With no path, the value itself. */
export function readAt(value: unknown, path?: string): unknown {
  if (!path || !isPlainObject(value)) return path ? undefined : value
  if (Object.hasOwn(value, path)) return value[path]
  const [first = '', ...rest] = path.split('.')
  return rest.length && Object.hasOwn(value, first)
    ? readAt(value[first], rest.join('.'))
    : undefined
}

/** A copy with another value at a path. A name may itself hold dots, as `@odata.count` does. */
export function withAt(owner: unknown, path: string | undefined, value: unknown): unknown {
  if (!path) return value
  const object = isPlainObject(owner) ? owner : {}
  if (Object.hasOwn(object, path)) return { ...object, [path]: value }
  const [first = '', ...rest] = path.split('.')
  return { ...object, [first]: withAt(readAt(object, first), rest.join('.'), value) }
}
