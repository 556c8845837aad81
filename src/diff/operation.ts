import { essence } from '../runtime/core/media.ts'
import { type Direction, propertiesOf } from '../runtime/core/schemas/index.ts'
import type { Api, ApiResponse, Media, Operation, Parameter } from '../document/model.ts'
import { align } from './align.ts'
import { necessity, type Report } from './change.ts'
import type { SchemaComparison } from './schemas.ts'
import { compareSecurity } from './security.ts'

/** A client may call any server that is listed, so only losing one breaks it. */
export function compareServers(before: string[], after: string[], report: Report): void {
  align(before, after, (url) => url.replace(/\/+$/, ''), {
    removed: (url) => report(true, 'server-removed', `server ${url}`, 'was removed'),
    added: (url) => report(false, 'server-added', `server ${url}`, 'was added'),
  })
}

/** One operation, in the old document and in the new. */
export interface OperationPair {
  before: Operation
  after: Operation
  old: Api
  next: Api
  schemas: Record<Direction, SchemaComparison>
  report: Report
}

const SCALAR = /^(?:string|number|integer|boolean)$/
/** The types whose values hold nothing that `allowReserved` would leave unencoded. */
const NEVER_RESERVED = /^(?:integer|boolean)$/

function compareNames({ before, after, report }: OperationPair): void {
  const changed = (message: string): void => report(true, 'operation-id-changed', '', message)
  if (before.id !== after.id) changed(`changed its operationId from ${before.id} to ${after.id}`)
  else if (before.name !== after.name)
    changed(`is now named ${after.name}, not ${before.name}, because of a clash`)
}

function compareDeprecation({ before, after, report }: OperationPair): void {
  if (after.deprecated && !before.deprecated)
    report(false, 'operation-deprecated', '', 'is now deprecated')
}

function compareSunsets({
  before: { sunset: from },
  after: { sunset: to },
  report,
}: OperationPair): void {
  if (from === to) return
  if (!from) return report(false, 'sunset-added', '', `will be removed on ${to}`)
  if (!to) return report(false, 'sunset-removed', '', `will no longer be removed on ${from}`)
  const delay = Date.parse(to) - Date.parse(from)
  const message = `moved its sunset from ${from} to ${to}`
  if (delay > 0) report(false, 'sunset-postponed', '', message)
  // A sunset that is not a date gives `NaN`, and counts as sooner.
  else if (delay !== 0) report(true, 'sunset-advanced', '', message)
}

/** The document's own servers are compared once, for all operations. */
function compareOwnServers({ before, after, old, next, report }: OperationPair): void {
  if (!before.servers.length && !after.servers.length) return
  const from = before.servers.length ? before.servers : old.servers
  compareServers(from, after.servers.length ? after.servers : next.servers, report)
}

function placeOf(parameter: Parameter): string {
  return `${parameter.in} ${parameter.name}`
}

/** How the API knows a parameter: a path value by its position, and a header in any case. */
function identityOf(parameter: Parameter, { path }: Operation): string {
  if (parameter.in === 'header') return placeOf(parameter).toLowerCase()
  if (parameter.in !== 'path') return placeOf(parameter)
  const [leading] = path.split(`{${parameter.name}}`)
  return `path ${leading!.split('{').length}`
}

function styleOf({ style, explode, contentType }: Parameter): string {
  return contentType ?? `${style}${explode ? ', exploded' : ''}`
}

function isWrittenAlike(a: Parameter, b: Parameter): boolean {
  if (styleOf(a) === styleOf(b)) return true
  // `explode` means nothing for a single value.
  const isScalar = !!b.schema.enum || SCALAR.test(b.schema.type ?? '')
  return isScalar && a.style === b.style && a.contentType === b.contentType
}

function compareParameter(pair: OperationPair, a: Parameter, b: Parameter): void {
  const { report } = pair
  const at = placeOf(b)
  if (a.in === 'path' && a.name !== b.name)
    report(true, 'parameter-renamed', placeOf(a), `is now called ${b.name}`)
  if (a.required !== b.required)
    report(b.required, `parameter-${necessity(b)}`, at, `is now ${necessity(b)}`)
  if (!isWrittenAlike(a, b)) {
    const message = `changed its style from ${styleOf(a)} to ${styleOf(b)}`
    report(true, 'parameter-style-changed', at, message)
  }
  if (a.allowReserved !== b.allowReserved && !NEVER_RESERVED.test(b.schema.type ?? '')) {
    const message = `${b.allowReserved ? 'now takes' : 'no longer takes'} reserved characters unencoded`
    report(true, 'parameter-style-changed', at, message)
  }
  pair.schemas.request.run(a.schema, b.schema, at, report)
}

