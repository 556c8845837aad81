// What connectors, pagination and the mock make of the ways in which backends write their documents.
import { describe, expect, it } from 'vitest'
import { describeInferences } from '../../src/generators/catalog/inferences.ts'
import { conventionOf } from '../../src/generators/inference/pages.ts'
import { startApi } from '../support/api.ts'
import { typeErrors } from '../support/compile.ts'
import { connectorsOf } from '../support/connector.ts'
import {
  documentOf,
  integer,
  json,
  list,
  load,
  object,
  ref,
  returning,
  string,
} from '../support/documents.ts'
import { inPath, mockOf, query } from '../support/mock.ts'

const api = await startApi()
const options = { baseURL: api.url }
const BOOK = object({ id: integer, title: string })

/** `/books` with all five parts. `wrap` makes a reply's schema of its payload's. */
function library({
  row = BOOK,
  body = row,
  id = integer,
  wrap = (it) => it,
  parameters = [],
  item,
} = {}) {
  const one = returning(wrap(ref('Book')))
  const write = { requestBody: json(body), ...one }
  return documentOf(
    {
      '/books': { parameters, get: returning(wrap(list(ref('Book')))), post: write },
      '/books/{id}': {
        parameters: [inPath('id', id), ...parameters],
        get: one,
        put: write,
        delete: {},
        ...item,
      },
    },
    { Book: row },
  )
}

async function books(document, loading, params) {
  const { useBooksConnector, warnings } = await connectorsOf(document, loading)
  return { ...useBooksConnector(options, params), warnings }
}

const sent = () => JSON.parse(api.last.text)

describe('an envelope', () => {
  const wrap = (data) => object({ code: integer, msg: string, data })
  const document = library({ row: object({ id: integer, title: string, pages: integer }), wrap })
  const row = { id: 1, title: 'Emma', pages: 400 }

  it('is warned of without the option', async () => {
    expect((await books(document)).warnings).toEqual([
      expect.stringContaining('Set openapi.envelope to "data"'),
    ])
  })

  it('is opened, so that an edit keeps the other fields', async () => {
    const { update, get, warnings } = await books(document, { envelope: 'data' })
    api.answer = () => ({ code: 0, msg: 'ok', data: row })
    await update.load(1)
    update.setField('title', 'Persuasion')
    expect([await update.execute(), sent()]).toEqual([row, { ...row, title: 'Persuasion' }])
    api.answer = () => row
    expect([await get.load(1), warnings]).toEqual([row, []])
  })

  it('is warned of when the option is misspelt', async () => {
    expect((await books(document, { envelope: 'dta' })).warnings).toEqual([
      expect.stringContaining('Set openapi.envelope to "data"'),
    ])
  })

  it("is not a row's own field of that name", async () => {
    const bare = library({
      row: object({ id: integer, title: string, data: object({ a: string }) }),
    })
    const { update } = await books(bare, { envelope: 'data' })
    api.answer = () => ({ id: 1, title: 'Emma', data: { a: 'b' } })
    await update.load(1)
    expect(update.model.value).toEqual({ id: 1, title: 'Emma', data: { a: 'b' } })
  })

  it.each([null, undefined])('with %s in it leaves nothing to save', async (data) => {
    const { update } = await books(document, { envelope: 'data' })
    api.answer = () => ({ code: 500, msg: 'Gone', data })
    await update.load(1)
    expect(update.error.value.message).toContain('no item 1')
    await update.execute()
    expect(api.lines).toEqual(['GET /books/1'])
  })

  it("holds the mock's rows", async () => {
    const { call } = await mockOf(document, {}, { envelope: 'data' })
    await call('PUT /books/2', { title: 'Emma' })
    const [one, all] = [await call('GET /books/2'), await call('GET /books')]
    expect(one.data).toMatchObject({ code: expect.any(Number), data: { id: 2, title: 'Emma' } })
    expect(all.data.data[1]).toEqual(one.data.data)
  })
})

