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

it.each([
  [{ non_field_errors: ['Bad'] }, { '': ['Bad'] }],
  [['Quota reached.'], { '': ['Quota reached.'] }],
  ['Quota reached.', { '': ['Quota reached.'] }],
  [{ detail: 'Taken' }, { '': ['Taken'] }],
  [{ message: 'Bad', name: 'ValidationError' }, { '': ['Bad'] }],
  [{ title: 'Bad', status: 400 }, { '': ['Bad'] }],
  [{ errors: ['Bad'] }, { '': ['Bad'] }],
  [{ detail: [{ loc: ['body', '__root__'], msg: 'Bad' }] }, { '': ['Bad'] }],
  [{ detail: [{ loc: ['body', 'tags', 0, '__root__'], msg: 'Bad' }] }, { 'tags.0': ['Bad'] }],
  [
    {
      statusCode: 400,
      error: 'Bad Request',
      message: ['email must be an email', 'tags.0.a is bad', 'No'],
    },
    { email: ['email must be an email'], 'tags.0.a': ['tags.0.a is bad'], '': ['No'] },
  ],
  [{ message: ['email must be an email'] }, { email: ['email must be an email'] }],
  [{ message: '"email" is required' }, { email: ['"email" is required'] }],
  [
    { title: 'Taken', email: ['Bad'] },
    { title: ['Taken'], email: ['Bad'] },
  ],
  [
    { detail: 'Quota', email: ['Bad'] },
    { '': ['Quota'], email: ['Bad'] },
  ],
  [{ unknown: ['Bad'] }, { unknown: ['Bad'] }],
  [{ email: [{ message: 'Bad', code: 'invalid' }] }, { email: ['Bad'] }],
  [{ errors: { email: { message: 'Bad', kind: 'user' } } }, { email: ['Bad'] }],
  [{ errors: ['No', { field: 'email', message: 'Bad' }] }, { '': ['No'], email: ['Bad'] }],
  [
    { errors: [{ source: { pointer: '/data/attributes/email' }, detail: 'Bad' }] },
    { email: ['Bad'] },
  ],
  [
    { error: { code: 400, details: [{ path: ['tags', 0], message: 'Bad' }] } },
    { 'tags.0': ['Bad'] },
  ],
  [{ error: { code: 'quota', message: 'No' } }, { '': ['No'] }],
  [{ message: [{ property: 'email', constraints: { isEmail: 'Bad' } }] }, { email: ['Bad'] }],
  ['<h1>Bad Request</h1>', {}],
  [null, {}],
])('finds every message in %j', (body, errors) => {
  expect(readServerErrors(body, ['name', 'title', 'email', 'tags'])).toEqual(errors)
})

it('tells a field named message from the messages of an envelope', () => {
  expect(readServerErrors({ message: ['Too long'] }, ['message'])).toEqual({
    message: ['Too long'],
  })
  expect(readServerErrors({ message: ['No'], statusCode: 400 }, ['message'])).toEqual({
    '': ['No'],
  })
})
