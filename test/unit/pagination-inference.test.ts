import { expect, it } from 'vitest'
import { departuresOf } from '../../src/generators/pagination.ts'
import { inferPagination } from '../../src/generators/inference/pages.ts'
import { listOf, SCHEMAS } from '../support/conventions.ts'
import { documentOf, integer, list, load, object, ref, string } from '../support/documents.ts'

const rows = list(ref('Row'))
const usual = { page: integer, limit: { ...integer, default: 50 } }

async function read(infer, ...operation) {
  const api = await load(documentOf({ '/rows': listOf(...operation) }, SCHEMAS))
  return infer(api, api.operations[0])
}

it.each([
  ['an array', usual, rows],
  ['an array with a Link header', usual, rows, { Link: { schema: string } }],
  ['the default envelope', usual, object({ data: rows, total: integer, totalPages: integer })],
  ['a size that is not declared', { page: integer }, object({ data: rows })],
])('leaves to the defaults what they fit: %s', async (_, ...operation) => {
  expect(await read(inferPagination, ...operation)).toMatchObject({ strategy: 'page' })
  expect(await read(departuresOf, ...operation)).toBeUndefined()
})

it('keeps the default request where only the reply differs', async () => {
  const body = object({ items: rows, meta: object({ itemCount: integer, totalItems: integer }) })
  expect(await read(departuresOf, usual, body)).toEqual({
    meta: { fields: { dataKey: 'items', total: 'meta.totalItems' } },
  })
})

it.each([
  [{ default: 100 }, 100],
  [{ maximum: 10 }, 10],
  [{ maximum: 500 }, undefined],
])('takes the page size from %j', async (facts, perPage) => {
  const config = await read(departuresOf, { skip: integer, limit: { ...integer, ...facts } }, rows)
  expect(config.request.defaults?.perPage).toBe(perPage)
})

it.each([
  ['a limit alone', { limit: integer }, rows],
  ['a cursor that no reply gives', { after: string, limit: integer }, rows],
  [
    'a date named like a cursor',
    { after: { ...string, format: 'date' } },
    object({ data: rows, cursor: string }),
  ],
  ['a flag named like an offset', { skip: { type: 'boolean' } }, rows],
  ['one page of a book', { page: integer }, object({ text: string, words: list(string) })],
  ['a total alone', {}, object({ data: rows, total: integer })],
])('sees no pagination in %s', async (_, ...operation) => {
  expect(await read(inferPagination, ...operation)).toBeUndefined()
})

it.each([
  [
    'a cursor named next',
    [{ cursor: string }, object({ items: rows, next: string })],
    { strategy: 'cursor', meta: { fields: { nextCursor: 'next' } } },
  ],
  [
    "Stripe's search",
    [{ page: string }, object({ data: rows, next_page: string, total_count: integer })],
    { strategy: 'cursor', request: { params: { cursor: 'page' } } },
  ],
  [
    "Django's pages under the schema of its cursors",
    [{ page: integer }, object({ next: string, previous: string, results: rows })],
    { strategy: 'page', meta: { fields: { total: 'count' } } },
  ],
  [
    'Strapi',
    [
      { 'pagination[page]': integer, 'pagination[pageSize]': integer },
      object({ data: rows, meta: object({ pagination: object({ pageCount: integer }) }) }),
    ],
    { meta: { fields: { totalPages: 'meta.pagination.pageCount' } } },
  ],
  [
    'OData',
    [{ $skip: integer, $top: integer }, object({ value: rows, '@odata.count': integer })],
    { strategy: 'offset', meta: { fields: { dataKey: 'value', total: '@odata.count' } } },
  ],
  [
    'a count beside a total',
    [{ offset: integer }, object({ count: integer, total: integer, items: rows })],
    { meta: { fields: { total: 'total' } } },
  ],
])('recognises %s', async (_, operation, config) => {
  expect(await read(inferPagination, ...operation)).toMatchObject(config)
})