describe("a row's id", () => {
  it('is not its address', async () => {
    const connector = await books(
      library({ row: object({ '@id': string, id: integer }), id: string }),
    )
    await connector.delete.execute({ '@id': '/books/1', id: 1 })
    expect([api.lines, connector.warnings]).toEqual([['DELETE /books/1'], []])
  })

  const row = object({ id: integer, documentId: string })

  it('is warned of where the path takes text and the row has a second one', async () => {
    const document = library({ row, id: string })
    expect((await books(document)).warnings).toEqual([
      expect.stringMatching(/"documentId".*openapi\.connectors\.resources\.books\.idKey/),
    ])
    const connectors = { resources: { books: { idKey: 'documentId' } } }
    expect((await connectorsOf(document, {}, { connectors })).warnings).toEqual([])
    expect((await books(library({ row }))).warnings).toEqual([
      expect.stringContaining('"documentId"'),
    ])
    const withSlug = library({ row: object({ id: integer, slug: string }) })
    expect((await books(withSlug)).warnings).toEqual([])
  })

  it('is the last word of the parameter, and not its last letters', async () => {
    const paths = {
      '/books': { get: returning(list(object({ id: integer, iid: integer }))) },
      '/books/{book_iid}': { delete: { parameters: [inPath('book_iid')] } },
    }
    await (await books(documentOf(paths))).delete.execute({ id: 900, iid: 2 })
    expect(api.lines).toEqual(['DELETE /books/2'])
  })

  it('is no number where the path takes a UUID', async () => {
    const connector = await books(library({ id: { ...string, format: 'uuid' } }))
    await connector.delete.execute({ id: 1 })
    expect([api.lines, connector.warnings]).toEqual([[], [expect.stringContaining('books.idKey')]])
  })

  it.each([
    ['/members/{user_id}', { id: integer, user: object({ id: integer }) }, 'user.id'],
    ['/seats/{account_id}', { id: integer, account: integer }, 'account'],
    ['/promotion_codes/{promotion_code}', { id: string, code: string }, 'id'],
    ['/users/{username}', { name: string, login: string }, 'login'],
  ])('is warned of at %s, whose name fits two', async (path, properties, rival) => {
    const { warnings } = await connectorsOf(
      documentOf({ [path]: { get: returning(object(properties)) } }),
    )
    expect(warnings).toContainEqual(expect.stringContaining(`may want its "${rival}"`))
  })

  it('is not guessed where nothing is named like the parameter', async () => {
    const row = object({ id: integer, number: integer })
    const paths = {
      '/books': { get: returning(list(row)) },
      '/books/{index}': { delete: { parameters: [inPath('index')] } },
    }
    const connector = await books(documentOf(paths))
    await connector.delete.execute({ id: 90, number: 1 })
    expect([api.lines, connector.warnings]).toEqual([[], [expect.stringContaining('books.idKey')]])
  })

  it("is the one with the path's format", async () => {
    const uuid = { ...string, format: 'uuid' }
    const connector = await books(library({ row: object({ id: integer, uuid }), id: uuid }))
    await connector.delete.execute({ id: 1, uuid: 'x7' })
    expect([api.lines, connector.warnings]).toEqual([['DELETE /books/x7'], []])
  })
})

it('sends the ids of related rows, or leaves them out', async () => {
  const person = object({ id: integer, name: string })
  const { update } = await books(
    library({
      row: object({
        id: integer,
        title: string,
        author: person,
        tags: list(person),
        owner: person,
        categories: list(person),
        editor: person,
      }),
      body: object({
        title: string,
        author: integer,
        tags: list(integer),
        owner_id: integer,
        category_ids: list(integer),
        editor: string,
      }),
    }),
  )
  const jane = { id: 7, name: 'Jane' }
  update.ui.open({
    id: 1,
    title: 'Emma',
    author: jane,
    tags: [jane],
    owner: jane,
    editor: jane,
    categories: [jane],
  })
  await update.execute()
  expect(sent()).toEqual({ title: 'Emma', author: 7, tags: [7], owner_id: 7, category_ids: [7] })
})

