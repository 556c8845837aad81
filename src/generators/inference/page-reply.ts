import {
  alternativesOf,
  propertiesOf,
  resolveSchema,
  visibleProperties,
} from '../../runtime/core/schemas/index.ts'
import { type Api, type Operation, type Schema, successesOf } from '../../document/model.ts'
import { successMedia } from '../../document/media-types.ts'
import { segmentsOf } from './paths.ts'
import { findCandidates, type Fits, isCount, isText, type Named, takeBest } from './roles.ts'
import { listOf, responseSchema } from './rows.ts'
import { COUNTS, MATCHES, PAGE_CONTAINER, PAGE_FACTS, squash } from './words.ts'

type Fact = keyof typeof PAGE_FACTS

/** How a description says that a count is of this page alone. */
const OF_ONE_PAGE =
  /\b(?:this|current|the|per|each) (?:page|response|batch|result set)\b|\b(?:returned|retrieved)\b/i
const OF_ALL_PAGES = /\b(?:total|all|overall|across|matching|available)\b/i

function isTotal(schema: Schema, word: string): boolean {
  const { description = '' } = schema
  const isOfOnePage = OF_ONE_PAGE.test(description) && !OF_ALL_PAGES.test(description)
  const countsPages = /\b(?:number of|total) pages\b/i.test(description)
  return isCount(schema) && !countsPages && !(COUNTS.includes(word) && isOfOnePage)
}

const FITS: Record<Fact, Fits> = {
  total: isTotal,
  /** As text, a `lastPage` is a link. */
  totalPages: (schema, word) =>
    isCount(schema) && !(word === 'lastpage' && schema.type === 'string'),
  currentPage: isCount,
  perPage: isCount,
  nextCursor: isText,
  hasMore: ({ type }) => !type || type === 'boolean',
  /** A URL or a cursor. */
  next: (schema) => schema.type === 'string' || isLinkObject(schema),
  /** A number, which is `null` on the last page. */
  nextPage: ({ type }, word) =>
    type === 'integer' || type === 'number' || (!type && word !== 'next'),
}

const HEADER_PREFIX = /^x-(?:wp-|pagination-)?/

interface Facts {
  fields: Partial<Record<Fact, Named>>
  /** The fields that may be the total as well. */
  rivalTotals: string[]
}

/** Where a list's reply has its rows, and the facts about its page. */
export interface PageReply extends Facts {
  /** Where the items are. A body that is an array, or is not described, has none. */
  dataKey?: string
  isDescribed: boolean
  metaSource: 'body' | 'headers'
  hasLinkHeader: boolean
}

/** A link may be `{ href }`, or a union of that and a string. */
function isLinkObject({ anyOf, allOf, properties }: Schema): boolean {
  return !!(anyOf || allOf || properties?.some(({ name }) => name === 'href'))
}

/** `meta.last_page` is `lastpage`, and `x-wp-total` is `total`. */
function wordOf(name: string): string {
  const last = name.startsWith('@') ? name : name.split('.').at(-1)!
  return squash(last.replace(HEADER_PREFIX, '').replace(/^hydra:/, ''))
}

/** A body's values by dotted path, the outer ones first. */
function valuesOf(api: Api, schema: Schema, dataKey = '', prefix = ''): Named[] {
  const values = propertiesOf(schema, api.schemas).map(({ name, schema }) => ({
    name: prefix + name,
    schema,
  }))
  if (prefix.split('.').length > 2) return values
  const containers = values.filter(
    ({ name, schema }) =>
      (PAGE_CONTAINER.test(wordOf(name)) || dataKey.startsWith(`${name}.`)) &&
      propertiesOf(schema, api.schemas).length,
  )
  return [
    ...values.filter((value) => !containers.includes(value)),
    ...containers.flatMap(({ name, schema }) => valuesOf(api, schema, dataKey, `${name}.`)),
  ]
}

/**
 * Where a reply with several properties has its rows: in the array that the path names, or else in
 * its only array of objects.
 */
function findMainArray(api: Api, body: Schema, segments: string[]): string | undefined {
  const arrays = propertiesOf(body, api.schemas).flatMap(({ name, schema }) => {
    const array = alternativesOf(schema, api.schemas).find(({ type }) => type === 'array')
    return array ? { name, schema: array } : []
  })
  const named = segments
    .map((segment) => arrays.find(({ name }) => squash(name) === squash(segment)))
    .findLast(Boolean)
  const ofObjects = arrays.filter(
    ({ name, schema }) =>
      !/^(?:errors|warnings|included|links)$/.test(name) &&
      visibleProperties(schema.items ?? {}, api.schemas).length,
  )
  return (named ?? (ofObjects.length === 1 ? ofObjects[0] : undefined))?.name
}

function isUndescribed(api: Api, operation: Operation, body?: Schema): boolean {
  if (!body) return !successMedia(operation).length
  const { type } = resolveSchema(body, api.schemas)
  return (!type || type === 'object') && !visibleProperties(body, api.schemas).length
}

/** A count of the matches wins over any total, and a total over a bare count. */
function findRivals([best, ...others]: Named[], spell: (name: string) => string): string[] {
  const rankOf = ({ name }: Named): number =>
    Number(!MATCHES.includes(spell(name))) + Number(COUNTS.includes(spell(name)))
  // The same word at another depth is the same number.
  const isRival = (other: Named): boolean =>
    rankOf(other) === rankOf(best!) && wordOf(other.name) !== wordOf(best!.name)
  return others.filter(isRival).map(({ name }) => name)
}

function findFields(api: Api, values: Named[], dataKey?: string): Facts {
  // As in `articlesCount` and `totalArticles` beside `articles`.
  const rows = squash(dataKey ?? '')
  const spell = (name: string): string =>
    rows && [`${rows}count`, `total${rows}`].includes(wordOf(name)) ? 'totalcount' : wordOf(name)
  const candidates = findCandidates(api, PAGE_FACTS, FITS, values, spell)
  return { fields: takeBest(candidates), rivalTotals: findRivals(candidates.total ?? [], spell) }
}

/** Nothing for a reply that is no list. */
export function readPageReply(api: Api, operation: Operation): PageReply | undefined {
  const body = responseSchema(operation)
  const segments = segmentsOf(operation)
  const list = listOf(api, operation)
  const hasRows = list && (!list.dataKey || visibleProperties(list.row, api.schemas).length > 0)
  const main = hasRows || !body ? undefined : findMainArray(api, body, segments)
  const dataKey = main ?? list?.dataKey
  const isDescribed = !!(list || dataKey)
  if (!isDescribed && !isUndescribed(api, operation, body)) return undefined

  const headers = successesOf(operation).flatMap((response) => response.headers)
  const inBody = findFields(api, dataKey ? valuesOf(api, body!, dataKey) : [], dataKey)
  const inHeaders = findFields(
    api,
    headers.map((name) => ({ name, schema: {} })),
  )
  const tells = ({ fields }: Facts): boolean => Object.keys(fields).length > 0
  const onlyInHeaders = !tells(inBody) && tells(inHeaders)
  return {
    ...(onlyInHeaders ? inHeaders : inBody),
    dataKey,
    isDescribed,
    metaSource: onlyInHeaders ? 'headers' : 'body',
    hasLinkHeader: headers.includes('link'),
  }
}
