// Valid schemas that a plain walk gets wrong, or never finishes.
import { rollup } from 'rollup'
import { expect, it } from 'vitest'
import { diffApis } from '../../src/diff/index.ts'
import { generateCode } from '../../src/generators/index.ts'
import {
  documentOf,
  integer,
  json,
  list,
  load,
  object,
  ref,
  returning,
  string,
} from '../support/documents.ts'
import { mockOf } from '../support/mock.ts'

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))
const replying = (schema, schemas) => documentOf({ '/a': { get: returning(schema) } }, schemas)
const changes = async (...documents) =>
  diffApis(...(await Promise.all(documents.map((it) => load(it)))))

async function generate(document, loading, generators = []) {
  return (await generateCode(await load(document, loading), { name: 'default', generators })).files
}

it('applies both parts of an allOf that describe one property', async () => {
  const both = (values, maximum) =>
    replying({
      allOf: [
        object({ state: { enum: values }, size: { ...integer, maximum } }, ['state', 'size']),
        object({ state: { enum: ['b', 'c'] }, size: { ...integer, minimum: 5, maximum: 100 } }),
      ],
    })
  const document = both(['a', 'b'], 5)
  expect((await generate(document))['types.d.ts']).toContain("state: 'b'\n")
  expect((await (await mockOf(document)).call('GET /a')).data).toEqual({ state: 'b', size: 5 })
  expect(await changes(document, both(['a', 'b', 'c'], 6))).toHaveLength(2)
})

it('ends a tree of unions in the mock', async () => {
  const operator = (index) =>
    object({ op: { const: index }, left: ref('Sum'), right: ref('Sum') }, ['op', 'left', 'right'])
  const Sum = { oneOf: [...times(10, operator), object({ value: integer }, ['value'])] }
  for (const seed of [1, 2, 3])
    expect(
      (await (await mockOf(replying(ref('Sum'), { Sum }), { seed })).call('GET /a')).status,
    ).toBe(200)
})

it('reads a parameter of nested unions in the mock', async () => {
  const levels = times(30, (index) => {
    const inner = ref(`Level${index + 1}`)
    return [`Level${index}`, { anyOf: [list(inner), { additionalProperties: inner }, inner] }]
  })
  const parameters = [{ name: 'filter', in: 'query', style: 'deepObject', schema: ref('Level0') }]
  const schemas = { ...Object.fromEntries(levels), Level30: object({ size: integer }) }
  const { call } = await mockOf(
    documentOf({ '/a': { get: { parameters, ...returning(string) } } }, schemas),
  )
  expect((await call('GET /a?filter[size]=1')).status).toBe(200)
})

it('compares an allOf of many unions', async () => {
  const choice = (index, schema) => ({
    oneOf: [object({ [`a${index}`]: schema }), object({ [`b${index}`]: string })],
  })
  const all = (last) =>
    replying({ allOf: times(30, (index) => choice(index, index < 29 ? string : last)) })
  expect(await changes(all(string), all(string))).toEqual([])
  expect(await changes(all(string), all(integer))).toMatchObject([
    { rule: 'response-type-changed' },
  ])
})

it('writes the choices of an enum once for all fields', async () => {
  const row = object(Object.fromEntries(times(20, (index) => [`code${index}`, ref('Code')])))
  const paths = { '/things': { get: returning(list(row)), post: { requestBody: json(row) } } }
  const document = documentOf(paths, { Code: { enum: times(50, (index) => `c${index}`) } })
  const files = await generate(document, {}, ['connectors'])
  expect(files['connectors.js'].match(/'c49'/g)).toHaveLength(1)
})

it('writes a long circle of schemas with dates so that Rollup can bundle it', async () => {
  const at = { ...string, format: 'date-time' }
  const links = times(1500, (index) => [
    `Link${index}`,
    object({ at, next: ref(`Link${(index + 1) % 1500}`) }),
  ])
  const files = await generate(replying(ref('Link0'), Object.fromEntries(links)), { dates: true })
  const source = { resolveId: (id) => id === 'entry' && id, load: () => files['operations.js'] }
  const bundle = await rollup({ input: 'entry', plugins: [{ name: 'source', ...source }] })
  expect((await bundle.generate({})).output[0].exports).toContain('$GetA')
})
