import { Ajv2020 } from 'ajv/dist/2020.js'
import * as fc from 'fast-check'
import { expect, it } from 'vitest'
import { Checker } from '../../src/runtime/core/check.ts'
import { documentOf, integer, list, load, object, ref, string } from '../support/documents.ts'

async function checkerFor(schemas) {
  const api = await load(documentOf({}, schemas))
  return (name, value, direction = 'response') =>
    new Checker(api.schemas, direction).issuesOf({ ref: name }, value)
}

it('says where, what was promised and what kind came, and never the value', async () => {
  const check = await checkerFor({
    Pet: object(
      {
        id: integer,
        name: string,
        mail: { type: 'string', format: 'email' },
        status: { enum: ['new', 'sold'] },
        tags: list(object({ name: string })),
      },
      ['name'],
    ),
  })
  const pet = { id: 'secret', mail: 'secret', status: 'secret', tags: [{ name: 7 }], extra: 1 }
  expect(check('Pet', pet).map(({ path, message }) => `${path}: ${message}`)).toEqual([
    'id: Expected an integer, but got a string.',
    'name: Expected a string, but got nothing.',
    'mail: Expected the format email, but got a string that breaks this.',
    'status: Expected one of "new", "sold", but got a string that is not listed.',
    'tags.0.name: Expected a string, but got an integer.',
  ])
})

it('follows readOnly and writeOnly by direction', async () => {
  const check = await checkerFor({
    User: object({ id: { ...integer, readOnly: true }, word: { ...string, writeOnly: true } }, [
      'id',
      'word',
    ]),
  })
  expect(check('User', { word: 'a' }, 'request')).toEqual([])
  expect(check('User', { id: 1 })).toEqual([])
  expect(check('User', { word: 'a' }).map(({ path }) => path)).toEqual(['id', 'word'])
})

it('ends on a deep value of a recursive union', async () => {
  const branch = (name) => object({ next: ref('Tree'), [name]: string }, [name])
  const check = await checkerFor({ Tree: { oneOf: [branch('a'), branch('b')] } })
  const tree = Array.from({ length: 60 }).reduce((next) => ({ next, b: '' }), { b: '' })
  expect(check('Tree', tree)).toEqual([])
})

it('agrees with Ajv', async () => {
  const schemas = {
    Text: { type: ['string', 'null'], minLength: 1, maxLength: 2, pattern: '^[ab]' },
    Amount: { type: 'integer', exclusiveMinimum: 0, maximum: 4, multipleOf: 2 },
    Set: { type: 'array', items: { type: 'number' }, uniqueItems: true, minItems: 1 },
    Closed: { ...object({ a: integer, b: string }, ['a']), additionalProperties: false },
    Counts: { type: 'object', additionalProperties: integer, maxProperties: 1 },
    Either: { anyOf: [string, object({ a: { enum: [1, 2] } }, ['a'])] },
  }
  const check = await checkerFor(schemas)
  const scalar = fc.constantFrom(null, true, 0, 1, 2, 2.5, 4, 6, '', 'a', 'c', 'abc')
  const value = fc.oneof(
    scalar,
    fc.array(scalar, { maxLength: 2 }),
    fc.dictionary(fc.constantFrom('a', 'b', 'c'), scalar),
  )
  for (const [name, schema] of Object.entries(schemas)) {
    const accepts = new Ajv2020({ strict: false }).compile(schema)
    fc.assert(
      fc.property(value, (each) => accepts(each) === !check(name, each).length),
      { seed: 1, numRuns: 500 },
    )
  }
})

it('takes a keyword that is undefined beside a reference as absent', () => {
  const schemas = new Map([['Token', { type: 'string', writeOnly: true }]])
  const token = { name: 'token', required: true, schema: { ref: 'Token', writeOnly: undefined } }
  expect(new Checker(schemas, 'response').issuesOf({ properties: [token] }, {})).toEqual([])
})
