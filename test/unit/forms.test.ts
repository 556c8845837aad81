import { describe, expect, it } from 'vitest'
import { readServerErrors } from '../../src/runtime/connectors/server-errors.ts'
import {
  documentOf,
  importGenerated,
  integer,
  json,
  list,
  object,
  ref,
  string,
} from '../support/documents.ts'

const generate = (body, schemas) =>
  importGenerated(
    documentOf({ '/a': { post: { requestBody: json(body) } }, '/a/{id}': { delete: {} } }, schemas),
    'schemas.js',
    ['connectors'],
  )
const schemaOf = async (...args) => (await generate(...args)).postABodySchema
const faults = (schema, value) =>
  schema.safeParse(value).error?.issues.map(({ path }) => path.join('.')) ?? []

describe('generated schemas', () => {
  it.each([
    [{ type: 'integer', format: 'int64' }, 5, 5.5],
    [{ type: 'string', format: 'binary' }, new File([], 'a.png'), 'a.png'],
    [{ type: 'string', format: 'date-time' }, '2031-03-04T08:30:00-05:00', 'tomorrow'],
    [{ type: 'string', pattern: '^\\p{Lu}+/\\d+$' }, 'ÉÑ/12', 'éñ/12'],
    [{ type: 'string', pattern: '^a\\_b$' }, 'a_b', 'ab'],
    [{ type: 'number', minimum: 0, exclusiveMinimum: true }, 0.1, 0],
    [{ type: 'integer', maximum: '5' }, 5, 6],
    [{ enum: ['a', null] }, null, 'b'],
    [{ ...list(integer), uniqueItems: true }, [1, 2], [1, 1]],
  ])('for %j pass a valid value unchanged, and refuse another', async (field, valid, invalid) => {
    const schema = await schemaOf(object({ field }))
    expect(schema.parse({ field: valid })).toEqual({ field: valid })
    expect(faults(schema, { field: invalid })).toEqual(['field'])
  })

  it('need a nested writeOnly secret, and not a readOnly id', async () => {
    const schema = await schemaOf(
      object({
        owner: object(
          { id: { ...integer, readOnly: true }, secret: { ...string, writeOnly: true } },
          ['id', 'secret'],
        ),
      }),
    )
    expect(faults(schema, { owner: {} })).toEqual(['owner.secret'])
    expect(schema.parse({ owner: { id: 1, secret: 's' } })).toEqual({ owner: { secret: 's' } })
  })

  it('follow recursion, and a oneOf whose children extend it', async () => {
    const schema = await schemaOf(ref('Team'), {
      Team: object({ members: list(ref('Person')) }),
      Person: {
        ...object({ kind: string, team: ref('Team') }),
        oneOf: [ref('Coach')],
        discriminator: { propertyName: 'kind' },
      },
      Coach: { allOf: [ref('Person'), object({ years: integer }, ['years'])] },
    })
    const team = (years) => ({
      members: [{ kind: 'Coach', years: 1, team: { members: [{ kind: 'Coach', years }] } }],
    })
    expect(schema.parse(team(2))).toEqual(team(2))
    expect(schema.safeParse(team('two')).success).toBe(false)
  })

  it('warn of a pattern that JavaScript cannot compile', async () => {
    const { postABodySchema: schema, warnings } = await generate({
      type: 'string',
      pattern: '(?P<name>a++)',
    })
    expect([schema.parse('b'), warnings.at(-1)]).toEqual([
      'b',
      expect.stringContaining('is not a JavaScript regular expression'),
    ])
  })
})

it.each([
  ['Laravel', { message: 'Invalid', errors: { name: ['Bad'], 'tags.0.label': ['Bad'] } }],
  [
    'FastAPI',
    {
      detail: [
        { loc: ['body', 'name'], msg: 'Bad', type: 'missing' },
        { loc: ['body', 'tags', 0, 'label'], msg: 'Bad' },
      ],
    },
  ],
  ['Django REST framework', { name: ['Bad'], tags: [{ label: ['Bad'] }, {}] }],
  [
    'ASP.NET',
    { title: 'Invalid', status: 400, errors: { Name: ['Bad'], 'Tags[0].Label': ['Bad'] } },
  ],
  [
    'RFC 9457',
    {
      title: 'Invalid',
      errors: [
        { detail: 'Bad', pointer: '#/name' },
        { detail: 'Bad', pointer: '#/tags/0/label' },
      ],
    },
  ],
])('maps the errors of %s onto fields', (_, body) => {
  expect(readServerErrors(body, ['name', 'tags'])).toEqual({
    name: ['Bad'],
    'tags.0.label': ['Bad'],
  })
})

it('keeps an error of no single field under the empty key, and makes none of a plain message', () => {
  expect([
    readServerErrors({ non_field_errors: ['Bad'] }, []),
    readServerErrors({ message: 'Bad' }, []),
  ]).toEqual([{ '': ['Bad'] }, {}])
})
