import { essence } from '../runtime/core/media.ts'
import {
  type Api,
  compareText,
  type Media,
  type Operation,
  type Parameter,
  routeOf,
} from '../spec/model.ts'
import { type Direction, propertiesOf } from '../spec/shapes.ts'
import type { Change, Report } from './change.ts'
import { SchemaComparison } from './schemas.ts'

interface Pair {
  before: Operation
  after: Operation
  oldSchemas: Api['schemas']
  report: Report
  comparison: (direction: Direction) => SchemaComparison
}

/** Calls `both` for the items that are in both lists, and `removed` or `added` for the rest. */
function align<Item>(
  before: Item[],
  after: Item[],
  keyOf: (item: Item, isOld: boolean) => string,
  on: {
    removed: (item: Item) => void
    added: (item: Item) => void
    both?: (a: Item, b: Item) => void
  },
): void {
  const rest = Map.groupBy(after, (item) => keyOf(item, false))
  for (const item of before) {
    const partner = rest.get(keyOf(item, true))?.shift()
    if (partner === undefined) on.removed(item)
    else on.both?.(item, partner)
  }
  for (const item of [...rest.values()].flat()) on.added(item as Item)
}

function compareParameters({ before, after, report, comparison }: Pair): void {
  const at = (parameter: Parameter): string => `${parameter.in} ${parameter.name}`
  // On the wire, a path value is known by its position.
  const keyOf = (parameter: Parameter, isOld: boolean): string =>
    parameter.in === 'path'
      ? String((isOld ? before : after).path.split(`{${parameter.name}}`)[0]!.split('{').length)
      : parameter.in === 'header'
        ? at(parameter).toLowerCase()
        : at(parameter)
  const styleOf = ({ style, explode, contentType }: Parameter): string =>
    contentType ?? `${style}${explode ? ', exploded' : ''}`

  align(before.parameters, after.parameters, keyOf, {
    removed: (parameter) => report(true, 'parameter-removed', at(parameter), 'was removed'),
    added: (parameter) =>
      report(
        parameter.required,
        'parameter-added',
        at(parameter),
        `was added, and is ${parameter.required ? 'required' : 'optional'}`,
      ),
    both(a, b) {
      if (a.in === 'path' && a.name !== b.name)
        report(true, 'parameter-renamed', at(a), `is now called ${b.name}`)
      if (a.required !== b.required)
        report(
          b.required,
          b.required ? 'parameter-required' : 'parameter-optional',
          at(b),
          `is now ${b.required ? 'required' : 'optional'}`,
        )
      const isScalar =
        !!b.schema.enum || /^(?:string|number|integer|boolean)$/.test(b.schema.type ?? '')
      if (
        styleOf(a) !== styleOf(b) &&
        !(isScalar && a.style === b.style && a.contentType === b.contentType)
      ) {
        report(
          true,
          'parameter-style-changed',
          at(b),
          `changed its style from ${styleOf(a)} to ${styleOf(b)}`,
        )
      }
      comparison('request').compare(a.schema, b.schema, at(b))
    },
  })
}

function compareContent(
  { report, comparison, oldSchemas }: Pair,
  direction: Direction,
  before: Media[],
  after: Media[],
  at: string,
): void {
  const schemas = comparison(direction)
  align(before, after, ({ type }) => essence(type), {
    removed: ({ type }) =>
      report(true, `${direction}-media-type-removed`, at, `no longer has ${type}`),
    added: ({ type }) => report(false, `${direction}-media-type-added`, at, `now has ${type}`),
    both(a, b) {
      for (const name of Object.keys({ ...a.fields, ...b.fields })) {
        const existed = propertiesOf(a.schema, oldSchemas).some(
          (property) => property.name === name,
        )
        if (existed && JSON.stringify(a.fields?.[name]) !== JSON.stringify(b.fields?.[name]))
          report(true, 'field-encoding-changed', `${at}.${name}`, 'changed its encoding')
      }
      schemas.compare(a.schema, b.schema, at)
    },
  })
}

function compareBodies(pair: Pair): void {
  const {
    before: { body: a },
    after: { body: b },
    report,
  } = pair
  if (a && !b) report(true, 'body-removed', 'body', 'was removed')
  if (b && !a)
    report(
      b.required,
      'body-added',
      'body',
      `was added, and is ${b.required ? 'required' : 'optional'}`,
    )
  if (!a || !b) return
  if (a.required !== b.required)
    report(
      b.required,
      b.required ? 'body-required' : 'body-optional',
      'body',
      `is now ${b.required ? 'required' : 'optional'}`,
    )
  compareContent(pair, 'request', a.content, b.content, 'body')
}

function compareResponses(pair: Pair): void {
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
      align(a.headers, b.headers, String, {
        removed: (name) =>
          report(true, 'response-header-removed', at, `no longer has the header ${name}`),
        added: (name) => report(false, 'response-header-added', at, `now has the header ${name}`),
      })
    },
  })
}

function compareSecurity({ before, after, report }: Pair): void {
  const [from, to] = [before, after].map(({ security }) =>
    security.map((schemes) =>
      schemes.map(({ type, name }) => (name ? `${type} ${name}` : type)).sort(),
    ),
  ) as [string[][], string[][]]
  // What a client sent before is enough if it holds all of some alternative.
  const isMet = (held: string[], alternatives: string[][]): boolean =>
    !alternatives.length ||
    alternatives.some((needed) => needed.every((scheme) => held.includes(scheme)))
  const covers = (a: string[][], b: string[][]): boolean =>
    (a.length ? a : [[]]).every((held) => isMet(held, b))
  const message = `now takes ${to.map((schemes) => schemes.join(' with ')).join(' or ') || 'no credentials'}`
  if (!covers(from, to)) report(true, 'security-tightened', '', message)
  else if (!covers(to, from)) report(false, 'security-loosened', '', message)
}

/** The changes from one document to the next, by operation. */
export function diffApis(old: Api, next: Api): Change[] {
  const changes = new Map<string, Change>()
  const reporter =
    (operation: Operation): Report =>
    (breaking, rule, location, message) => {
      const change = { operation: routeOf(operation), breaking, rule, location, message }
      changes.set(JSON.stringify(change), change)
    }

  align(
    old.operations,
    next.operations,
    (operation) => routeOf(operation).replace(/\{[^}]+\}/g, '{}'),
    {
      removed: (operation) => reporter(operation)(true, 'operation-removed', '', 'was removed'),
      added: (operation) => reporter(operation)(false, 'operation-added', '', 'was added'),
      both(before, after) {
        const report = reporter(after)
        const pair: Pair = {
          before,
          after,
          report,
          oldSchemas: old.schemas,
          comparison: (direction) =>
            new SchemaComparison(old.schemas, next.schemas, direction, report),
        }
        if (before.id !== after.id)
          report(
            true,
            'operation-id-changed',
            '',
            `changed its operationId from ${before.id} to ${after.id}`,
          )
        else if (before.name !== after.name)
          report(
            true,
            'operation-id-changed',
            '',
            `is now named ${after.name}, not ${before.name}, because of a clash`,
          )
        if (after.deprecated && !before.deprecated)
          report(false, 'operation-deprecated', '', 'is now deprecated')
        for (const compare of [compareParameters, compareBodies, compareResponses, compareSecurity])
          compare(pair)
      },
    },
  )
  return [...changes.values()].sort(
    (a, b) => compareText(a.operation, b.operation) || Number(b.breaking) - Number(a.breaking),
  )
}
