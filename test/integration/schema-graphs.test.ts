import { countVisits } from '../support/visits.ts'
import { join } from 'node:path'
import * as fc from 'fast-check'
import { describe, expect, it, onTestFinished } from 'vitest'
import { Judge } from '../../scripts/judge.ts'
import { PAST_LIMITS, SHAPES } from '../../scripts/shapes.ts'
import { diffApis } from '../../src/diff/index.ts'
import { generateCode } from '../../src/generators/index.ts'
import { FOR_MOCK, planMock } from '../../src/generators/mock/plan.ts'
import { planReplies } from '../../src/generators/replies.ts'
import { generateTypes } from '../../src/generators/types/index.ts'
import { checkBody } from '../../src/runtime/core/departures.ts'
import { createMockOf } from '../../src/runtime/mock/index.ts'
import { LIMITS } from '../../src/document/limits.ts'
import {
  documentOf,
  importGenerated,
  integer,
  list,
  load,
  loadFrom,
  object,
  ref,
  returning,
  save,
  string,
} from '../support/documents.ts'
import { scratch } from '../support/files.ts'
import { mockOf } from '../support/mock.ts'

const SETTINGS = { name: 'default', generators: ['useFetch', 'connectors'] }
const HEAD = { status: 200, mediaType: 'application/json' }
const topOf = (schemas, name) => documentOf({ '/top': { get: returning(ref(name)) } }, schemas)

function withNewBase(document) {
  const next = structuredClone(document)
  next.components.schemas.Base.properties.added = string
  return next
}

/** Takes a document through every step, and returns the visits of each, and what they made. */
async function takeThrough(document, count = async (run) => ({ result: await run() })) {
  const visits = {}
  async function step(name, run) {
    const counted = await count(run)
    visits[name] = counted.visits
    return counted.result
  }
  const file = save(document)
  const api = await step('load', () => loadFrom(file, { dates: true }))
  const { files } = await step('generate', () => generateCode(api, SETTINGS))
  const [old, next, forMock] = await Promise.all([{}, {}, FOR_MOCK].map((it) => loadFrom(file, it)))
  expect(await step('diff', () => diffApis(old, next))).toEqual([])

  const reply = await step('mock', () => createMockOf(() => planMock(forMock)).fetch('/top'))
  const text = await reply.clone().text()
  const operation = old.operations.find(({ method, path }) => method === 'GET' && path === '/top')
  const check = (json) => checkBody(planReplies(old, operation), HEAD, json)
  // A value that fits nothing has every branch tried.
  await step('check', () => check('5'))
  const issues = check(text)
  return { visits, file, files, old, reply, text, issues }
}

describe.each(Object.entries(SHAPES))('%s', (name, { size, make }) => {
  const sharesBase = name === 'unions of allOf'

  it('takes at most 6 times the visits at 4 times the size', async () => {
    // The mock nests at most 250 levels.
    const base = name === 'unions of objects' ? 30 : 100
    const [small, large] = [
      await takeThrough(make(base), countVisits),
      await takeThrough(make(base * 4), countVisits),
    ]
    for (const [step, visits] of Object.entries(large.visits)) {
      expect(small.visits[step], step).toBeGreaterThan(0)
      // To find resources, each of those unions lists the fields of all below it, up to a limit.
      const most = sharesBase && ['generate', 'mock'].includes(step) ? 16 : 6
      expect(visits / small.visits[step], step).toBeLessThan(most)
    }
  })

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

const NAMES = ['a', 'b', 'c', 'd']
const tagged = (tag, base) => ({ allOf: [base, object({ [tag]: { const: tag } }, [tag])] })

/**
 * Object schemas that some value satisfies. A composition takes earlier ones, mostly the nearest,
 * which makes chains and diamonds. An optional property takes any, which makes cycles.
 */
function toSatisfiable(steps) {
  const schemas = { S0: object({ id: integer }, ['id']) }
  for (const [index, { kind, near, far, width }] of steps.entries()) {
    const n = index + 1
    const [first, second] = near.map((back) => ref(`S${Math.max(index - back, 0)}`))
    const any = ref(`S${far % (steps.length + 1)}`)
    const many = Array.from({ length: width }, (_, value) => `v${n}x${value}`)
    schemas[`S${n}`] = {
      alias: first,
      diamond: { allOf: [first, second, object({ [`p${n}`]: string }, [`p${n}`])] },
      anyOf: { anyOf: [first, second] },
      oneOf: {
        oneOf: NAMES.slice(0, 2).map((name) => ({
          allOf: [first, object({ [`kind${n}`]: { const: name } }, [`kind${n}`])],
        })),
      },
      wide: { anyOf: many.map((tag) => tagged(tag, first)) },
      enum: { allOf: [first, object({ [`p${n}`]: { enum: many } }, [`p${n}`])] },
      cycle: object({ [`one${n}`]: any, [`all${n}`]: list(any), [`below${n}`]: first }),
    }[kind]
  }
  return topOf(schemas, `S${steps.length}`)
}

const satisfiable = (minLength, maxLength) =>
  fc
    .array(
      fc.record({
        kind: fc.constantFrom('alias', 'diamond', 'anyOf', 'oneOf', 'wide', 'enum', 'cycle'),
        near: fc.tuple(fc.nat(1), fc.nat(2)),
        far: fc.nat(1000),
        width: fc.integer({ min: 1, max: 6 }),
      }),
      { minLength, maxLength },
    )
    .map(toSatisfiable)

/** Schemas that are made of any others in any way, sense or not. */
const tangled = fc.integer({ min: 1, max: 8 }).chain((count) => {
  const target = fc.nat(count - 1).map((index) => ref(`S${index}`))
  const { schema } = fc.letrec((tie) => ({
    schema: fc.oneof(
      { maxDepth: 2 },
      target,
      fc.constantFrom(string, integer, { enum: ['a', 'b'] }, { type: 'null' }),
      fc.dictionary(fc.constantFrom('allOf', 'oneOf', 'anyOf'), tie('some'), { minKeys: 1 }),
      fc.dictionary(fc.constantFrom(...NAMES), tie('schema')).map((all) => object(all)),
      tie('schema').map(list),
    ),
    some: fc.array(tie('schema'), { minLength: 1, maxLength: 3 }),
  }))
  return fc
    .array(schema, { minLength: count, maxLength: count })
    .map((all) => topOf(Object.fromEntries(all.map((each, index) => [`S${index}`, each])), 'S0'))
})

describe('a made-up graph', () => {
  const holds = (arbitrary, numRuns, test) =>
    fc.assert(fc.asyncProperty(arbitrary, test), { seed: 7, numRuns, endOnFailure: true })

  // Ajv itself takes time that doubles with each level, so it gets the smaller ones.
  it("has a mock's reply that our check and Ajv accept", () =>
    holds(satisfiable(1, 9), 40, async (document) => {
      const { file, reply, issues } = await takeThrough(document)
      expect(issues).toEqual([])
      expect(await new Judge(file).faultOf('GET', '/top', reply)).toBeUndefined()
    }))

  it('takes under 1,000 visits for each character, at 60 levels and more', () =>
    holds(satisfiable(60, 80), 10, async (document) => {
      const { visits, reply, issues } = await takeThrough(document, countVisits)
      expect([reply.status, issues]).toEqual([200, []])
      for (const [step, count] of Object.entries(visits))
        expect(count / JSON.stringify(document).length, step).toBeLessThan(1000)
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