describe('paths that differ only in their parameters', () => {
  function shelves(withPatterns) {
    const named = (name, pattern) => [inPath(name, { ...string, ...(withPatterns && { pattern }) })]
    const [shelf, book] = ['shelves/[^/]+', 'shelves/[^/]+/books/[^/]+']
    return documentOf(
      {
        '/v1/shelves': { get: returning(list(ref('Shelf'))) },
        '/v1/{parent}/books': {
          parameters: named('parent', shelf),
          get: returning(list(ref('Book'))),
        },
        '/v1/{name}': {
          get: {
            operationId: 'getShelf',
            parameters: named('name', shelf),
            ...returning(ref('Shelf')),
          },
          delete: { operationId: 'deleteBook', parameters: named('name', book) },
        },
        '/v1/{name_1}': {
          get: {
            operationId: 'getBook',
            parameters: named('name_1', book),
            ...returning(ref('Book')),
          },
          delete: { operationId: 'deleteShelf', parameters: named('name_1', shelf) },
        },
      },
      {
        Shelf: object({ name: string, theme: string }),
        Book: object({ name: string, title: string }),
      },
    )
  }

  it('are paired by their patterns', async () => {
    const { connectors } = describeInferences(await load(shelves(true)), {
      name: 'default',
      generators: [],
    })
    expect(
      connectors.map(({ name, idKey, parts }) => [name, idKey, parts.slice(1).flat()]),
    ).toEqual([
      ['useBooksConnector', 'name', ['get', 'getBook', 'delete', 'deleteBook']],
      ['useShelvesConnector', 'name', ['get', 'getShelf', 'delete', 'deleteShelf']],
    ])
    await (
      await books(shelves(true), {}, { parent: 'shelves/1' })
    ).delete.execute({ name: 'shelves/1/books/2' })
    expect(decodeURIComponent(api.last.url)).toBe('/v1/shelves/1/books/2')
  })

  it('are routed by their patterns in the mock', async () => {
    const { call } = await mockOf(shelves(true))
    const [book] = (await call('GET /v1/shelves%2F1/books')).data
    const [shelf] = (await call('GET /v1/shelves')).data
    for (const row of [book, shelf])
      expect((await call(`GET /v1/${encodeURIComponent(row.name)}`)).data).toEqual(row)
  })

  it('do not hide a method whose sibling on the same path has no pattern', async () => {
    const get = { parameters: [inPath('id', { ...string, pattern: '^[a-z]{4}$' })] }
    const put = { parameters: [inPath('id', string)] }
    const { call } = await mockOf(documentOf({ '/lists/{id}/slides': { get, put } }))
    expect((await call('GET /lists/1/slides')).status).toBe(400)
  })

  it('are left out with a warning where nothing tells them apart', async () => {
    const { warnings, ...connectors } = await connectorsOf(shelves(false))
    expect(Object.values(connectors).filter((use) => use(options).delete)).toEqual([])
    expect(warnings).toContainEqual(
      expect.stringMatching(/has no delete, since nothing tells DELETE/),
    )
  })
})

it("gives every part the query that it requires, and none of the list's filters", async () => {
  const parameters = [{ ...query('api-version', string), required: true }, query('title', string)]
  const connector = await books(library({ parameters }), {}, { 'api-version': '7', title: 'E' })
  await connector.get.load(1)
  await connector.create.execute({})
  await connector.update.execute(1, {})
  await connector.delete.execute(1)
  expect(api.requests.map((request) => request.query)).toEqual(
    Array(4).fill({ 'api-version': '7' }),
  )
})

describe('a table that is addressed by filters', () => {
  const row = object({
    id: { ...integer, default: "nextval('books_id_seq'::regclass)" },
    added: { ...string, format: 'timestamp with time zone', default: 'now()' },
    due: { ...string, default: "(now() + '7 days'::interval)" },
    tenant: { ...string, default: "(auth.jwt() ->> 'tenant'::text)" },
    pages: { ...integer, default: 'many' },
    colour: { ...string, default: 'rgb(0, 0, 0)' },
  })
  const parameters = ['id', 'added'].map((name) => query(name, string))
  const write = { requestBody: json(row) }
  const paths = {
    '/books': {
      get: { parameters, ...returning(list(row)) },
      post: write,
      patch: { parameters, ...write },
      delete: { parameters },
    },
  }

  it('has no default that is not a value, and no part that could hit every row', async () => {
    const connectors = { resources: { books: { operations: { delete: 'DELETE /books' } } } }
    const { useBooksConnector, warnings } = await connectorsOf(
      documentOf(paths),
      {},
      { connectors },
    )
    const connector = useBooksConnector(options)
    expect(Object.keys(connector)).toEqual(['create'])
    expect(connector.create.model.value).toEqual({ colour: 'rgb(0, 0, 0)' })
    expect(warnings).toEqual(Array(2).fill(expect.stringContaining('could hit them all')))
  })

  it('gets them from a path that has the filter', async () => {
    const item = { parameters: [inPath('id')], patch: write, delete: {} }
    const connector = await books(documentOf({ ...paths, '/books?id=eq.{id}': item }))
    await connector.delete.execute({ id: 7 })
    await connector.update.execute(7, { pages: 1 })
    expect([api.lines, connector.warnings]).toEqual([
      ['DELETE /books?id=eq.7', 'PATCH /books?id=eq.7'],
      [],
    ])
  })

  it('is written through that path in the mock', async () => {
    const item = { parameters: [inPath('id')], patch: write, delete: {} }
    const { call } = await mockOf(documentOf({ ...paths, '/books?id=eq.{id}': item }))
    await call('DELETE /books?id=eq.1')
    expect((await call('GET /books')).data[0].id).toBe(2)
  })
})

