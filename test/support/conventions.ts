// Also read by a global set-up, which cannot import the helpers that use Vitest's hooks.
const [string, integer] = [{ type: 'string' }, { type: 'integer' }]
const json = (schema) => ({ content: { 'application/json': { schema } } })
const object = (properties, required) => ({ type: 'object', properties, required })
const list = (items) => ({ type: 'array', items })

export const ROWS = Array.from({ length: 25 }, (_, index) => ({ id: index + 1 }))
export const SCHEMAS = { Row: object({ id: integer }, ['id']) }

const rows = list({ $ref: '#/components/schemas/Row' })
const uri = { type: 'string', format: 'uri' }
const boolean = { type: 'boolean' }
const integers = (...names) => Object.fromEntries(names.map((name) => [name, integer]))

const from = (offset, size) => ROWS.slice(+offset, +offset + +size)
const pageOf = (page, size) => from((page - 1) * size, size)
const pagesOf = (size) => Math.ceil(ROWS.length / size)
const link = (isThere, query) => (isThere ? `https://elsewhere.invalid/rows?${query}` : null)

function get(query, body, headers) {
  const parameters = Object.entries(query).map(([name, { parameter, ...schema }]) => ({
    name,
    in: 'query',
    schema,
    ...parameter,
  }))
  return { get: { parameters, responses: { 200: { ...json(body), headers } } } }
}

const django = { next: uri, previous: uri, results: rows }
const springPage = ({ page, size }) => ({
  content: pageOf(+page + 1, size),
  number: +page,
  size: +size,
  totalElements: 25,
  totalPages: pagesOf(size),
})

/** Each framework's list: how it is documented, and what it answers. A fixed size is 10. */
export const CONVENTIONS = {
  djangoPages: {
    item: get({ page: integer }, object({ count: integer, ...django })),
    answer: ({ page }) => ({
      count: 25,
      next: link(page < 3, `page=${+page + 1}`),
      results: pageOf(page, 10),
    }),
  },
  djangoOffsets: {
    item: get(integers('limit', 'offset'), object({ count: integer, ...django })),
    answer: ({ offset, limit }) => ({ count: 25, results: from(offset, limit) }),
  },
  djangoCursors: {
    item: get({ cursor: string }, object({ ...django, next: string })),
    answer: ({ cursor = 'c0' }) => {
      const offset = +cursor.slice(1)
      return { next: link(offset < 20, `cursor=c${offset + 10}`), results: from(offset, 10) }
    },
  },
  springPageable: {
    item: get(
      {
        pageable: {
          ...object({ page: { ...integer, minimum: 0 }, size: integer, sort: list(string) }),
          parameter: { required: true },
        },
      },
      object({
        ...integers('totalPages', 'totalElements', 'size', 'number', 'numberOfElements'),
        pageable: object(integers('offset', 'pageNumber', 'pageSize')),
        content: rows,
        sort: list(object({ property: string })),
      }),
    ),
    answer: springPage,
  },
  springPagedModel: {
    item: get(
      integers('page', 'size'),
      object({
        content: rows,
        page: object(integers('size', 'number', 'totalElements', 'totalPages')),
      }),
    ),
    answer(query) {
      const { content, ...page } = springPage(query)
      return { content, page }
    },
  },
  laravel: {
    item: get(
      {},
      object({
        data: rows,
        links: object({ first: string, last: string, prev: string, next: string }),
        meta: object(integers('current_page', 'from', 'last_page', 'per_page', 'to', 'total')),
      }),
    ),
    answer: ({ page }) => ({
      data: pageOf(page, 10),
      links: { next: link(page < 3, `page=${+page + 1}`) },
      meta: { current_page: +page, last_page: 3, per_page: 10, total: 25 },
    }),
  },
  laravelCursors: {
    item: get(
      {},
      object({ data: rows, per_page: integer, next_cursor: string, next_page_url: string }),
    ),
    answer: ({ cursor = 0 }) => ({
      data: from(cursor, 10),
      per_page: 10,
      next_cursor: cursor < 20 ? String(+cursor + 10) : null,
    }),
  },
  fastApi: {
    item: get({ skip: { ...integer, parameter: { required: true } }, limit: integer }, rows),
    answer: ({ skip, limit }) => from(skip, limit),
  },
  jsonApi: {
    item: get(
      { page: { ...object(integers('number', 'size')), parameter: { style: 'deepObject' } } },
      object({
        data: rows,
        included: list(object({ type: string })),
        links: object({ next: uri }),
      }),
    ),
    answer: ({ 'page[number]': page = 1, 'page[size]': size }) => ({
      data: pageOf(page, size),
      links: { next: link(page < pagesOf(size), `page[number]=${+page + 1}&page[size]=${size}`) },
    }),
  },
  stripe: {
    item: get(
      { ending_before: string, limit: integer, starting_after: string },
      object({ data: rows, has_more: boolean, object: string, url: string }),
    ),
    answer: ({ starting_after: after = 0, limit }) => ({
      data: from(after, limit),
      has_more: +after + +limit < 25,
    }),
  },
  google: {
    item: get(
      { pageSize: integer, pageToken: string },
      object({ unreachable: list(string), accounts: rows, nextPageToken: string }),
    ),
    answer: ({ pageToken = 0, pageSize }) => ({
      accounts: from(pageToken, pageSize),
      nextPageToken: +pageToken + +pageSize < 25 ? String(+pageToken + +pageSize) : undefined,
    }),
  },
  github: {
    item: get(integers('per_page', 'page'), rows, { Link: { schema: string } }),
    answer({ page = 1, per_page: size }) {
      const to = (number, rel) => `<${link(true, `per_page=${size}&page=${number}`)}>; rel="${rel}"`
      const onward = `${to(+page + 1, 'next')}, ${to(pagesOf(size), 'last')}`
      return Response.json(pageOf(page, size), {
        headers: { link: page < pagesOf(size) ? onward : to(1, 'first') },
      })
    },
  },
  totalInHeader: {
    item: get(integers('offset', 'limit'), rows, { 'X-Total-Count': { schema: integer } }),
    answer: ({ offset, limit }) =>
      Response.json(from(offset, limit), { headers: { 'x-total-count': '25' } }),
  },
  search: {
    item: {
      post: {
        requestBody: {
          required: true,
          ...json(object(integers('page', 'size'), ['page', 'size'])),
        },
        responses: { 200: json(object({ hits: rows, total: integer })) },
      },
    },
    answer: ({ page, size }) => ({ hits: pageOf(page, size), total: 25 }),
  },
}

export const listOf = get

/** Paths for lists by name, each with that name as its operationId. */
const pathsOf = (lists) =>
  Object.fromEntries(
    Object.entries(lists).map(([name, { item }]) => {
      const [[method, operation]] = Object.entries(item)
      return [`/${name}`, { [method]: { operationId: name, ...operation } }]
    }),
  )

/** Has a list for each convention, and one that shows none. */
export function conventionsDocument() {
  const untold = { item: get({}, { type: 'array' }) }
  const deletion = { delete: {}, parameters: [{ name: 'id', in: 'path', schema: integer }] }
  const paths = {
    ...pathsOf({ ...CONVENTIONS, untold }),
    // These make connectors.
    '/google/{id}': deletion,
    '/djangoOffsets/{id}': deletion,
  }
  return { openapi: '3.1.0', paths, components: { schemas: SCHEMAS } }
}
