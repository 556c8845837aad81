import { join } from 'node:path'
import { describe, expect, it, onTestFinished } from 'vitest'
import { Judge } from '../../scripts/judge.ts'
import { PAST_LIMITS, SHAPES } from '../../scripts/shapes.ts'
import { diffApis } from '../../src/diff/index.ts'
import { generateTypes } from '../../src/generators/types/index.ts'
import { LIMITS } from '../../src/document/limits.ts'
import { importGenerated, integer, load, object, ref, string } from '../support/documents.ts'
import { scratch } from '../support/files.ts'
import { holds, satisfiable, takeThrough, tangled, topOf } from '../support/graphs.ts'
import { mockOf } from '../support/mock.ts'

function withNewBase(document) {
  const next = structuredClone(document)
  next.components.schemas.Base.properties.added = string
  return next
}

describe.each(Object.entries(SHAPES))('%s', (name, { size, make }) => {
  const sharesBase = name === 'unions of allOf'

  it('is mocked, checked, parsed and compared at a size where doubling would never end', async () => {
    const document = make(Math.min(size, 40))
    const { files, old, reply, text, issues } = await takeThrough(document)
    expect([reply.status, issues]).toEqual([200, []])

    const dir = scratch(files)
    const { createSdk } = await import(join(dir, 'sdk.js'))
    const sdk = createSdk({ baseURL: 'http://localhost', fetch: async () => reply })
    const { data } = await sdk.getTop()
    const dates = []
    JSON.stringify(data, function (key, value) {
      if (key === 'at') dates.push(this[key] instanceof Date)
      return value
    })
    expect(dates).toEqual(text.match(/"at":/g)?.map(() => true) ?? [])
    const { PutTopBodySchema } = await import(join(dir, 'zod.js'))
    const accepts = (value) => PutTopBodySchema.safeParse(value).success
    // Zod parses the base again for each member that shares it.
    if (!sharesBase) expect([data, 5].map(accepts)).toEqual([true, false])

    const changes = diffApis(old, await load(withNewBase(document)))
    expect(changes.filter(({ operation }) => operation === 'GET /top')).toContainEqual(
      expect.objectContaining({ rule: 'response-property-added', breaking: false }),
    )
    expect(changes.filter(({ location }) => !location.endsWith('.added'))).toEqual([])
  })
})

describe('a made-up graph', () => {
  // Ajv itself takes time that doubles with each level, so it gets the smaller ones.
  it("has a mock's reply that our check and Ajv accept", () =>
    holds(satisfiable(1, 9), 40, async (document) => {
      const { file, reply, issues } = await takeThrough(document)
      expect(issues).toEqual([])
      expect(await new Judge(file).faultOf('GET', '/top', reply)).toBeUndefined()
    }))

  it('is taken through every step and equals itself, however tangled', () =>
    holds(tangled, 60, async (document) => {
      const { reply, text } = await takeThrough(document)
      if (!reply.ok) expect(text).toContain('The mock found no value')
    }))
})

it.each(Object.entries(PAST_LIMITS))('refuses %s past its limit', async (_, { make, words }) => {
  await expect(load(make())).rejects.toThrow(words)
})

it('follows a chain of properties that is longer than the stack', async () => {
  const document = SHAPES['a chain of properties'].make(4000)
  const [change] = diffApis(await load(document), await load(withNewBase(document)))
  expect(change.location).toBe(`response 200${'.below'.repeat(4000)}.added`)
  const { S4000Schema } = await importGenerated(document, 'zod.js')
  expect(Object.keys(S4000Schema.shape)).toEqual(['below', 'p4000'])
})

it('binds a chain of templates that is longer than the stack', async () => {
  const document = SHAPES['a chain of properties'].make(3000)
  const { Base, S3000 } = document.components.schemas
  Base.properties.row = { $dynamicRef: '#row' }
  S3000.$defs = { row: { $dynamicAnchor: 'row', ...string } }
  const { schemas } = await load(document)
  expect(schemas.get('BaseOfString').properties.at(-1)).toMatchObject({ schema: string })
})

it('refuses to compare two circles whose pairs pass the limit', async () => {
  const circleOf = (size) => load(SHAPES.cycles.make(size))
  const [old, next] = [await circleOf(30), await circleOf(31)]
  const { comparedPairs } = LIMITS
  onTestFinished(() => void (LIMITS.comparedPairs = comparedPairs))
  LIMITS.comparedPairs = 500
  expect(() => diffApis(old, next)).toThrow('more than 500 extra ways')
})

it('compares schemas that contain themselves and are merged', async () => {
  const schemas = (type) => ({
    A: object({ next: ref('A'), a: string }),
    B: object({ next: ref('B'), b: type }),
    Both: { allOf: [ref('A'), ref('B')] },
  })
  const [old, next] = await Promise.all(
    [string, integer].map((type) => load(topOf(schemas(type), 'Both'))),
  )
  expect(diffApis(old, next)[0]).toMatchObject({ location: 'response 200.b', breaking: true })
})

it('pairs the members of a wide union that have all changed', async () => {
  const document = SHAPES['a wide union'].make(300)
  const next = withNewBase(document)
  next.components.schemas.Union.oneOf.reverse().pop()
  const changes = diffApis(await load(document), await load(next))
  expect(
    changes.filter(({ operation }) => operation === 'GET /top').map(({ message }) => message),
  ).toEqual(['lost 1 of its alternatives', 'was added, and is optional'])
})

it('types an enum of 200,000 values, also inside an intersection', async () => {
  const values = Array.from({ length: 200_000 }, (_, index) => `v${index}`)
  const api = await load(topOf({ Code: { allOf: [{ enum: values }, string] } }, 'Code'))
  const union = values.map((value) => `'${value}'`).join(' | ')
  expect(generateTypes(api, 'default').includes(`type Code = (${union}) & string`)).toBe(true)
})

it('names the limit where the mock would have to nest too deeply', async () => {
  const { call } = await mockOf(SHAPES['unions of objects'].make(300))
  expect((await call('GET /top')).data.message).toContain('deeper than the limit of 250 levels')
})