it('takes `current` for a page only beside a size', async () => {
  const reply = returning(object({ records: list(BOOK), total: integer }))
  const pageOf = async (...names) => {
    const parameters = names.map((name) => query(name, integer))
    const model = await load(documentOf({ '/books': { get: { parameters, ...reply } } }))
    return conventionOf(model, model.operations[0])?.config.request.params.page
  }
  expect([await pageOf('current', 'size'), await pageOf('current')]).toEqual(['current', undefined])
})

describe.each([
  ['application/json-patch+json', {}],
  ['application/json', list(object({ op: string, path: string, value: {} }))],
])('a PATCH of %s that takes steps', (type, schema) => {
  const row = object({ id: integer, title: string, 'a/b': string, pages: integer })
  const document = library({
    row,
    item: { put: undefined, patch: { requestBody: { content: { [type]: { schema } } } } },
  })

  it('gets the changes, or the steps that it is given', async () => {
    const { update } = await books(document)
    update.ui.open({ id: 1, title: 'Emma', pages: 400 })
    update.setValues({ title: 'Persuasion', 'a/b': 'c' })
    await update.execute()
    const steps = [
      { op: 'replace', path: '/title', value: 'Persuasion' },
      { op: 'add', path: '/a~1b', value: 'c' },
    ]
    expect([api.last.headers['content-type'], sent()]).toEqual([type, steps])
    await update.execute(1, steps.slice(1))
    expect(sent()).toEqual(steps.slice(1))
  })

  it("has the row's type in its form", async () => {
    const usage = `declare const use: typeof T.useBooksConnector
      use().update.model.value.title = 'Emma'
      use().update.execute(1, [{ op: 'remove', path: '/title' }])`
    expect(await typeErrors(document, usage)).toEqual([])
  })
})

describe("a connector's name", () => {
  const collection = { get: { tags: ['Items'], ...returning(list(BOOK)) } }
  const paths = { '/items/books': collection, '/items/films': collection }
  const loading = { include: ['/items/books'], unfiltered: true }

  it('does not depend on include, and the one among the included operations works too', async () => {
    const connectors = { resources: { items: { idKey: 'title' } } }
    const { warnings, ...named } = await connectorsOf(documentOf(paths), loading, { connectors })
    expect([Object.keys(named), warnings]).toEqual([
      ['useItemBooksConnector', 'useItemsConnector'],
      [],
    ])
    expect(named.useItemsConnector).toBe(named.useItemBooksConnector)
  })

  it('does, with a warning, where an operation that is left out cannot be read', async () => {
    const broken = { ...paths, '/items/films': { get: returning(ref('Missing')) } }
    expect(await connectorsOf(documentOf(broken), loading)).toEqual({
      useItemsConnector: expect.any(Function),
      warnings: [expect.stringContaining('named by the included operations alone')],
    })
  })
})

async function pagesOf(parameters, reply) {
  const document = documentOf({
    '/books': { get: { operationId: 'listBooks', parameters, ...returning(object(reply)) } },
  })
  const model = await load(document)
  const { warnings } = await connectorsOf(document, {}, { generators: ['connectors'] })
  return {
    ...conventionOf(model, model.operations[0]),
    warnings,
    call: (await mockOf(document)).call,
  }
}

it('takes a number that may be written as digits for a number', async () => {
  const digits = { type: ['integer', 'string'], format: 'int32', pattern: '^-?(?:0|[1-9]\\d*)$' }
  const row = object({ id: digits, pages: digits }, ['id', 'pages'])
  const { create } = await books(library({ row, id: digits }))
  expect(create.fields.value.map(({ type }) => type)).toEqual(['number', 'number'])

  const parameters = [query('page', digits), query('pageSize', { ...digits, default: 10 })]
  const { config, perPage, call } = await pagesOf(parameters, {
    items: list(row),
    totalCount: digits,
  })
  expect([config.strategy, config.meta.fields.total, perPage]).toEqual(['page', 'totalCount', 10])
  const { items, totalCount } = (await call('GET /books')).data
  const values = [totalCount, ...items.flatMap(Object.values)]
  expect(new Set(values.map((value) => typeof value))).toEqual(new Set(['number']))
})

