import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { typeErrors } from '../support/compile.ts'
import {
  documentOf,
  importGenerated,
  integer,
  json,
  list,
  load,
  object,
  ref,
  string,
} from '../support/documents.ts'
import { root } from '../support/paths.ts'

const boolean = { type: 'boolean' }
const tuple = (rest, ...prefixItems) => ({ type: 'array', prefixItems, ...rest })
const withA = (rest) => ({ ...object({ a: string }), ...rest })
const needsB = object({ b: integer }, ['b'])
const A = '{ a?: string }'
const A_AND_B = '{ a?: string, b?: number }'

/** Keywords, a schema with them, its type, a value that Zod keeps whole, and one that it refuses. */
const TYPED = [
  ['type', { type: ['string', 'null'] }, 'string | null', null, 1],
  ['type', { type: ' Integer ' }, 'number', 1, 'a'],
  ['type anyOf', { ...string, anyOf: [{ format: 'date' }, { maxLength: 0 }] }, 'string', '', 'a'],
  [
    'required',
    { additionalProperties: integer, required: ['a'] },
    '{ a: number, [key: string]: number }',
    { a: 1 },
    { a: '' },
  ],
  ['nullable', { ...string, nullable: true }, 'string | null', null, 1],
  ['enum', { enum: ['a', 1] }, '"a" | 1', 1, 2],
  ['const', { const: false }, 'false', false, true],
  ['format', list({ ...string, format: 'binary' }), 'Blob[]', [new Blob()], ['a']],
  ['contentMediaType', list({ contentMediaType: 'image/png' }), 'Blob[]', [new Blob()], ['a']],
  [
    'contentEncoding',
    { contentMediaType: 'image/png', contentEncoding: 'base64' },
    'string',
    '',
    1,
  ],
  ['$ref', ref('Language'), '"en" | "fr"', 'en', 'de'],
  ['$ref maxLength', { ...ref('Text'), maxLength: 1 }, 'string', 'a', 'ab'],
  ['$anchor', { $ref: '#n', $defs: { a: { ...integer, $anchor: 'n' } } }, 'number', 1, 'a'],
  ['$id $defs', { $id: 'urn:a', $ref: '#/$defs/a', $defs: { a: integer } }, 'number', 1, 'a'],
  [
    '$id',
    {
      $id: 'https://a.example/b',
      $ref: 'c',
      $defs: { c: { ...integer, $id: 'https://a.example/c' } },
    },
    'number',
    1,
    'a',
  ],
  [
    '$dynamicRef $dynamicAnchor',
    { ...list({ $dynamicRef: '#row' }), $defs: { row: { ...integer, $dynamicAnchor: 'row' } } },
    'number[]',
    [1],
    ['a'],
  ],
  ['$dynamicRef', { $dynamicRef: '#/components/schemas/Text' }, 'string', 'a', 1],
  ['allOf', { allOf: [withA(), needsB] }, '{ a?: string, b: number }', { b: 1 }, {}],
  [
    'allOf const',
    { allOf: [object({ a: { enum: [1, 2] } }), object({ a: { const: 1 } })] },
    '{ a?: 1 }',
    { a: 1 },
    { a: 2 },
  ],
  ['anyOf', { anyOf: [string, integer] }, 'string | number', 1, true],
  ['oneOf', { oneOf: [string, integer] }, 'string | number', 1, true],
  ['not', object({ a: { not: {} } }), '{ a?: never }', {}, { a: 1 }],
  ['properties required', needsB, '{ b: number }', { b: 1 }, {}],
  ['writeOnly', object({ a: string, b: { ...integer, writeOnly: true } }), A_AND_B, {}, { b: '' }],
  ['readOnly', object({ a: string, b: { ...integer, readOnly: true } }), A, {}, { a: 1 }],
  [
    'if then',
    withA({ if: object({ a: { const: 'x' } }), then: needsB }),
    A_AND_B,
    { b: 1 },
    { b: '' },
  ],
  ['else', withA({ if: { required: ['a'] }, else: needsB }), A_AND_B, { b: 1 }, { b: '' }],
  ['then', withA({ if: true, then: object({ a: { const: 'x' } }) }), A, { a: 'y' }, { a: 1 }],
  ['then', withA({ if: true, then: ref('NeedsB') }), A_AND_B, { b: 1 }, { b: '' }],
  [
    'then else',
    withA({ if: true, then: needsB, else: { if: true, then: object({ b: boolean }) } }),
    '{ a?: string, b?: number | boolean }',
    { b: true },
    { b: '' },
  ],
  [
    'then allOf',
    { allOf: [withA(), { if: true, then: needsB }, { if: true, then: object({ b: boolean }) }] },
    '{ a?: string, b?: number | boolean }',
    { b: 1 },
    { b: '' },
  ],
  ['then allOf', { allOf: [withA(), ref('Rule')] }, A_AND_B, { a: 'y', b: 1 }, { b: '' }],
  ['dependentSchemas', withA({ dependentSchemas: { a: needsB } }), A_AND_B, { b: 1 }, { b: '' }],
  ['dependencies', withA({ dependencies: { a: needsB } }), A_AND_B, { b: 1 }, { b: '' }],
  [
    'additionalProperties',
    { additionalProperties: integer },
    'Record<string, number>',
    { a: 1 },
    { a: '' },
  ],
  [
    'unevaluatedProperties',
    { unevaluatedProperties: integer },
    'Record<string, number>',
    { a: 1 },
    { a: '' },
  ],
  [
    'patternProperties',
    { patternProperties: { '^x-': string } },
    'Record<string, string>',
    { 'x-a': '' },
    { 'x-a': 1 },
  ],
  [
    'patternProperties',
    { patternProperties: { '^x-': string, '^n_.*$': integer } },
    '{ [key: `x-${string}`]: string, [key: `n_${string}`]: number, [key: string]: string | number }',
    { 'x-a': '', n_a: 1 },
    { 'x-a': 1 },
  ],
  [
    'patternProperties',
    { ...needsB, patternProperties: { '^x-': string } },
    '{ b: number, [key: `x-${string}`]: string, [key: string]: string | number }',
    { b: 1, 'x-a': '' },
    { b: 1, 'x-a': 1 },
  ],
  [
    'propertyNames',
    { propertyNames: { enum: ['en', 'fr'] }, additionalProperties: string },
    '{ en?: string, fr?: string }',
    { en: '' },
    { de: '' },
  ],
  [
    'propertyNames',
    { propertyNames: ref('Language'), additionalProperties: integer, required: ['en'] },
    '{ en: number, fr?: number }',
    { en: 1 },
    { fr: 1 },
  ],
  ['items', list(string), 'string[]', [''], [1]],
  ['prefixItems', tuple({}, string, integer), '[string, number]', ['', 1], ['']],
  [
    'prefixItems items',
    tuple({ items: integer }, string),
    '[string, ...number[]]',
    ['', 1, 2],
    ['', ''],
  ],
  [
    'prefixItems minItems',
    tuple({ minItems: 2 }, integer, integer, integer),
    '[number, number, number?]',
    [1, 2],
    [1],
  ],
  [
    'prefixItems',
    tuple({ minItems: 0, items: { enum: [1, 2] } }, { ...string, nullable: true }),
    '[(string | null)?, ...(1 | 2)[]]',
    [null, 2],
    ['', 3],
  ],
  ['prefixItems maxItems', tuple({ maxItems: 1, items: {} }, string), '[string]', [''], ['', 1]],
  ['prefixItems', tuple({ minItems: 2 }, string), '[string, ...unknown[]]', ['', 1], ['']],
  [
    'unevaluatedItems',
    tuple({ unevaluatedItems: integer }, string),
    '[string, ...number[]]',
    ['', 1],
    [1],
  ],
  ['unevaluatedItems', { unevaluatedItems: integer }, 'number[]', [1], ['']],
  [
    'additionalItems',
    { items: [string], additionalItems: integer },
    '[string, ...number[]]',
    ['', 1],
    [1],
  ],
  [
    'discriminator',
    { oneOf: [ref('Tagged')], discriminator: { propertyName: 'a', mapping: { x: 'Tagged' } } },
    'T.Tagged & { a: "x" }',
    { a: 'x' },
    { a: 'y' },
  ],
]

