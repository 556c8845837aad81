import { exec, type JsonValue, query } from 'jsonpath-rfc9535'
import parse from 'jsonpath-rfc9535/parser'
import { messageOf } from '../../errors.ts'
import { isContainer, type Values } from '../../runtime/core/values.ts'
import type { Path } from './lines.ts'

/** RFC 9535's functions, and how many arguments each takes. */
const FUNCTIONS = new Map(Object.entries({ length: 1, count: 1, value: 1, match: 2, search: 2 }))

const STRING = /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"/g
/** A query for one value, once each string has been replaced by its number in quotes. */
const SINGULAR = String.raw`[@$](?:\s*\.[\w\x80-\uFFFF]+|\s*\[\s*(?:'\d+'|-?\d+)\s*\])+`
const COMPARED = new RegExp(String.raw`${SINGULAR}(?=\s*[=!<>])|(?<=[=<>]\s*)${SINGULAR}`, 'g')

/** The library takes a call that it does not know for false, which would hide a slip. */
function wrongCall(node: unknown): string | undefined {
  if (!isContainer(node)) return undefined
  const { type, name, arguments: given } = node as { type: string; name: string; arguments?: [] }
  const arity = FUNCTIONS.get(name)
  if (type !== 'FunctionExpr' || arity === (given?.length ?? 0))
    return Object.values(node).map(wrongCall).find(Boolean)
  if (!arity) return `it has no function ${name}()`
  return `${name}() takes ${arity === 1 ? 'one argument' : 'two arguments'}`
}

/** Why an expression is not JSONPath, if it is not. */
export function faultOf(expression: string): string | undefined {
  try {
    return wrongCall(parse(expression))
  } catch (error) {
    const offset = (error as { location?: { start: { offset: number } } }).location?.start.offset
    return offset === undefined ? messageOf(error) : `it breaks at character ${offset + 1}`
  }
}

/**
 * The same query, in forms that version 1.3 of the library gets right. It reads `a && b && c` as
 * `a && (b || c)`, finds nothing for a compared `@.tags[0]`, and anchors the pattern `a|b` of
 * `match` as `^a|b$`.
 */
function rephrase(expression: string): string {
  const strings: string[] = []
  const levels = [{ unclosed: 0, isMatch: false }]
  const regroup = (token: string): string => {
    const level = levels.at(-1)!
    if (/[([]$/.test(token)) {
      levels.push({ unclosed: 0, isMatch: token === 'match(' })
      return token
    }
    if (token === '&&') {
      level.unclosed++
      return '&& ('
    }
    const pattern = level.isMatch && /\d+/.exec(token)?.[0]
    if (pattern) strings[+pattern] = strings[+pattern]!.replace(/^(.)(.*)(.)$/s, '$1($2)$3')
    const closing = ')'.repeat(level.unclosed)
    level.unclosed = 0
    if (/^[)\]]$/.test(token)) levels.pop()
    return closing + token
  }
  return expression
    .replace(STRING, (text) => `'${strings.push(text) - 1}'`)
    .replace(COMPARED, (path) => (/\[\s*-?\d/.test(path) ? `value(${path})` : path))
    .replace(/match\(|&&|\|\||,(?:\s*'\d+')?|[()[\]]/g, regroup)
    .replace(/'(\d+)'/g, (_, index) => strings[index]!)
}

/** The library gives keys with the escapes of RFC 9535's normalized paths. */
function unescaped(key: string | number): string | number {
  if (typeof key === 'number' || !key.includes('\\')) return key
  const asJson = key.replace(/\\.|"/g, (match) => ({ "\\'": "'", '"': '\\"' })[match] ?? match)
  return JSON.parse(`"${asJson}"`)
}

/** `$..name` and what follows it, unless that refers to the root again. */
const BY_NAME = /^\$\.\.([a-z_]\w*)([.[][^$]*)?$/i

/** Each property of one name. The library is several times as slow, as it queues every value. */
function findByName(document: unknown, name: string): { values: unknown[]; paths: Path[] } {
  const found = { values: [] as unknown[], paths: [] as Path[] }
  const path: Path = []
  function visit(value: unknown, key: string | number): void {
    if (key === name) {
      found.values.push(value)
      found.paths.push([...path, key])
    }
    if (!value || typeof value !== 'object') return
    path.push(key)
    visitInside(value)
    path.pop()
  }
  function visitInside(holder: object): void {
    if (Array.isArray(holder)) holder.forEach(visit)
    else for (const key of Object.keys(holder)) visit((holder as Values)[key], key)
  }
  if (isContainer(document)) visitInside(document)
  return found
}

/** This is several times as fast as `findPaths`. */
export function findValues(document: unknown, expression: string): unknown[] {
  const [, name, rest = ''] = BY_NAME.exec(expression) ?? []
  if (name) return findValues(findByName(document, name).values, `$[*]${rest}`)
  return query(document as JsonValue, rephrase(expression))
}

export function findPaths(document: unknown, expression: string): Path[] {
  const [, name, rest = ''] = BY_NAME.exec(expression) ?? []
  if (name) {
    const { values, paths } = findByName(document, name)
    return findPaths(values, `$[*]${rest}`).map(([index, ...below]) => [
      ...paths[index as number]!,
      ...below,
    ])
  }
  const paths: Path[] = []
  exec(document as JsonValue, rephrase(expression), (_, path) => paths.push(path.map(unescaped)))
  return paths
}
