import { join } from 'node:path'
import { describe, expect, it, vi } from 'vitest'
import { run, runOrThrow } from '../../scripts/processes.ts'
import { Cache } from '../../src/generation/cache.ts'
import { Generator } from '../../src/generation/generate.ts'
import { locateOverlays } from '../../src/nuxt/locations.ts'
import { readEntry } from '../../src/document/entry.ts'
import { findPaths, findValues } from '../../src/document/overlays/json-path.ts'
import { Sources, toInput } from '../../src/document/source.ts'
import { documentOf, load, object, returning, string } from '../support/documents.ts'
import { readTree, scratch, writeTree } from '../support/files.ts'
import { cli } from '../support/paths.ts'

const HEAD = 'overlay: 1.1.0\ninfo: { title: Fixes, version: 1.0.0 }\nactions:\n'
const overlayOf = (...actions) => ({
  overlay: '1.1.0',
  info: { title: 'Fixes', version: '1.0.0' },
  actions,
})

async function overlaid(document, ...overlays) {
  const files = Object.fromEntries(overlays.map((each, index) => [`fix${index}.yaml`, each]))
  const dir = scratch({ 'openapi.yaml': document, ...files })
  const urls = Object.keys(files).map((name) => toInput(join(dir, name)).url)
  const warnings = []
  const sources = new Sources(toInput(join(dir, 'openapi.yaml')))
  const { value } = await readEntry(sources, { overlays: urls }, (each) => warnings.push(each))
  return { value, warnings }
}

const after = async (document, ...actions) =>
  (await overlaid(document, overlayOf(...actions))).value

describe('an action', () => {
  it.each([
    [
      'merges objects, joins their lists and replaces their primitives',
      { a: { keep: 1, n: 1, list: [1], deep: { x: 1 } } },
      [{ target: '$.a', update: { n: null, list: [2], deep: { y: 2 }, added: [3] } }],
      { a: { keep: 1, n: null, list: [1, 2], deep: { x: 1, y: 2 }, added: [3] } },
    ],
    [
      'joins a list to a list, and appends anything else',
      { a: [1] },
      [[2, [3]], { b: 4 }, 'five'].map((update) => ({ target: '$.a', update })),
      { a: [1, 2, [3], { b: 4 }, 'five'] },
    ],
    [
      'replaces primitives, also with false and null',
      { a: [1, 'b'], c: true, d: 1 },
      [
        { target: '$.a[*]', update: 0 },
        { target: '$.c', update: false },
        { target: '$.d', update: null },
      ],
      { a: [0, 0], c: false, d: null },
    ],
    [
      'removes several items of one list, each once',
      { a: ['x', 'y', 'x', 'z'] },
      [{ target: "$.a[0, ?@ == 'x']", remove: true, update: 'ignored' }],
      { a: ['y', 'z'] },
    ],
    [
      'removes values inside one another',
      { a: [{ b: [{}, 1] }, 2] },
      [{ target: '$..[0]', remove: true }],
      { a: [2] },
    ],
    [
      'removes keys that JSONPath escapes',
      { 'it\'s "a"': 1, 'a\\b\n': 1, c: 2 },
      [{ target: '$[?@ == 1]', remove: true }],
      { c: 2 },
    ],
    [
      'copies an object, a list and a primitive',
      { from: { o: { x: 1 }, l: [1], p: 'new' }, o: { y: 2 }, l: [0], p: 'old' },
      ['o', 'l', 'p'].map((key) => ({ target: `$.${key}`, copy: `$.from.${key}` })),
      { from: { o: { x: 1 }, l: [1], p: 'new' }, o: { x: 1, y: 2 }, l: [0, 1], p: 'new' },
    ],
    [
      'moves a value with three actions',
      { old: { get: {} } },
      [
        { target: '$', update: { new: {} } },
        { target: '$.new', copy: '$.old' },
        { target: '$.old', remove: true },
      ],
      { new: { get: {} } },
    ],
    [
      'copies a value as it was, where it is a target too',
      { a: [1], b: [2] },
      [{ target: '$.*', copy: '$.a' }],
      { a: [1, 1], b: [2, 1] },
    ],
    [
      'gives each target a value of its own',
      { a: {}, b: {} },
      [
        { target: '$.*', update: { list: [] } },
        { target: '$.a.list', update: 1 },
      ],
      { a: { list: [1] }, b: { list: [] } },
    ],
    [
      'changes only one use of a YAML anchor',
      'a: &shared { x: 1 }\nb: *shared\n',
      [{ target: '$.b.x', update: 2 }],
      { a: { x: 1 }, b: { x: 2 } },
    ],
  ])('%s', async (_, document, actions, expected) => {
    expect(await after(document, ...actions)).toEqual(expected)
  })

  it('reaches no prototype', async () => {
    const { value, warnings } = await overlaid(
      { a: {} },
      `${HEAD}- { target: $.a.__proto__, update: { hit: 1 } }
- { target: $.a.constructor.prototype, update: { hit: 1 } }
- { target: $.a, update: { __proto__: { hit: 1 }, constructor: { prototype: { hit: 1 } } } }`,
    )
    expect(warnings).toHaveLength(2)
    expect([{}.hit, value.a.hit]).toEqual([undefined, undefined])
    expect(Object.keys(value.a)).toEqual(['__proto__', 'constructor'])
  })
})