/** Keywords that leave a type as it is, on the schema that they suit. */
const NO_MEANING = [
  [string, 'string', { title: 'A', description: 'A', default: 'a', deprecated: true }],
  [string, 'string', { example: 'a', examples: ['a'], externalDocs: { url: '/' }, xml: {} }],
  [string, 'string', { $comment: 'A', $schema: 'urn:a', $vocabulary: {}, definitions: {} }],
  [string, 'string', { minLength: 1, maxLength: 2, pattern: 'a', contentSchema: integer }],
  [integer, 'number', { minimum: 1, maximum: 9, multipleOf: 2 }],
  [integer, 'number', { exclusiveMinimum: 1, exclusiveMaximum: 9 }],
  [list(string), 'string[]', { minItems: 1, maxItems: 2, uniqueItems: true }],
  [list(string), 'string[]', { contains: { const: 'a' }, minContains: 1, maxContains: 2 }],
  [withA(), A, { minProperties: 1, maxProperties: 2, $recursiveAnchor: true }],
]

const WARNED = [
  ['not', { ...string, not: { const: 'a' } }, 'string'],
  ['dependentRequired', withA({ dependentRequired: { a: ['b'] } }), A],
  ['dependentRequired', withA({ dependencies: { a: ['b'] } }), A],
  ['enum', { ...list(integer), enum: [[1], [2]] }, 'number[]'],
  ['const', withA({ const: { a: 'x' } }), A],
  ['type', { type: 'datetime' }, 'unknown'],
  ['discriminator', withA({ discriminator: { propertyName: 'a', mapping: { x: 'Gone' } } }), A],
  ['$dynamicRef', { $dynamicRef: '#nothing' }, 'unknown'],
  ['$recursiveRef', { $recursiveRef: '#' }, 'unknown'],
]

