import type { RequestParts, Values } from '../../core/operation.ts'
import { fillPath } from '../../core/url.ts'
import { isSecret } from '../../core/values.ts'
import { fingerprint, hash } from '../fingerprint.ts'
import { isWrite } from '../pipeline/call.ts'
import type { SetUp } from './set-up.ts'

/** Options that shape a result and cannot be written into a key. */
const PRIVATE_OPTIONS = [
  'transform',
  'onRequest',
  'onResponse',
  'baseURL',
  'headers',
  'querySerializer',
  'bodySerializer',
  'parseResponse',
]

export function hasPrivateValues({ headers, cookies, query }: RequestParts): boolean {
  return Object.keys({ ...headers, ...cookies }).length > 0 || Object.keys(query).some(isSecret)
}

/** Whether a key that is made of the request's values would not tell this call from others. */
export function needsOwner(setUp: SetUp, parts: RequestParts): boolean {
  const { options } = setUp
  return (
    isWrite(setUp) ||
    options.paginated === 'infinite' ||
    hasPrivateValues(parts) ||
    PRIVATE_OPTIONS.some((option) => option in options)
  )
}

function suffix(values: Values, write: (text: string) => string = String): string {
  const text = fingerprint(values)
  return text === '{}' ? '' : `-${write(text)}`
}

/** `name-/path-{query}`, then a hash of what else shapes the result, then the owner if any. */
export function buildKey(setUp: SetUp, parts: RequestParts, page: unknown, owner = ''): string {
  const { name, operation, options } = setUp
  if (isWrite(setUp)) return name + owner
  const query = Object.entries(parts.query).filter(([name]) => !isSecret(name))
  const shaping = {
    as: options.responseType,
    body: parts.body,
    page,
    pick: options.pick,
    // Private values may differ between server and browser, so an owner takes their place.
    // A call has none if they only appeared after its set-up.
    sent: !owner && hasPrivateValues(parts) ? parts : undefined,
  }
  const path = fillPath(operation, parts.path, true)
  return `${name}-${path}${suffix(Object.fromEntries(query))}${suffix(shaping, hash)}${owner}`
}
