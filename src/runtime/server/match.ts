import { splitRoute } from '../core/operation.ts'
import { toPattern } from './path-pattern.ts'
import { Refusal } from './refusal.ts'
import type { Incoming, ProxyOperation } from './types.ts'

export interface Match {
  operation: ProxyOperation
  /** The declared path, filled with the visitor's values as they were sent. */
  path: string
}

interface Candidate {
  operation: ProxyOperation
  method: string
  template: string
  pattern: RegExp
  rivals: RegExp[]
}

function decode(text: string): string {
  return text.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  )
}

/**
 * Decoded again and again, since some servers decode twice. Java servers ignore what follows a `;`.
 */
function holdsDotSegment(text: string): boolean {
  for (let current = text, rounds = 0; rounds < 8; rounds++) {
    if (/(?:^|[/\\])\.{1,2}(?:[/\\;?#\0]|$)/.test(current)) return true
    const next = decode(current)
    if (next === current) return false
    current = next
  }
  return true
}

function refuseDotSegments(texts: string[]): void {
  if (texts.some(holdsDotSegment))
    throw new Refusal(400, 'A path value must not be or hold "." or "..".')
}

function toCandidate(operation: ProxyOperation): Candidate {
  const [method, path] = splitRoute(operation.route)
  const template = path.replace(/[?#].*/, '')
  const rivals = (operation.rivals ?? []).map((rival) => toPattern(rival, 'i'))
  return { operation, method, template, pattern: toPattern(template), rivals }
}

function withoutNeedlessEscapes(path: string): string {
  return path.replace(/%[\da-f]{2}/gi, (escape) => {
    const char = decode(escape)
    return /[\w.~:@-]/.test(char) ? char : escape
  })
}

function accepts(candidate: Candidate, { method, path }: Incoming): boolean {
  if (candidate.method !== method || !candidate.pattern.test(path)) return false
  // `/users/%61dmin` must not reach an excluded or replaced `/users/admin` by way of `/users/{id}`.
  const plainPath = withoutNeedlessEscapes(path)
  return !candidate.rivals.some((rival) => rival.test(path) || rival.test(plainPath))
}

/**
 * Finds which of one route file's operations a request is for. The router alone cannot tell, and
 * does not check.
 */
export function createMatcher(operations: ProxyOperation[]): (request: Incoming) => Match {
  const candidates = operations.map(toCandidate)

  return (request) => {
    const { path } = request
    refuseDotSegments([path])
    const matching = candidates.filter((candidate) => accepts(candidate, request))
    const endsAlike = ({ template }: Candidate): boolean =>
      template.endsWith('/') === path.endsWith('/')
    const found = matching.find(endsAlike) ?? matching[0]
    if (!found) throw new Refusal(404, 'The API has no such operation.')

    const values = found.pattern.exec(path)!.slice(1)
    refuseDotSegments(values)
    // URL parsers read a backslash as a slash, and end the path at a `#`.
    const escaped = values.map((value) => value.replace(/[\\#]/g, encodeURIComponent))
    const filled = found.template.replace(/\{[^}]+\}/g, () => escaped.shift()!)
    return { operation: found.operation, path: filled }
  }
}
