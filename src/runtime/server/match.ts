import { Refusal } from './refusal.ts'
import type { Incoming, ProxyOperation } from './types.ts'

export interface Match {
  operation: ProxyOperation
  /** The declared path, filled with the visitor's values as they were sent. */
  path: string
}

function decode(text: string): string {
  return text.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  )
}

/** Decoded again and again, since some servers decode twice. Java servers ignore what follows a `;`. */
function holdsDotSegment(text: string): boolean {
  for (let current = text, rounds = 0; rounds < 8; rounds++) {
    if (/(?:^|[/\\])\.{1,2}(?:[/\\;?#\0]|$)/.test(current)) return true
    const next = decode(current)
    if (next === current) return false
    current = next
  }
  return true
}

function toPattern(path: string, flags?: string): RegExp {
  // Fixed text matches as written, and as a client may have encoded it.
  const fixed = (char: string): string => {
    const plain = char.replace(/[$()*+.?[\\\]^{|}]/, '\\$&')
    return /[\w/-]/.test(char)
      ? char
      : `(?:${plain}|${[...new TextEncoder().encode(char)].map((byte) => `%${byte.toString(16).padStart(2, '0').toUpperCase()}`).join('')})`
  }
  // A value that shares its segment is kept short, which bounds the search for where it ends.
  const value = (segment: string): string =>
    segment.split('{').length > 2 ? '([^/]{1,200}?)' : '([^/]+)'
  const segments = path
    .replace(/\/$/, '')
    .split('/')
    .map((segment) =>
      segment.replace(/\{[^}]+\}|./gu, (token) =>
        token.length > 2 ? value(segment) : fixed(token),
      ),
    )
  return new RegExp(`^${segments.join('/')}/?$`, flags)
}

/** Finds which of one route file's operations a request is for. The router alone cannot tell, and does not check. */
export function createMatcher(operations: ProxyOperation[]): (request: Incoming) => Match {
  const candidates = operations.map((operation) => {
    const [method] = operation.route.split(' ')
    const template = operation.route.slice(method!.length + 1).replace(/[?#].*/, '')
    return {
      operation,
      method,
      template,
      pattern: toPattern(template),
      rivals: operation.rivals?.map((rival) => toPattern(rival, 'i')),
    }
  })

  return ({ method, path }) => {
    if (holdsDotSegment(path))
      throw new Refusal(400, 'A path value must not be or hold "." or "..".')
    // `/users/%61dmin` must not reach an excluded or replaced `/users/admin` by way of `/users/{id}`.
    const spellings = [
      path,
      path.replace(/%[\da-f]{2}/gi, (escape) =>
        /[\w.~:@-]/.test(decode(escape)) ? decode(escape) : escape,
      ),
    ]
    const matching = candidates.filter(
      (candidate) =>
        candidate.method === method &&
        candidate.pattern.test(path) &&
        !candidate.rivals?.some((rival) => spellings.some((spelling) => rival.test(spelling))),
    )
    const found =
      matching.find(({ template }) => template.endsWith('/') === path.endsWith('/')) ?? matching[0]
    if (!found) throw new Refusal(404, 'The API has no such operation.')

    const values = found.pattern.exec(path)!.slice(1)
    if (values.some(holdsDotSegment))
      throw new Refusal(400, 'A path value must not be or hold "." or "..".')
    // URL parsers read a backslash as a slash.
    return {
      operation: found.operation,
      path: found.template.replace(/\{[^}]+\}/g, () =>
        values.shift()!.replace(/[\\#]/g, encodeURIComponent),
      ),
    }
  }
}
