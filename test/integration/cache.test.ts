import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it, vi } from 'vitest'
import { Cache } from '../../src/generation/cache.ts'
import { Generator } from '../../src/generation/generate.ts'
import { toInput } from '../../src/document/source.ts'
import { reply, startApi } from '../support/api.ts'
import { documentOf, returning, string } from '../support/documents.ts'
import { scratch, writeTree } from '../support/files.ts'

const build = vi.hoisted(() => ({ BUILD_ID: 'first' }))
vi.mock('../../src/generation/version.ts', () => build)

const api = await startApi()

const withId = (operationId) =>
  documentOf({ '/a': { get: { operationId, ...returning({ $ref: 'value.json' }) } } })

/** A document in two files. `generate` starts afresh each time, and tells whether it had to do the work. */
function project(cacheFiles = {}) {
  const dir = scratch({ 'openapi.json': withId('a'), 'value.json': string, ...cacheFiles })
  const warnings = []
  async function generate({ load = {}, generators = ['useFetch'] } = {}) {
    const cache = new Cache(join(dir, 'cache'), (message) => warnings.push(message))
    const write = vi.spyOn(cache, 'write')
    const generation = await new Generator(
      {
        input: toInput(join(dir, 'openapi.json')),
        load,
        settings: { name: 'default', generators },
      },
      cache,
    ).generate()
    const output = Object.values(generation.files).join()
    return { output, built: write.mock.calls.length }
  }
  return { dir, warnings, generate }
}

it('finds code and types again when nothing changed', async () => {
  const { generate } = project()
  const { output, built } = await generate()
  expect([built, await generate()]).toEqual([1, { output, built: 0 }])
})

it.each([
  ['the document', (dir) => void writeTree(dir, { 'openapi.json': withId('b') }), 'useFetchB'],
  [
    'a referenced file',
    (dir) => void writeTree(dir, { 'value.json': { type: 'boolean' } }),
    'Value = boolean',
  ],
  ['the generators', () => ({ generators: ['useAsyncData'] }), 'useAsyncDataA'],
  ['names', () => ({ load: { names: { a: 'c' } } }), 'useFetchC'],
  ['our version', () => void (build.BUILD_ID = 'second'), 'useFetchA'],
])('misses after a change to %s', async (_, change, expected) => {
  const { dir, generate } = project()
  await generate()
  expect(await generate(change(dir))).toEqual({
    output: expect.stringContaining(expected),
    built: 1,
  })
})

it('misses when a names function with the same source answers otherwise', async () => {
  const { generate } = project()
  for (const name of ['One', 'Two'])
    expect((await generate({ load: { names: () => name } })).output).toContain(`useFetch${name}`)
})

it.each([(bytes) => bytes.subarray(0, -9), (bytes) => bytes.fill(7, 200, 201), () => ''])(
  'rebuilds a damaged entry',
  async (damage) => {
    const { dir, generate } = project()
    const first = await generate()
    for (const name of readdirSync(join(dir, 'cache')))
      writeTree(join(dir, 'cache'), { [name]: damage(readFileSync(join(dir, 'cache', name))) })
    expect(await generate()).toEqual(first)
  },
)

it('works with a warning when its folder cannot be written', async () => {
  // A file in the way stops root too, which permissions would not.
  const { generate, warnings } = project({ cache: 'in the way' })
  expect([(await generate()).output, warnings[0]]).toEqual([
    expect.stringContaining('useFetchA'),
    expect.stringContaining('Nothing is cached'),
  ])
})

it('does not grow without bound', async () => {
  const { dir, generate } = project()
  for (const name of ['a', 'b', 'c']) await generate({ load: { names: { a: name } } })
  expect(readdirSync(join(dir, 'cache'))).toHaveLength(1)
  const cache = new Cache(join(dir, 'cache'), expect.unreachable)
  for (let index = 0; index < 120; index++) cache.write(`api${index}.code`, '', index)
  expect(readdirSync(join(dir, 'cache'))).toHaveLength(96)
})

it("keeps a URL's last good copy, and does not pass it off as current", async () => {
  const generator = new Generator(
    { input: toInput(api.url), load: {}, settings: { name: 'default', generators: [] } },
    new Cache(scratch(), expect.unreachable),
  )
  api.answer = () => documentOf({ '/a': { get: {} } })
  await generator.generate()
  api.answer = () => reply(500, {})
  await expect(generator.generate()).rejects.toThrow('answered 500')
  expect((await generator.generateFromCopies()).exports).toEqual(['$fetchGetA'])
})
