import { isRecord } from '../spec/node.ts'

export const PACKAGE = 'nuxt-openapi-composables'
export const RUNTIME = `${PACKAGE}/runtime`

/** The functions that `runtime/app/public.ts` exports. */
export const HELPERS = [
  'defineApiAuth',
  'defineApiCallbacks',
  'defineApiPagination',
  'refreshApiData',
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

/** All text from a document reaches generated code through this or `docComment`. */
export function quote(text: string): string {
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|['\u2028\u2029]/g, (match) =>
      match === '\\"'
        ? '"'
        : match === "'"
          ? "\\'"
          : match.length > 1
            ? match
            : `\\u${match.charCodeAt(0).toString(16)}`,
    )
  return `'${escaped}'`
}

export function propertyKey(name: string): string {
  return /^[a-z_$][\w$]*$/i.test(name) ? name : quote(name)
}

/** A value as JavaScript, without its `undefined` properties. */
export function literal(value: unknown): string {
  if (value instanceof Code) return value.text
  if (typeof value === 'string') return quote(value)
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`
  if (!isRecord(value)) return String(value)
  // Written plainly, `__proto__` would set the prototype.
  const fields = Object.entries(value)
    .filter(([, field]) => field !== undefined)
    .map(
      ([name, field]) =>
        `${name === '__proto__' ? `[${quote(name)}]` : propertyKey(name)}: ${literal(field)}`,
    )
  return fields.length ? `{ ${fields.join(', ')} }` : '{}'
}

export function commentText(text: string): string {
  return text
    .replace(/\r\n?|[\u2028\u2029\x85]/g, '\n')
    .replaceAll('*/', '*\\/')
    .replace(/@(?=ts-|internal)/g, '\\@')
    .trim()
}

/** A JSDoc block with its line break, or nothing when there is nothing to say. */
export function docComment(paragraphs: (string | false | undefined)[], indent = ''): string {
  const lines = commentText(paragraphs.filter(Boolean).join('\n\n')).split('\n')
  if (lines.length === 1) return lines[0] ? `${indent}/** ${lines[0]} */\n` : ''
  return `${indent}/**\n${lines.map((line) => `${indent} * ${line}`.trimEnd()).join('\n')}\n${indent} */\n`
}

export function joinLines(...lines: (string | false | undefined | string[])[]): string {
  return `${lines
    .flat()
    .filter((line) => typeof line === 'string')
    .join('\n')}\n`
}
