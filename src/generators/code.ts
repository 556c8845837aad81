import { isRecord } from '../document/node.ts'

export const PACKAGE = 'nuxt-openapi-composables'
export const RUNTIME = `${PACKAGE}/runtime`

/** The functions that `runtime/app/public.ts` exports. */
export const HELPERS = [
  'defineApiAuth',
  'defineApiCallbacks',
  'defineApiPagination',
  'refreshApiData',
  'useApiCache',
  'useApiFilters',
]

/** File contents by path, relative to the folder that they are written to. */
export type Files = Record<string, string>

/** Code, as opposed to data, inside a `literal`. */
export class Code {
  readonly text: string

  constructor(text: string) {
    this.text = text
  }
}

/** Where a string in single quotes differs from JSON's. Some parsers end a line at the last two. */
const SINGLE_QUOTED: Record<string, string> = {
  '\\"': '"',
  "'": "\\'",
  '\u2028': '\\u2028',
  '\u2029': '\\u2029',
}

const IDENTIFIER = /^[a-z_$][\w$]*$/i
/** Most text needs no escapes. */
const PLAIN_TEXT = /^[\w ./-]*$/
const LINE_BREAK = /\r\n?|[\u2028\u2029\x85]/g
/** The `@` of a tag that would change how TypeScript treats the file. */
const DIRECTIVE = /@(?=ts-|internal)/g

/** All text from a document reaches generated code through this or `docComment`. */
export function quote(text: string): string {
  if (PLAIN_TEXT.test(text)) return `'${text}'`
  const json = JSON.stringify(text).slice(1, -1)
  // Every escape is matched whole, so that the end of `\\` is not taken for the start of `\"`.
  const escaped = json.replace(/\\.|['\u2028\u2029]/g, (match) => SINGLE_QUOTED[match] ?? match)
  return `'${escaped}'`
}

export function propertyKey(name: string): string {
  return IDENTIFIER.test(name) ? name : quote(name)
}

/** A value as JavaScript, without its `undefined` properties. */
export function literal(value: unknown): string {
  if (value instanceof Code) return value.text
  if (typeof value === 'string') return quote(value)
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`
  if (!isRecord(value)) return String(value)
  const fields = literalFields(value)
  return fields ? `{ ${fields} }` : '{}'
}

/** What stands between the braces of an object's `literal`. */
export function literalFields(value: Record<string, unknown>): string {
  const fields: string[] = []
  for (const name of Object.keys(value)) {
    // Written plainly, `__proto__` would set the prototype.
    const key = name === '__proto__' ? `[${quote(name)}]` : propertyKey(name)
    if (value[name] !== undefined) fields.push(`${key}: ${literal(value[name])}`)
  }
  return fields.join(', ')
}

function commentText(text: string): string {
  return text.replace(LINE_BREAK, '\n').replaceAll('*/', '*\\/').replace(DIRECTIVE, '\\@').trim()
}

/** A JSDoc block with its line break, or nothing when there is nothing to say. */
export function docComment(paragraphs: (string | false | undefined)[], indent = ''): string {
  const lines = commentText(paragraphs.filter(Boolean).join('\n\n')).split('\n')
  if (lines.length === 1) return lines[0] ? `${indent}/** ${lines[0]} */\n` : ''
  const body = lines.map((line) => `${indent} * ${line}`.trimEnd()).join('\n')
  return `${indent}/**\n${body}\n${indent} */\n`
}

/** A file's text. A line that is `false` or `undefined` is left out. */
export function joinLines(...lines: (string | false | undefined | string[])[]): string {
  const present = lines.flat().filter((line) => typeof line === 'string')
  return `${present.join('\n')}\n`
}