it.each([
  ['$[?@.a && @.b && @.c].id', [1]],
  ['$[?@.a && @.b && @.c || !@.a && (@.b || @.c) && @.id > 0].id', [1, 3]],
  ["$[?@.tags[0] == 'x && y'].id", [1]],
  ["$[?'z' == @['tags'][-1] && @.tags[0] != $[0].tags[0]].id", [2]],
  ["$[?match(@.name, 'ab|c')].id", [1, 3]],
  ['$[?@.a && @.b, 2].id', [1, 2, 3]],
])('reads %s by RFC 9535', (expression, ids) => {
  const rows = [
    { id: 1, a: 1, b: 1, c: 1, tags: ['x && y', 'z'], name: 'ab' },
    { id: 2, a: 1, b: 1, tags: ['z'], name: 'abc' },
    { id: 3, c: 1, name: 'c' },
  ]
  expect(findValues(rows, expression).sort()).toEqual(ids)
})

it.each(['', '.a', '[0]', '[?@ == 1]', '..a'])(
  'finds the same for $..a%s by either way',
  (rest) => {
    const document = { a: { a: 1 }, b: [{ a: [1, { a: null }] }, 'a'] }
    for (const find of [findPaths, findValues]) {
      const found = (start) =>
        find(document, start + rest)
          .map((each) => JSON.stringify(each))
          .sort()
      expect(found('$..a')).toEqual(found("$..['a']"))
      expect(found('$..a')).not.toEqual([])
    }
  },
)

it('applies overlays in order, and warns of what does nothing with its line', async () => {
  const { value, warnings } = await overlaid(
    { a: 1, c: {} },
    overlayOf({ target: '$.a', update: 2 }),
    `${HEAD}- target: $[?@ == 2]\n  update: 3\n- remove: true\n  target: $.b\n- target: $.a\n- target: $\n  update:\n    c:\n`,
  )
  expect(value).toEqual({ a: 3, c: {} })
  expect(warnings).toEqual([
    expect.stringContaining('fix1.yaml:7 has the target $.b, which matches nothing'),
    expect.stringContaining('fix1.yaml:8 does nothing'),
    expect.stringContaining('fix1.yaml:11 leaves "c" of $ as it is'),
  ])
})

it.each([
  ['', ':1 is not an overlay'],
  ['openapi: 3.1.0', ':1 is not an overlay'],
  ['a: [\nb: 1', ':2:1 is not valid YAML'],
  ['\noverlay: 2.0.0', ':2 has the version "2.0.0"'],
  ['overlay: 1.0.0\nactions: []', ':1 needs "info"'],
  [HEAD, ':3 needs "actions"'],
  [`${HEAD}- text`, ':4 is not an action'],
  [`${HEAD}- remove: true`, ':4 needs a JSONPath in "target"'],
  [`${HEAD}- target: $\n  updat: {}`, /:5 has "updat".*"update"/],
  [`${HEAD}- target: $.o\n  remove: 'yes'`, ':5 has a "remove" that is not'],
  [
    `${HEAD}- remove: true\n  target: $.paths./a`,
    /:5 .* not valid JSONPath: it breaks at character 9/,
  ],
  [`${HEAD}- target: $[?(process.exit(1))]\n  remove: true`, /:4 .* not valid JSONPath/],
  [`${HEAD}- target: $[?eval(@)]\n  remove: true`, 'it has no function eval()'],
  [`${HEAD}- target: $\n  remove: true`, ':4 selects the whole document'],
  [`${HEAD}- target: $.o\n  update: 1`, ':5 gives a single value for $.o, which is an object'],
  [`${HEAD}- target: $.p\n  update: [1]`, ':5 gives a list for $.p, which is a single value'],
  [
    `${HEAD}- target: $\n  update:\n    p: 2\n    l: 1`,
    ':7 gives a single value for "l" of $, which is a list',
  ],
  [`${HEAD}- target: $.*\n  update: {}`, /:4 .* selects an object and a list and a single value/],
  [`${HEAD}- target: $.o\n  copy: $.*`, ':5 copies $.*, which matches 3 values'],
  [`${HEAD}- target: $.o\n  copy: $.o\n  update: {}`, ':5 has "copy" beside "update"'],
  [`${HEAD.replace('1.1', '1.0')}- target: $.o\n  copy: $.o`, ':5 has "copy", which 1.0 lacks'],
  [HEAD + '- { target: $.l, copy: $.l }\n'.repeat(40), /:\d+ takes what overlays add past/],
  [JSON.stringify(overlayOf({ target: '$.o', update: [] }), null, '\t'), ':10 gives a list'],
])('refuses the overlay %#, with its line', async (overlay, message) => {
  await expect(overlaid({ o: {}, l: [1], p: 1 }, overlay)).rejects.toThrow(message)
})

