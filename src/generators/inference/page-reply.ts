import { propertiesOf, resolveSchema, visibleProperties } from '../../runtime/core/schemas/index.ts'
import { type Api, type Operation, type Schema, successesOf } from '../../spec/model.ts'
import { findList, responseSchema, segmentsOf, squash } from './rows.ts'
import { successMedia } from '../../spec/media-types.ts'
import { assignRoles, isCount, isText, type Named, type Role } from './roles.ts'

const isString = ({ type }: Schema): boolean => type === 'string'

const ROLES = {
  total: {
    fits: isCount,
    words:
      'totalcount totalitems totalelements totalresults totalrecords totalsize total ' +
      'itemcount recordcount odatacount count',
  },
  totalPages: { fits: isCount, words: 'totalpages lastpage pagecount pages' },
  currentPage: { fits: isCount, words: 'currentpage page current number pagenumber' },
  perPage: { fits: isCount, words: 'perpage itemsperpage pagesize limit size' },
  nextCursor: {
    fits: isText,
    words:
      'nextcursor nextpagetoken nexttoken endcursor continuationtoken continue lastid after cursor',
  },
  hasMore: {
    fits: ({ type }) => !type || type === 'boolean',
    words: 'hasmore hasnext hasnextpage',
  },
  /** A URL or a cursor. */
  next: {
    fits: (schema) => isString(schema) || isLinkObject(schema),
    words: 'nextpageurl nexturl nextlink odatanextlink next nextpage',
  },
} satisfies Record<string, Role>

/** The objects that hold a page's numbers and links. */
const CONTAINER = /^(?:\w*meta(?:data)?|pag(?:e|ing|ination)|pageinfo|links|cursors?|hydraview)$/
const HEADER_PREFIX = /^x-(?:wp-|pagination-)?/

/** What a reply holds and tells. */
export interface PageReply {
  /** Where the items are. A body that is an array, or is not described, has none. */
  dataKey?: string
  isDescribed: boolean
  metaSource: 'body' | 'headers'
  fields: Partial<Record<keyof typeof ROLES, Named>>
  hasLinkHeader: boolean
}

/** HAL's links are `{ href }`, and JSON:API's are that or a string. */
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
      (CONTAINER.test(wordOf(name)) || dataKey.startsWith(`${name}.`)) &&
      propertiesOf(schema, api.schemas).length,
  )
  return [
    ...values.filter((value) => !containers.includes(value)),
    ...containers.flatMap(({ name, schema }) => valuesOf(api, schema, dataKey, `${name}.`)),
  ]
}

/** Among other things, the array that the path names, or else the only one of objects. */
function findMainArray(api: Api, body: Schema, segments: string[]): string | undefined {
  const arrays = propertiesOf(body, api.schemas)
    .map(({ name, schema }) => ({ name, schema: resolveSchema(schema, api.schemas) }))
    .filter(({ schema }) => schema.type === 'array')
  const named = segments
    .map((segment) => arrays.find(({ name }) => squash(name) === squash(segment)))
    .findLast(Boolean)
  const ofObjects = arrays.filter(
    ({ schema }) => visibleProperties(schema.items ?? {}, api.schemas).length,
  )
  return (named ?? (ofObjects.length === 1 ? ofObjects[0] : undefined))?.name
}

function isUndescribed(api: Api, operation: Operation, body?: Schema): boolean {
  if (!body) return !successMedia(operation).length
  const { type } = resolveSchema(body, api.schemas)
  return (!type || type === 'object') && !visibleProperties(body, api.schemas).length
}

function findFields(api: Api, values: Named[], dataKey?: string): PageReply['fields'] {
  // RealWorld has `articlesCount` beside `articles`.
  const ownCount = `${squash(dataKey ?? '')}count`
  const spell = (name: string): string => (wordOf(name) === ownCount ? 'totalcount' : wordOf(name))
  return assignRoles(ROLES, values, dataKey ? spell : wordOf, (schema) =>
    resolveSchema(schema, api.schemas),
  )
}

/** Nothing for a reply that is no list. */
export function readPageReply(api: Api, operation: Operation): PageReply | undefined {
  const body = responseSchema(operation)
  const segments = segmentsOf(operation)
  const list = findList(api, body, segments.at(-1) ?? '')
  const hasRows = list && (!list.dataKey || visibleProperties(list.row, api.schemas).length > 0)
  const main = hasRows || !body ? undefined : findMainArray(api, body, segments)
  const dataKey = main ?? list?.dataKey
  const isDescribed = !!(list || dataKey)
  if (!isDescribed && !isUndescribed(api, operation, body)) return undefined

  const headers = successesOf(operation).flatMap((response) => response.headers)
  const inBody = dataKey ? findFields(api, valuesOf(api, body!, dataKey), dataKey) : {}
  const inHeaders = findFields(
    api,
    headers.map((name) => ({ name, schema: {} })),
  )
  const onlyInHeaders = !Object.keys(inBody).length && Object.keys(inHeaders).length > 0
  return {
    dataKey,
    isDescribed,
    metaSource: onlyInHeaders ? 'headers' : 'body',
    fields: onlyInHeaders ? inHeaders : inBody,
    hasLinkHeader: headers.includes('link'),
  }
}
