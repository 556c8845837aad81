import { segmentsOf } from '../connectors/infer.ts'
import { findList, responseSchema, squash } from '../connectors/rows.ts'
import type { PaginationConfig } from '../../runtime/app/types/pagination.ts'
import { type Api, type Operation, type Schema, successesOf } from '../../spec/model.ts'
import { propertiesOf, resolveSchema } from '../../spec/shapes.ts'

const PARAMS = {
  page: /^page(?:number|num|no|index)?$/,
  perPage: /^(?:perpage|pagesize|limit|size|itemsperpage|pagelimit|take|top|maxresults|count)$/,
  offset: /^(?:offset|skip|pageoffset)$/,
  cursor: /^(?:cursor|after|startingafter|pagetoken|nexttoken|continue|pagecursor)$/,
}

const FIELDS = {
  total:
    /^(?:total|totalcount|totalitems|totalelements|totalresults|hydratotalitems|count|\w+scount)$/,
  totalPages: /^(?:totalpages|lastpage|pagecount|pages)$/,
  currentPage: /^(?:currentpage|page|current|number|pagenumber)$/,
  perPage: /^(?:perpage|pagesize|size|limit)$/,
  nextCursor: /^(?:nextcursor|nextpagetoken|nexttoken|endcursor|continue|cursor)$/,
  hasMore: /^(?:hasmore|hasnext|hasnextpage)$/,
}

const HEADER_PREFIX = /^x-(?:wp-|pagination-)?/

/** `meta.last_page` is `lastpage`, and `x-wp-total` is `total`. */
function wordOf(name: string): string {
  return squash(name.split('.').at(-1)!.replace(HEADER_PREFIX, ''))
}

/** For each role, the first name that fits it. */
function assign<Role extends string>(
  roles: Record<Role, RegExp>,
  names: string[],
): Partial<Record<Role, string>> {
  const assigned: Partial<Record<Role, string>> = {}
  for (const role of Object.keys(roles) as Role[]) {
    const name = names.find((candidate) => roles[role].test(wordOf(candidate)))
    if (name) assigned[role] = name
  }
  return assigned
}

/** The dotted paths of a body's plain values, two levels deep. */
function scalarPaths(api: Api, schema: Schema, depth = 0): string[] {
  return propertiesOf(schema, api.schemas).flatMap(({ name, schema }) => {
    const inner = depth ? [] : scalarPaths(api, schema, 1)
    if (inner.length) return inner.map((path) => `${name}.${path}`)
    return resolveSchema(schema, api.schemas).type === 'array' ? [] : [name]
  })
}

type Params = Partial<Record<keyof typeof PARAMS, string>>

interface Meta {
  metaSource: 'body' | 'headers'
  fields: Partial<Record<keyof typeof FIELDS, string>>
}

/** Where a reply tells about its page: in the body, or else in headers. */
function findMeta(api: Api, body: Schema, headers: string[]): Meta {
  const inBody = assign(FIELDS, scalarPaths(api, body))
  const inHeaders = assign(FIELDS, headers)
  const onlyInHeaders = !Object.keys(inBody).length && Object.keys(inHeaders).length > 0
  if (onlyInHeaders) return { metaSource: 'headers', fields: inHeaders }
  return { metaSource: 'body', fields: inBody }
}

function strategyOf(
  params: Params,
  { fields }: Meta,
  headers: string[],
): PaginationConfig['strategy'] {
  const tellsPosition = fields.total || fields.totalPages || fields.nextCursor
  if (headers.includes('link') && !tellsPosition) return 'link'
  if (params.page) return 'page'
  if (params.offset) return 'offset'
  return fields.nextCursor ? 'cursor' : undefined
}

/** What one list shows. What the document does not state is left `undefined`. */
export interface Convention {
  config: PaginationConfig
  /** The number of the first page. */
  firstPage?: number
  /** The size parameter's default. */
  perPage?: number
}

function asNumber(value: unknown): number | undefined {
  return typeof value === 'number' ? value : undefined
}

export function conventionOf(api: Api, operation: Operation): Convention | undefined {
  const body = responseSchema(operation)
  const list = findList(api, body, segmentsOf(operation).at(-1) ?? '')
  const query = operation.parameters.filter((parameter) => parameter.in === 'query')
  const params = assign(
    PARAMS,
    query.map(({ name }) => name),
  )
  if (!list || !(params.page || params.offset || params.cursor)) return undefined

  const headers = successesOf(operation).flatMap((response) => response.headers)
  const meta = findMeta(api, body!, headers)
  const strategy = strategyOf(params, meta, headers)
  if (!strategy) return undefined

  const schemaOf = (name?: string): Schema =>
    resolveSchema(query.find((parameter) => parameter.name === name)?.schema ?? {}, api.schemas)
  const page = schemaOf(params.page)
  const { nextCursor, ...fields } = meta.fields
  const firstPage = asNumber(page.default) ?? page.minimum
  const config: PaginationConfig = {
    strategy,
    meta: {
      metaSource: meta.metaSource,
      fields: {
        dataKey: list.dataKey,
        ...fields,
        nextCursor: strategy === 'cursor' ? nextCursor : undefined,
      },
    },
    request: {
      params: {
        page: params.page,
        perPage: params.perPage ?? false,
        offset: strategy === 'offset' ? params.offset : undefined,
        cursor: strategy === 'cursor' ? params.cursor : undefined,
      },
      firstPage: firstPage === 0 ? 0 : undefined,
    },
  }
  return { config, firstPage, perPage: asNumber(schemaOf(params.perPage).default) }
}

/** How one operation pages, if the document shows it. */
export function inferPagination(api: Api, operation: Operation): PaginationConfig | undefined {
  const convention = conventionOf(api, operation)
  if (!convention) return undefined
  const { config, perPage } = convention
  return perPage ? { ...config, request: { ...config.request, defaults: { perPage } } } : config
}
