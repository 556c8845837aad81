import { segmentsOf } from '../generators/connectors/infer.ts'
import { findList, responseSchema, squash } from '../generators/connectors/rows.ts'
import type { PaginationConfig } from '../runtime/app/types/pagination.ts'
import { type Api, type Operation, type Schema, successesOf } from '../spec/model.ts'
import { propertiesOf, resolveSchema } from '../spec/shapes.ts'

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

/** For each role, the first name whose last part fits it. */
function assign<Role extends string>(
  roles: Record<Role, RegExp>,
  names: string[],
): Partial<Record<Role, string>> {
  return Object.fromEntries(
    Object.entries<RegExp>(roles)
      .map(([role, pattern]) => [
        role,
        names.find((name) =>
          pattern.test(
            squash(
              name
                .split('.')
                .at(-1)!
                .replace(/^x-(?:wp-|pagination-)?/, ''),
            ),
          ),
        ),
      ])
      .filter(([, name]) => name),
  )
}

/** The dotted paths of a body's plain values, two levels deep. */
function scalarPaths(api: Api, schema: Schema, depth = 0): string[] {
  return propertiesOf(schema, api.schemas).flatMap(({ name, schema }) => {
    const inner = depth ? [] : scalarPaths(api, schema, 1)
    return inner.length
      ? inner.map((path) => `${name}.${path}`)
      : resolveSchema(schema, api.schemas).type === 'array'
        ? []
        : [name]
  })
}

function conventionOf(api: Api, operation: Operation): PaginationConfig | undefined {
  const schema = responseSchema(operation)
  const list = findList(api, schema, segmentsOf(operation).at(-1) ?? '')
  const query = operation.parameters.filter((parameter) => parameter.in === 'query')
  const { page, perPage, offset, cursor } = assign(
    PARAMS,
    query.map(({ name }) => name),
  )
  if (!list || !(page || offset || cursor)) return undefined

  const headers = successesOf(operation).flatMap((response) => response.headers)
  const [inBody, inHeaders] = [assign(FIELDS, scalarPaths(api, schema!)), assign(FIELDS, headers)]
  const fromHeaders = !Object.keys(inBody).length && Object.keys(inHeaders).length > 0
  const { nextCursor, ...fields } = fromHeaders ? inHeaders : inBody
  const linked = headers.includes('link') && !fields.total && !fields.totalPages && !nextCursor
  const strategy = linked ? 'link' : page ? 'page' : offset ? 'offset' : 'cursor'
  if (strategy === 'cursor' && !nextCursor) return undefined

  const pageSchema = resolveSchema(
    query.find(({ name }) => name === page)?.schema ?? {},
    api.schemas,
  )
  return {
    strategy,
    meta: {
      metaSource: fromHeaders ? 'headers' : 'body',
      fields: { dataKey: list.dataKey, ...fields, ...(strategy === 'cursor' && { nextCursor }) },
    },
    request: {
      params: {
        page,
        perPage: perPage ?? false,
        ...(strategy === 'offset' && { offset }),
        ...(strategy === 'cursor' && { cursor }),
      },
      firstPage: (pageSchema.default ?? pageSchema.minimum) === 0 ? 0 : undefined,
    },
  }
}

/** The convention that most of a document's paged lists follow. */
export function detectPagination(api: Api): PaginationConfig | undefined {
  const found = api.operations
    .filter(({ method }) => method === 'GET')
    .flatMap((operation) => conventionOf(api, operation) ?? [])
  return [...Map.groupBy(found, (config) => JSON.stringify(config)).values()].sort(
    (a, b) => b.length - a.length,
  )[0]?.[0]
}
