import type { Paging } from '../../runtime/mock/plan.ts'
import type { Api, Operation, Parameter } from '../../document/model.ts'
import { readPageReply } from '../inference/page-reply.ts'
import { inferPagination } from '../inference/pages.ts'

const USUAL_PARAMS: Paging['params'] = { page: 'page', perPage: 'limit' }

function queryParameter(name: string): Parameter {
  return { name, in: 'query', required: false, schema: { type: 'integer' } }
}

/**
 * How a list pages. One that declares no paging is asked about as if it took the composables'
 * default parameters, which also finds the field for its total.
 */
export function planPaging(api: Api, operation: Operation): Paging {
  const parameters = [...operation.parameters, ...['page', 'limit'].map(queryParameter)]
  const config =
    inferPagination(api, operation) ?? inferPagination(api, { ...operation, parameters })
  const { meta, request } = config ?? {}
  const { dataKey: _dataKey, ...fields } = meta?.fields ?? {}
  const { page, offset, cursor, perPage } = request?.params ?? USUAL_PARAMS
  return {
    // The links of a list that names no position need one too.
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