function compareParameters(pair: OperationPair): void {
  const { before, after, report } = pair
  const keyOf = (parameter: Parameter, isOld: boolean): string =>
    identityOf(parameter, isOld ? before : after)
  align(before.parameters, after.parameters, keyOf, {
    removed: (a) => report(true, 'parameter-removed', placeOf(a), 'was removed'),
    added: (b) =>
      report(b.required, 'parameter-added', placeOf(b), `was added, and is ${necessity(b)}`),
    both: (a, b) => compareParameter(pair, a, b),
  })
}

function compareEncodings({ old, report }: OperationPair, a: Media, b: Media, at: string): void {
  for (const name of Object.keys({ ...a.fields, ...b.fields })) {
    const existed = propertiesOf(a.schema, old.schemas).some((property) => property.name === name)
    if (existed && JSON.stringify(a.fields?.[name]) !== JSON.stringify(b.fields?.[name]))
      report(true, 'field-encoding-changed', `${at}.${name}`, 'changed its encoding')
  }
}

function compareContent(
  pair: OperationPair,
  direction: Direction,
  before: Media[],
  after: Media[],
  at: string,
): void {
  const { report } = pair
  align(before, after, ({ type }) => essence(type), {
    removed: ({ type }) =>
      report(true, `${direction}-media-type-removed`, at, `no longer has ${type}`),
    added: ({ type }) => report(false, `${direction}-media-type-added`, at, `now has ${type}`),
    both(a, b) {
      compareEncodings(pair, a, b, at)
      pair.schemas[direction].run(a.schema, b.schema, at, report)
    },
  })
}

function compareBodies(pair: OperationPair): void {
  const { report } = pair
  const a = pair.before.body
  const b = pair.after.body
  if (a && !b) report(true, 'body-removed', 'body', 'was removed')
  if (b && !a) report(b.required, 'body-added', 'body', `was added, and is ${necessity(b)}`)
  if (!a || !b) return
  if (a.required !== b.required)
    report(b.required, `body-${necessity(b)}`, 'body', `is now ${necessity(b)}`)
  compareContent(pair, 'request', a.content, b.content, 'body')
}

function compareHeaders(pair: OperationPair, a: ApiResponse, b: ApiResponse, at: string): void {
  const { report } = pair
  align(a.headers, b.headers, String, {
    removed: (name) =>
      report(true, 'response-header-removed', at, `no longer has the header ${name}`),
    added: (name) => report(false, 'response-header-added', at, `now has the header ${name}`),
    both(name) {
      const was = a.headerSchemas?.get(name)
      const now = b.headerSchemas?.get(name)
      if (!was || !now) return
      const place = `${at} header ${name}`
      if (was.required !== now.required)
        report(was.required, `response-header-${necessity(now)}`, place, `is now ${necessity(now)}`)
      pair.schemas.response.run(was.schema, now.schema, place, report)
    },
  })
}

function compareResponses(pair: OperationPair): void {
  const { before, after, report } = pair
  align(before.responses, after.responses, ({ status }) => status, {
    removed: ({ status }) =>
      report(status.startsWith('2'), 'response-removed', `response ${status}`, 'was removed'),
    added({ status, content }) {
      report(false, 'response-added', `response ${status}`, 'was added')
      // A client takes any success for the one that it knows.
      const known = before.responses.filter((response) => response.status.startsWith('2'))
      if (status.startsWith('2') && known.length === 1)
        compareContent(pair, 'response', known[0]!.content, content, `response ${status}`)
    },
    both(a, b) {
      const at = `response ${b.status}`
      compareContent(pair, 'response', a.content, b.content, at)
      compareHeaders(pair, a, b, at)
    },
  })
}

export function compareOperation(pair: OperationPair): void {
  compareNames(pair)
  compareDeprecation(pair)
  compareSunsets(pair)
  compareOwnServers(pair)
  compareParameters(pair)
  compareBodies(pair)
  compareResponses(pair)
  compareSecurity(pair.before, pair.after, pair.report)
}