/** JSON Schema 2020-12's vocabularies, the older drafts' spellings, and OpenAPI's additions. */
const KEYWORDS = `
  $schema $vocabulary $id $anchor $dynamicAnchor $ref $dynamicRef $defs $comment
  allOf anyOf oneOf not if then else dependentSchemas prefixItems items contains
  properties patternProperties additionalProperties propertyNames
  unevaluatedItems unevaluatedProperties
  type enum const multipleOf maximum exclusiveMaximum minimum exclusiveMinimum maxLength minLength
  pattern maxItems minItems uniqueItems maxContains minContains maxProperties minProperties
  required dependentRequired format contentEncoding contentMediaType contentSchema
  title description default deprecated readOnly writeOnly examples
  definitions dependencies additionalItems $recursiveRef $recursiveAnchor
  nullable discriminator xml externalDocs example`
  .trim()
  .split(/\s+/)

const SHARED = {
  Text: string,
  Language: { enum: ['en', 'fr'] },
  NeedsB: needsB,
  Tagged: withA(),
  Rule: { if: true, then: object({ a: { const: 'x' }, b: integer }) },
}

/** Schema number `n` is `Sn`, and the body of `POST /sn`. */
const documentWith = (schemas) =>
  documentOf(
    Object.fromEntries(
      schemas.map((_, n) => [`/s${n}`, { post: { requestBody: json(ref(`S${n}`)) } }]),
    ),
    { ...SHARED, ...Object.fromEntries(schemas.map((schema, n) => [`S${n}`, schema])) },
  )

const unwarned = [
  ...TYPED.map(([, schema, type]) => [schema, type]),
  ...NO_MEANING.map(([schema, type, keywords]) => [{ ...schema, ...keywords }, type]),
]

it('has a row for every keyword', () => {
  const covered = [
    ...[...TYPED, ...WARNED].flatMap(([keywords]) => keywords.split(' ')),
    ...NO_MEANING.flatMap(([, , keywords]) => Object.keys(keywords)),
  ]
  expect([...new Set(covered)].sort()).toEqual(KEYWORDS.toSorted())
})

it('gives each row its type', async () => {
  const rows = [...unwarned, ...WARNED.map(([, schema, type]) => [schema, type])]
  const usage = rows.map(([, type], n) => `expectTypeOf<T.S${n}>().toEqualTypeOf<${type}>()\n`)
  expect(await typeErrors(documentWith(rows.map(([schema]) => schema)), usage.join(''))).toEqual([])
})

it('warns of no keyword that is typed or has no meaning for a type', async () => {
  expect((await load(documentWith(unwarned.map(([schema]) => schema)))).warnings).toEqual([])
})

it.each(TYPED)('makes Zod agree on %s in %j', async (_, schema, _type, valid, invalid) => {
  const generated = await importGenerated(documentWith([schema]), 'schemas.js', ['connectors'])
  expect(generated.postS0BodySchema.parse(valid)).toStrictEqual(valid)
  expect(generated.postS0BodySchema.safeParse(invalid).success).toBe(false)
})

it.each(WARNED)('warns of %s with its place, and the manual lists it', async (keyword, schema) => {
  const { warnings } = await load(documentWith([schema]))
  expect(warnings.at(-1).replace(/\S+openapi\.yaml/, 'openapi.yaml')).toContain(
    `"${keyword}" at openapi.yaml#/components/schemas/S0 is left out of the types.`,
  )
  expect(readFileSync(join(root, 'docs/reference/limits.md'), 'utf8')).toContain(`| \`${keyword}\``)
})

it("says where an enum of an array's values belongs", async () => {
  const { warnings } = await load(documentWith([{ ...list(string), enum: ['a', 'b'] }]))
  expect(warnings).toEqual([expect.stringContaining('move it under "items"')])
})

it('warns once of a keyword that is everywhere', async () => {
  const { warnings } = await load(documentWith(Array(40).fill({ not: string })))
  expect(warnings).toEqual([expect.stringContaining(' and 35 more is left out')])
})
