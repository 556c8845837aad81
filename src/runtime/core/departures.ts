import { Checker, type Issue } from './check.ts'
import { essence, isJson, streamFormat } from './media.ts'
import type { ReplyPlan, Schema } from './schema.ts'

export interface ReplyHead {
  status: number
  mediaType: string
}

/** A browser gives 0 where it hides the status, and a 304 answers the caller's own condition. */
const ALWAYS_ALLOWED = [0, 304]

const LOST_DIGITS =
  'Expected an integer, but got one too large for JavaScript, which loses its last digits.'

/** `default` describes successes only where the document names no other. */
function contentFor(
  { statuses }: ReplyPlan,
  status: number,
): ReplyPlan['statuses'][string] | undefined {
  const range = Math.floor(status / 100)
  const isOtherSuccess = range === 2 && Object.keys(statuses).some((key) => key.startsWith('2'))
  return (
    statuses[status] ?? statuses[`${range}XX`] ?? (isOtherSuccess ? undefined : statuses.default)
  )
}

export function checkStatus(plan: ReplyPlan, status: number): Issue[] {
  const declared = Object.keys(plan.statuses)
  if (!declared.length || ALWAYS_ALLOWED.includes(status) || contentFor(plan, status)) return []
  const message = `Expected a declared status (${declared.join(', ')}), but got ${status}.`
  return [{ path: '', message }]
}

/** HTML stands apart, since it is what a wrong base URL or a sign-in page answers with. */
function readAs(type: string): unknown {
  return type === 'text/html' ? type : (streamFormat(type) ?? isJson(type))
}

/** Servers mislabel, so a media type that is read the same way will do, and else the default. */
function schemaFor(plan: ReplyPlan, { status, mediaType }: ReplyHead): Schema | undefined {
  const content = contentFor(plan, status) ?? []
  const type = essence(mediaType)
  const found =
    content.find(([listed]) => listed === type) ??
    content.find(([listed]) => listed === type.replace(/\/.*/, '/*') || listed === '*/*') ??
    content.find(([listed]) => readAs(listed) === readAs(type)) ??
    content[0]
  // Without its media type, a stream is not read as items.
  return found && !!streamFormat(found[0]) === !!streamFormat(type) ? found[1] : undefined
}

function isInexact(value: unknown): boolean {
  return Number.isInteger(value) && !Number.isSafeInteger(value)
}

/** A copy with a fraction for each integer that a number cannot hold. Their paths go to `found`. */
function withFractions(value: unknown, path: string, found: Set<string>): unknown {
  if (isInexact(value)) found.add(path)
  if (!value || typeof value !== 'object') return isInexact(value) ? 0.5 : value
  const entries = Object.entries(value).map(([key, item]) => [
    key,
    withFractions(item, path ? `${path}.${key}` : key, found),
  ])
  return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries)
}

/**
 * Where a body, or one item of a stream, departs from the document. It takes the data as JSON,
 * which no later edit can reach.
 */
export function checkBody(plan: ReplyPlan, head: ReplyHead, json: string): Issue[] {
  const schema = schemaFor(plan, head)
  if (!schema || ALWAYS_ALLOWED.includes(head.status)) return []
  const checker = new Checker(new Map(plan.schemas), 'response')
  const check = (value: unknown): Issue[] => checker.issuesOf(schema, value)
  const value: unknown = JSON.parse(json)
  const issues = check(value)
  if (!/\d{16}|\de\+/.test(json)) return issues

  // A huge number is fine where the schema allows a float. To find where it wants an integer, each
  // one is swapped for a fraction and the value is checked again.
  const inexact = new Set<string>()
  const probe = withFractions(value, '', inexact)
  for (const { path } of issues) inexact.delete(path)
  const lost = inexact.size ? check(probe).filter(({ path }) => inexact.delete(path)) : []
  return [...issues, ...lost.map(({ path }) => ({ path, message: LOST_DIGITS }))]
}
