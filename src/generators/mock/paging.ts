import type { Paging } from '../../runtime/mock/plan.ts'
import type { Api, Operation, Parameter } from '../../document/model.ts'
import { readPageReply } from '../inference/page-reply.ts'
import { inferPagination } from '../inference/pages.ts'

const USUAL_PARAMS: Paging['params'] = { page: 'page', perPage: 'limit' }

function queryParameter(name: string): Parameter {
  return { name, in: 'query', required: false, schema: { type: 'integer' } }
}

/**
 * How a list pages. A list that declares no paging is treated as if it took `page` and `limit`, the
 * composables' defaults, so that the field for its total is still found.
 */
export function planPaging(api: Api, operation: Operation): Paging {
  const parameters = [...operation.parameters, ...['page', 'limit'].map(queryParameter)]
  const config =
    inferPagination(api, operation) ?? inferPagination(api, { ...operation, parameters })
  const { meta, request } = config ?? {}
  const { dataKey: _dataKey, ...fields } = meta?.fields ?? {}
  const { page, offset, cursor, perPage } = request?.params ?? USUAL_PARAMS
  return {
    // A list with no position parameter gets `page`, since its next link has to say something.
    params: { page: page || (offset || cursor ? undefined : 'page'), offset, cursor, perPage },
    firstPage: request?.firstPage ?? 1,
    perPage: request?.defaults?.perPage,
    inHeaders: meta?.metaSource === 'headers',
    // A list by offset or cursor may tell its page's number too.
    fields: {
      ...(config && { currentPage: readPageReply(api, operation)?.fields.currentPage?.name }),
      ...fields,
    },
  }
}
