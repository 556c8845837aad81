import { isJson } from '../../runtime/core/media.ts'
import { isRead } from '../../runtime/core/operation.ts'
import { propertiesOf, resolveSchema } from '../../runtime/core/schemas/index.ts'
import type { Api, Operation, Parameter, Schema } from '../../spec/model.ts'
import { squash } from './rows.ts'
import { assignRoles, isCount, isText, type Named, type Role } from './roles.ts'

const ROLES = {
  page: { fits: isCount, words: 'page pagenumber pagenum pageno pageindex' },
  perPage: {
    fits: isCount,
    words:
      'perpage pagesize itemsperpage pagelimit limit size take top maxresults maxitems ' +
      'maxpagesize first count',
  },
  offset: { fits: isCount, words: 'offset skip pageoffset startat' },
  cursor: {
    fits: isText,
    words:
      'cursor pagecursor pagetoken nextpagetoken nexttoken continuationtoken continue ' +
      'startingafter pageafter after',
  },
} satisfies Record<string, Role>

/** The values by which an operation is told which page to give. */
export interface PageParams extends Partial<Record<keyof typeof ROLES, Named>> {
  sendAs: 'query' | 'body'
}

/** An object stands for its fields, as in Spring's `pageable` and JSON:API's `page[size]`. */
function spread(api: Api, { name, schema, style, explode }: Parameter): Named[] {
  const fields = /pag/i.test(name) ? propertiesOf(schema, api.schemas) : []
  if (!fields.length) return [{ name, schema }]
  if (style === 'deepObject')
    return fields.map((field) => ({ name: `${name}[${field.name}]`, schema: field.schema }))
  return style === 'form' && explode ? fields : []
}

function assign(api: Api, values: Named[]): Omit<PageParams, 'sendAs'> {
  // Strapi has `pagination[page]`.
  const wordOf = (name: string): string => squash(name).replace(/^pagination/, '')
  const resolve = (schema: Schema): Schema => resolveSchema(schema, api.schemas)
  return assignRoles(ROLES, values, wordOf, resolve)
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
