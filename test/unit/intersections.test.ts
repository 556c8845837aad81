import { expect, it } from 'vitest'
import * as z from 'zod'
import { documentOf, importGenerated, json, list, object, string } from '../support/documents.ts'

const price = { type: 'string', format: 'decimal' }
const site = { type: 'string', format: 'uri' }
const shared = { price, site, lines: list(object({ price })) }
const oneOf = [object({ card: string }, ['card']), object({ iban: string, fee: price }, ['iban'])]
const post = (schema) => ({ post: { requestBody: json(schema) } })
const { postABodySchema: payment, postBBodySchema: plain } = await importGenerated(
  documentOf({
    '/a': post({ ...object(shared, ['price']), oneOf }),
    '/b': post({ ...object({ note: string }), oneOf: [oneOf[0], object({ iban: string })] }),
  }),
  'schemas.js',
  ['connectors'],
)

it.each([
  [{ price: 9.5 }, { price: '9.5' }],
  [{ site: ' https://example.com/a ' }, { site: 'https://example.com/a' }],
  [{ lines: [{ price: 1 }, { price: '2.0' }] }, { lines: [{ price: '1' }, { price: '2.0' }] }],
  [{ fee: 0.25 }, { fee: '0.25' }],
])('parses %j in properties beside oneOf', (given, parsed) => {
  const rest = { price: '1', iban: 'DE1' }
  expect(payment.parse({ ...rest, ...given })).toStrictEqual({ ...rest, ...parsed })
})

it('reports a wrong field beside one that parsing changes', () => {
  const { error } = payment.safeParse({ price: 1, site: 'nowhere', card: '4' })
  expect(error.issues).toMatchObject([{ path: ['site'], code: 'invalid_format' }])
  expect(payment.safeParse({ price: 1 }).error.issues).toMatchObject([{ code: 'invalid_union' }])
})

it("still merges under a rule of the user's, and converts to JSON Schema", async () => {
  const refined = payment.refine(async ({ price }) => price === '2')
  expect(await refined.parseAsync({ price: 2, card: '4' })).toEqual({ price: '2', card: '4' })
  expect(JSON.stringify(z.toJSONSchema(plain))).toMatch(/"note".*"iban"/)
})
