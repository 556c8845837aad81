import * as fc from 'fast-check'
import { expect } from 'vitest'
import { diffApis } from '../../src/diff/index.ts'
import { generateCode } from '../../src/generators/index.ts'
import { FOR_MOCK, planMock } from '../../src/generators/mock/plan.ts'
import { planReplies } from '../../src/generators/replies.ts'
import { checkBody } from '../../src/runtime/core/departures.ts'
import { createMockOf } from '../../src/runtime/mock/index.ts'
import {
  documentOf,
  integer,
  list,
  loadFrom,
  object,
  ref,
  returning,
  save,
  string,
} from './documents.ts'

const SETTINGS = { name: 'default', generators: ['useFetch', 'connectors'] }
const HEAD = { status: 200, mediaType: 'application/json' }
export const topOf = (schemas, name) =>
  documentOf({ '/top': { get: returning(ref(name)) } }, schemas)

/** Takes a document through every step, and returns the visits of each, and what they made. */
export async function takeThrough(document, count = async (run) => ({ result: await run() })) {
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

export const satisfiable = (minLength, maxLength) =>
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
export const tangled = fc.integer({ min: 1, max: 8 }).chain((count) => {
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

export const holds = (arbitrary, numRuns, test) =>
  fc.assert(fc.asyncProperty(arbitrary, test), { seed: 7, numRuns, endOnFailure: true })
