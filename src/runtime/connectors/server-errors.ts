import type { Values } from '../core/operation.ts'
import { isPlainObject, toList } from '../core/values.ts'
import type { FieldErrors } from './types.ts'

type Problem = [path: string, message: string]

export function groupProblems(problems: Problem[]): FieldErrors {
  const errors = new Map<string, string[]>()
  for (const [path, message] of problems) errors.set(path, [...(errors.get(path) ?? []), message])
  return Object.fromEntries(errors)
}

/** `$.tags[0].name` (ASP.NET) and `#/tags/0/name` (a JSON pointer) are both `tags.0.name`. */
function toPath(written: string): string {
  if (/^#?\//.test(written))
    return written
      .split('/')
      .slice(1)
      .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'))
      .join('.')
  return written.replace(/\[(\w+)\]/g, '.$1').replace(/^\$?\.|^\$$/, '')
}

/**
 * One entry of a list: FastAPI's `{ loc, msg }`, RFC 9457's `{ pointer, detail }`, and their kin.
 */
function fromEntry(entry: Values): Problem[] {
  const message = entry.msg ?? entry.detail ?? entry.reason ?? entry.message ?? entry.defaultMessage
  if (typeof message !== 'string') return []
  if (Array.isArray(entry.loc))
    return [[entry.loc.slice(entry.loc[0] === 'body' ? 1 : 0).join('.'), message]]
  return [
    [
      toPath(String(entry.pointer ?? entry.propertyPath ?? entry.field ?? entry.name ?? '')),
      message,
    ],
  ]
}

/** Messages by field, nested as Django REST framework nests them. */
function fromTree(node: unknown, path: string[]): Problem[] {
  if (typeof node === 'string') return [[path.join('.'), node]]
  if (Array.isArray(node))
    return node.flatMap((item, index) =>
      fromTree(item, typeof item === 'string' ? path : [...path, String(index)]),
    )
  return isPlainObject(node)
    ? Object.entries(node).flatMap(([key, child]) =>
        fromTree(
          child,
          key === 'non_field_errors' ? path : [...path, ...toList(toPath(key) || undefined)],
        ),
      )
    : []
}

function readProblems(body: unknown): Problem[] {
  if (!isPlainObject(body)) return []
  const list = [body.detail, body.errors, body['invalid-params'], body.violations].find(
    (value) => Array.isArray(value) && value.some(isPlainObject),
  )
  if (list) return (list as unknown[]).filter(isPlainObject).flatMap(fromEntry)
  if (isPlainObject(body.errors)) return fromTree(body.errors, [])
  // At the top level, plain text is a message about the request, not about a field.
  return Object.values(body).every((value) => typeof value === 'object') ? fromTree(body, []) : []
}

/** A 400 or 422 as errors by field. What concerns no single field is under the empty key. */
export function readServerErrors(body: unknown, keys: string[]): FieldErrors {
  const respell = (path: string): string => {
    const known = keys.find((key) => `${path}.`.startsWith(`${key}.`))
    if (known) return path
    // ASP.NET reports `Address.City` for `address.city`, and a wrapped body's fields may come
    // without the wrapper.
    const camel = path.replace(/(?<=^|\.)[A-Z]/g, (letter) => letter.toLowerCase())
    const near = keys.find(
      (key) => key.toLowerCase() === path.toLowerCase() || key.endsWith(`.${path}`),
    )
    return near ?? (keys.some((key) => camel.startsWith(`${key}.`)) ? camel : path)
  }
  return groupProblems(readProblems(body).map(([path, message]) => [respell(path), message]))
}
