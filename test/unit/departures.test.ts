import { describe, expect, it } from 'vitest'
import { checkDepartures } from '../../scripts/check-departures.ts'
import { planReplies } from '../../src/generators/replies.ts'
import { checkBody, checkStatus } from '../../src/runtime/core/departures.ts'
import {
  documentOf,
  integer,
  json,
  list,
  load,
  object,
  ref,
  save,
  string,
} from '../support/documents.ts'
import { SHOP } from '../support/mock.ts'
import { fixture } from '../support/paths.ts'

async function planOf(responses, schemas) {
  const api = await load(documentOf({ '/it': { get: { responses } } }, schemas))
  return JSON.parse(JSON.stringify(planReplies(api, api.operations[0])))
}

function pathsIn(plan, body, mediaType = 'application/json', status = 200) {
  const text = typeof body === 'string' ? body : JSON.stringify(body)
  return checkBody(plan, { status, mediaType }, text).map(({ path }) => path)
}

describe('a status', () => {
  it.each([
    [
      ['200', '404'],
      [200, 304, 404],
      [201, 500],
    ],
    [['200', '4XX'], [400, 422], [503]],
    [['200', 'default'], [500], [202]],
    [['default'], [200, 500], []],
  ])('is declared by %j', async (statuses, declared, undeclared) => {
    const plan = await planOf(Object.fromEntries(statuses.map((status) => [status, {}])))
    const named = [...declared, ...undeclared].filter((status) => checkStatus(plan, status).length)
    expect(named).toEqual(undeclared)
  })
})

describe('a body', () => {
  it('may break the limits and formats that its type cannot say', async () => {
    const at = { ...string, format: 'date-time', maxLength: 3, pattern: '^x' }
    const plan = await planOf({ 200: json(object({ at, n: { ...integer, minimum: 5 } })) })
    expect(pathsIn(plan, { at: '2030-01-01 12:00', n: 1, extra: true })).toEqual([])
    expect(pathsIn(plan, { at: 1, n: '1' })).toEqual(['at', 'n'])
  })

  it('has no extra property where that is forbidden, unless another part adds it', async () => {
    const Base = { ...object({ id: integer }), additionalProperties: false }
    const extended = { allOf: [ref('Base'), object({ name: string })] }
    const plan = await planOf({ 200: json(object({ base: ref('Base'), extended })) }, { Base })
    const pet = { id: 1, name: 'Rex' }
    expect(pathsIn(plan, { base: pet, extended: pet })).toEqual(['base.name'])
  })

  it('names an integer that lost digits, and no large float or string', async () => {
    const either = { oneOf: [integer, string] }
    const schema = object({ ids: list(integer), mass: { type: 'number' }, either, text: string })
    const plan = await planOf({ 200: json(schema) })
    const big = '9007199254740993'
    const body = `{"ids":[9007199254740991,${big}],"mass":6e24,"either":-${big},"text":"${big}"}`
    expect(checkBody(plan, { status: 200, mediaType: 'application/json' }, body)).toEqual(
      ['ids.1', 'either'].map((path) => ({
        path,
        message: expect.stringContaining('last digits'),
      })),
    )
  })

  it('is checked by its status and media type', async () => {
    const schema = object({ id: integer }, ['id'])
    const plan = await planOf({
      200: { content: { 'application/json': { schema }, 'application/xml': { schema } } },
      '4XX': json(object({ message: string }, ['message'])),
    })
    expect(pathsIn(plan, '"<pet/>"', 'application/xml')).toEqual([])
    expect(pathsIn(plan, '"<pet/>"', 'text/xml')).toEqual([])
    expect(pathsIn(plan, '"<html>"', 'text/html')).toEqual([''])
    expect(pathsIn(plan, {}, 'application/problem+json', 404)).toEqual(['message'])
  })

  it('is not asked of a 304 or a hidden redirect, whatever default describes', async () => {
    const plan = await planOf({ 200: json(object({})), default: json(object({})) })
    const told = [0, 304, 500].map((status) => pathsIn(plan, null, 'application/json', status))
    expect(told).toEqual([[], [], ['']])
  })

  it("is a server-sent event's data", async () => {
    const schema = object({ id: integer })
    const plan = await planOf({ 200: { content: { 'text/event-stream': { schema } } } })
    const paths = (data) => pathsIn(plan, { event: 'message', data }, 'text/event-stream')
    expect([paths({ id: 1 }), paths({ id: '1' })]).toEqual([[], ['data.id']])
  })
})

it.each([1, 2, 3])(
  "passes the mock's replies, and finds a broken value, with seed %i",
  async (seed) => {
    for (const file of [save(SHOP), fixture('drift/openapi.yaml')]) {
      const report = await checkDepartures(file, seed)
      expect(report).toMatchObject({ falseAlarms: [], wrongPaths: [] })
      expect(report.broken).toBeGreaterThan(3)
    }
  },
)
