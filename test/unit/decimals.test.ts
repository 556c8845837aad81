import { expect, it } from 'vitest'
import { documentOf, importGenerated, json, object } from '../support/documents.ts'

const price = { type: 'string', format: 'decimal', pattern: '^-?\\d*(?:\\.\\d{0,7})?$' }
const { postABodySchema: schema } = await importGenerated(
  documentOf({ '/a': { post: { requestBody: json(object({ price, old: price }, ['price'])) } } }),
  'schemas.js',
  ['connectors'],
)

it.each([
  [9.5, '9.5'],
  ['9.50', '9.50'],
  [0, '0'],
  [-1234567.1, '-1234567.1'],
  [1e-7, '0.0000001'],
  [1e21, '1000000000000000000000'],
])('parses the decimal %j as %j', (value, text) => {
  expect(schema.parse({ price: value })).toStrictEqual({ price: text })
})

it.each([NaN, Infinity, 0.123456789, undefined])('refuses %s as a required decimal', (value) => {
  expect(schema.safeParse({ price: value }).error.issues).toMatchObject([{ path: ['price'] }])
})
