import { isJson } from '../../runtime/core/media.ts'
import { isRead } from '../../runtime/core/operation.ts'
import { propertiesOf } from '../../runtime/core/schemas/index.ts'
import type { Api, Operation, Parameter, Schema } from '../../document/model.ts'
import { findCandidates, isCount, isText, type Named, takeBest } from './roles.ts'
import { PAGE_PARAMS, squash } from './words.ts'

/** Some APIs call a time or a token an offset, and say so. */
function isOffset(schema: Schema): boolean {
  const [opening = ''] = (schema.description ?? '').split(/\.\s/)
  return isCount(schema) && !/\b(?:timestamp|token|cursor|opaque)\b/i.test(opening)
}

const FITS = { page: isCount, perPage: isCount, offset: isOffset, cursor: isText }

/** The values by which an operation is told which page to give. */
export interface PageParams extends Partial<Record<keyof typeof FITS, Named>> {
  sendAs: 'query' | 'body'
}

/** An object stands for its fields, as in `pageable` and `page[size]`. */
function spread(api: Api, { name, schema, style, explode }: Parameter): Named[] {
  const fields = /pag/i.test(name) ? propertiesOf(schema, api.schemas) : []
  if (!fields.length) return [{ name, schema }]
  if (style === 'deepObject')
    return fields.map((field) => ({ name: `${name}[${field.name}]`, schema: field.schema }))
  return style === 'form' && explode ? fields : []
}

function assign(api: Api, values: Named[]): Omit<PageParams, 'sendAs'> {
  // `pagination[page]` is `page`.
  const wordOf = (name: string): string => squash(name).replace(/^pagination/, '')
  const found = takeBest(findCandidates(api, PAGE_PARAMS, FITS, values, wordOf))
  // Without a size or beside another position, `current` is likelier a filter.
  const isFilter =
    found.page?.name === 'current' && (!found.perPage || found.offset || found.cursor)
  return isFilter ? { ...found, page: undefined } : found
}

export function hasPosition({ page, offset, cursor }: Partial<PageParams>): boolean {
  return !!(page || offset || cursor)
}

/** A search by POST may take its page in the body. */
export function findPageParams(api: Api, operation: Operation): PageParams {
  const query = operation.parameters.filter((parameter) => parameter.in === 'query')
  const inQuery = assign(
    api,
    query.flatMap((parameter) => spread(api, parameter)),
  )
  const body = operation.body?.content[0]
  const maySearch = operation.method === 'POST' || (isRead(operation) && operation.method !== 'GET')
  if (!hasPosition(inQuery) && maySearch && body && isJson(body.type)) {
    const inBody = assign(api, propertiesOf(body.schema, api.schemas))
    if (hasPosition(inBody)) return { ...inBody, sendAs: 'body' }
  }
  return { ...inQuery, sendAs: 'query' }
}