const pets = documentOf({
  '/pets': { get: { operationId: 'old', ...returning(object({ a: string })) } },
})
const renaming = (name) => overlayOf({ target: '$.paths.*.get.operationId', update: name })

describe('patch', () => {
  it('may change the document, or return another later', async () => {
    const changed = await load(pets, {
      patch: ({ paths }) => void (paths['/pets'].get.operationId = 'list'),
    })
    const replaced = await load(pets, {
      patch: async (document) => ({ ...document, paths: { '/b': { get: {} } } }),
    })
    expect([changed, replaced].map(({ operations }) => operations[0].name)).toEqual([
      'List',
      'GetB',
    ])
  })

  it.each([
    [
      (document) => document.no.such,
      /"patch" for .*openapi.yaml threw at .*overlays.test.ts:\d+: Cannot read/,
    ],
    [(document) => (document.info = {}), 'Return the whole document, or nothing'],
    [(document) => void (document.self = document), 'is not JSON'],
  ])('is named when it fails (%#)', async (patch, message) => {
    await expect(load(pets, { patch })).rejects.toThrow(message)
  })
})

it('is cached until an overlay, or what patch does, changes', async () => {
  const dir = scratch({ 'openapi.json': pets, 'fix.json': renaming('first') })
  const overlays = [toInput(join(dir, 'fix.json')).url]
  let suffix = 'A'
  const patch = vi.fn(({ paths }) => void (paths['/pets'].get.operationId += suffix))
  const cache = new Cache(join(dir, 'cache'), expect.unreachable)
  const write = vi.spyOn(cache, 'write')
  const settings = { name: 'default', generators: ['useFetch'] }
  const generator = new Generator(
    { input: toInput(join(dir, 'openapi.json')), load: { overlays, patch }, settings },
    cache,
  )
  const generate = async () => {
    const { exports, model } = await generator.generate()
    expect(exports).toContain(`useFetch${(await model({})).operations[0].name}`)
    return [exports.find((name) => name.startsWith('useFetch')), write.mock.calls.length]
  }

  expect([await generate(), await generate()]).toEqual([
    ['useFetchFirstA', 1],
    ['useFetchFirstA', 1],
  ])
  expect(patch).toHaveBeenCalledTimes(2)
  suffix = 'B'
  expect(await generate()).toEqual(['useFetchFirstB', 2])
  writeTree(dir, { 'fix.json': renaming('second') })
  expect(await generate()).toEqual(['useFetchSecondB', 3])

  writeTree(dir, { 'fix.json': '{' })
  await expect(generator.generate()).rejects.toThrow('fix.json:1')
  expect(generator.requested).toContain(overlays[0])
  expect(generator.lastGood().exports).toContain('useFetchSecondB')
})

it("finds each layer's overlays in that layer, and applies the app's last", () => {
  const layer = (cwd, overlays) => ({ cwd, config: { openapi: { apis: { v2: { overlays } } } } })
  const app = {
    rootDir: '/app',
    alias: { '~~': '/app' },
    _layers: [layer('/app', ['./fix.yaml', '~~/b.yaml']), layer('/base', ['./fix.yaml'])],
  }
  expect(locateOverlays(app, 'v2', ['./fix.yaml', '~~/b.yaml', './fix.yaml'])).toEqual([
    'file:///base/fix.yaml',
    'file:///app/fix.yaml',
    'file:///app/b.yaml',
  ])
})

it('is taken by the commands, more than once', async () => {
  const dir = scratch({
    'api.json': pets,
    'next.json': documentOf({
      '/pets': { get: { operationId: 'old', ...returning(object({ b: string })) } },
    }),
    'name.json': renaming('listPets'),
    'drop.json': overlayOf({ target: '$..properties.*', remove: true }),
  })
  await runOrThrow(
    cli('generate', 'api.json', '-o', 'out', '--overlay', 'name.json', '--overlay=drop.json'),
    dir,
  )
  expect(readTree(join(dir, 'out'))['types.ts']).toMatch(
    /ListPetsResponse = \{\s*\[key: string\]: unknown/,
  )
  expect(
    await runOrThrow(cli('diff', '--overlay', 'drop.json', 'api.json', 'next.json'), dir),
  ).toBe('No changes.\n')
  expect(
    (await run(cli('mock', 'api.json', '--port', '0', '--overlay', 'gone.json'), dir)).output,
  ).toContain('gone.json does not exist')
})