describe("a list's total", () => {
  const parameters = [query('offset'), query('limit')]
  const totalOf = async (meta) => {
    const { config, warnings } = await pagesOf(parameters, { data: list(BOOK), meta: object(meta) })
    return [config.meta.fields.total, ...warnings]
  }

  it('is the count of matches, and not that of the table or the page', async () => {
    expect(await totalOf({ total_count: integer, filter_count: integer })).toEqual([
      'meta.filter_count',
    ])
    expect(await totalOf({ count: integer, total: integer })).toEqual(['meta.total'])
    expect(await totalOf({ count: { ...integer, description: 'Rows in this page' } })).toEqual([
      undefined,
    ])
  })

  it('is warned of where two fields may be it', async () => {
    expect(await totalOf({ total: integer, totalItems: integer })).toEqual([
      'meta.totalItems',
      expect.stringMatching(/listBooks takes "meta.totalItems".*"meta.total".*meta\.fields\.total/),
    ])
  })
})

it.each([
  ['The page, zero-based', {}, 0],
  ['Pages start at 1', { totalElements: integer }, 1],
  ['', { totalElements: integer, number: integer }, 0],
  ['', { totalElements: integer, page: integer }, undefined],
])('finds the first page from "%s" and %j', async (description, facts, first) => {
  const parameters = [{ ...query('page'), description }]
  expect((await pagesOf(parameters, { content: list(BOOK), ...facts })).firstPage).toBe(first)
})

it('does not go by a name where the document says more', async () => {
  const data = list(BOOK)
  const byTime = [{ ...query('offset'), description: 'A timestamp to start from' }, query('limit')]
  expect((await pagesOf(byTime, { data })).config).toBeUndefined()

  const total = { ...integer, description: 'The number of pages' }
  const { config } = await pagesOf([query('page')], {
    data,
    total,
    size: integer,
    lastPage: string,
  })
  expect(config.meta.fields).toEqual({ dataKey: 'data' })

  const links = object({ pages: { anyOf: [object({ next: string }), {}] } })
  const beside = {
    data: { anyOf: [data, list(string)] },
    errors: list(object({ code: string })),
    links,
  }
  expect((await pagesOf([query('page')], beside)).config.meta.fields).toEqual({ dataKey: 'data' })

  const withToken = [query('Page'), query('PageToken', string)]
  const linked = await pagesOf(withToken, { data, page: integer, next_page_uri: string })
  expect(linked.config).toMatchObject({
    strategy: 'link',
    request: { params: { page: undefined } },
  })
})

it('gives sane pages whatever the bounds of their numbers', async () => {
  const safe = { ...integer, minimum: -Number.MAX_SAFE_INTEGER, maximum: Number.MAX_SAFE_INTEGER }
  const { call, ...convention } = await pagesOf(
    [query('page', safe), query('limit', { ...safe, default: 2 ** 31 - 1 })],
    {
      docs: list(BOOK),
      totalDocs: safe,
      page: safe,
      limit: safe,
      nextPage: { ...safe, nullable: true },
    },
  )
  expect(convention).toMatchObject({
    firstPage: undefined,
    perPage: undefined,
    largestPage: undefined,
  })
  expect((await call('GET /books?page=1')).data).toMatchObject({
    totalDocs: 25,
    page: 1,
    limit: 20,
    nextPage: 2,
  })
  expect((await call('GET /books?page=5&limit=5')).data).toMatchObject({ page: 5, nextPage: null })
})

it("finds the mock's rows by a filter's choices, and by an id of type number", async () => {
  const row = object({ id: string, state: string }, ['id', 'state'])
  const document = library({ row, id: { type: 'number' } })
  document.paths['/books'].get.parameters = [query('state', { enum: ['all', 'lent', 'in'] })]
  const { call } = await mockOf(document)
  const lent = (await call('GET /books?state=lent')).data
  expect(lent.map(({ state }) => state)).toEqual(Array(13).fill('lent'))
  expect((await call(`GET /books/${lent[1].id}`)).data).toEqual(lent[1])
})

it('gives a reason for each inference', async () => {
  const document = library({ row: object({ id: integer, documentId: string }), id: string })
  document.paths['/books'].get.parameters = [query('page')]
  const { connectors, pagination } = describeInferences(await load(document), {
    name: 'default',
    generators: [],
  })
  expect([...connectors[0].reasons, ...pagination[0].reasons]).toEqual([
    'The paths at /books give its getAll, get, create, update, delete.',
    'The id is "id": it has the name of the path parameter {id}.',
    'It may be documentId instead.',
    'It takes "page", which reaches any page.',
    'Its reply has no total.',
  ])
})
