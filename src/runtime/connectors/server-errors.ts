import { isContainer, isPlainObject, type Values } from '../core/values.ts'
import type { FieldErrors } from './types.ts'

export type Problem = [path: string, message: string]

/** Properties that hold the problems themselves. */
const CONTAINER =
  /^(?:errors?|details?|messages?|issues|violations|invalid[-_]params|(?:field|form|validation)_?errors)$/i
/** Properties that describe the response as a whole, the most telling first. */
const SUMMARIES = ['detail', 'message', 'error_description', 'msg', 'error', 'title']
const STATUS = /^(?:status|status_?code|code)$/i
/** What frameworks write in place of a field's name. */
const NO_FIELD = /^(?:__root__|__all__|non_?field_?errors)$/i

const ENTRY_MESSAGES = ['msg', 'detail', 'reason', 'message', 'defaultMessage', 'title']
const ENTRY_PLACES = [
  'pointer',
  'propertyPath',
  'instancePath',
  'field',
  'path',
  'param',
  'attr',
  'name',
]

export function groupProblems(problems: Problem[]): FieldErrors {
  const errors = new Map<string, string[]>()
  for (const [path, message] of problems) errors.set(path, [...(errors.get(path) ?? []), message])
  return Object.fromEntries(errors)
}

function firstText(source: Values, names: string[]): string | undefined {
  return names.map((name) => source[name]).find((value) => typeof value === 'string')
}

function joinPath(...keys: unknown[]): string {
  return keys.filter((key) => key !== '' && !NO_FIELD.test(String(key))).join('.')
}

/** `$.tags[0].name` (ASP.NET) and `#/tags/0/name` (a JSON pointer) are both `tags.0.name`. */
function toPath(written: string): string {
  if (!/^#?\//.test(written)) return written.replace(/\[(\w+)\]/g, '.$1').replace(/^\$?\.|^\$$/, '')
  const keys = written.split('/').slice(1)
  return keys.map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~')).join('.')
}

/** The field that an entry names: FastAPI's `loc`, RFC 9457's `pointer`, and their kin. */
function placeOf(entry: Values): string {
  const { loc, path, source } = entry
  if (Array.isArray(loc)) return joinPath(...(loc[0] === 'body' ? loc.slice(1) : loc))
  if (Array.isArray(path)) return joinPath(...path)
  // JSON:API
  if (isPlainObject(source)) return placeOf(source).replace(/^data(?:\.attributes\.|$)/, '')
  return toPath(firstText(entry, ENTRY_PLACES) ?? '')
}

/** A message, a list, or an object of messages by field, nested to any depth. */
function fromTree(node: unknown, path: string): Problem[] {
  if (typeof node === 'string') return [[path, node]]
  if (Array.isArray(node)) return node.flatMap((item, index) => fromItem(item, index, path))
  if (!isPlainObject(node)) return []
  // Mongoose and others describe one field's problem with an object.
  if (path && typeof node.message === 'string') return [[path, node.message]]
  return Object.entries(node).flatMap(([key, child]) =>
    fromTree(child, joinPath(path, toPath(key))),
  )
}

function fromClassValidator(
  { property, constraints, children }: Values,
  parent: string,
): Problem[] {
  const path = joinPath(parent, property)
  return [...fromTree(Object.values(constraints ?? {}), path), ...fromTree(children, path)]
}

/** An item of a list is one problem, or all the problems of the submitted item at that index. */
function fromItem(item: unknown, index: number, path: string): Problem[] {
  if (!isContainer(item)) return fromTree(item, path)
  if (isPlainObject(item)) {
    const message = firstText(item, ENTRY_MESSAGES)
    if (message !== undefined) return [[path || placeOf(item), message]]
    if (typeof item.property === 'string') return fromClassValidator(item, path)
  }
  return fromTree(item, joinPath(path, index))
}

/** A body that holds messages by field, an envelope around them, or only a summary. */
function fromObject(body: Values, keys: string[]): Problem[] {
  const isField = (name: string): boolean => keys.some((key) => key.split('.').includes(name))
  const entries = Object.entries(body)
  // In an envelope `title` or `message` is about the response, even if the form has such a field.
  const isEnvelope = entries.some(([name, value]) => {
    if (STATUS.test(name) && typeof value === 'number') return true
    return SUMMARIES.includes(name) && typeof value === 'string' && !isField(name)
  })

  const contained: Problem[] = []
  const direct: Problem[] = []
  for (const [name, value] of entries) {
    const holdsProblems = CONTAINER.test(name) && (isEnvelope || !isField(name))
    const isAboutField = isContainer(value) && (isField(name) || NO_FIELD.test(name))
    if (holdsProblems && isContainer(value)) contained.push(...fromContainer(name, value, keys))
    else if (isAboutField || !isEnvelope) direct.push(...fromTree({ [name]: value }, ''))
  }

  // Beside a list of problems, a `message` or `title` only repeats one, or says that there are
  // some.
  const summary = isEnvelope
    ? firstText(body, contained.length ? ['detail'] : SUMMARIES)
    : undefined
  return [...contained, ...direct, ...fromTree(summary, '')]
}

function fromContainer(name: string, value: unknown, keys: string[]): Problem[] {
  // `{ error: { message, details } }` is a second envelope.
  const mayBeEnvelope = name === 'error' || name === 'detail'
  return mayBeEnvelope && isPlainObject(value) ? fromObject(value, keys) : fromTree(value, '')
}

function readProblems(body: unknown, keys: string[]): Problem[] {
  if (isPlainObject(body)) return fromObject(body, keys)
  const isPage = typeof body === 'string' && /^\s*(?:<|$)/.test(body)
  return isPage ? [] : fromTree(body, '')
}

function isKnown(path: string, keys: string[]): boolean {
  return keys.some((key) => `${path}.`.startsWith(`${key}.`))
}

/**
 * ASP.NET reports `Address.City` for `address.city`, and a wrapped body's fields may come without
 * the wrapper.
 */
function respell(path: string, keys: string[]): string {
  if (isKnown(path, keys)) return path
  const near = keys.find(
    (key) => key.toLowerCase() === path.toLowerCase() || key.endsWith(`.${path}`),
  )
  const camel = path.replace(/(?<=^|\.)[A-Z]/g, (letter) => letter.toLowerCase())
  return near ?? (isKnown(camel, keys) ? camel : path)
}

/** NestJS and Joi name the field only in the message: `email must be an email`. */
function fieldNamedBy(message: string, keys: string[]): string {
  const path = toPath(/^"?([^\s":]*)/.exec(message)![1]!)
  if (isKnown(path, keys)) return path
  return keys.find((key) => key.endsWith(`.${path}`)) ?? ''
}

/** A 400 or 422 as errors by field. What concerns no single field is under the empty key. */
export function readServerErrors(body: unknown, keys: string[]): FieldErrors {
  const placed = readProblems(body, keys).map(([path, message]): Problem => {
    return [path ? respell(path, keys) : fieldNamedBy(message, keys), message]
  })
  return groupProblems(placed)
}
