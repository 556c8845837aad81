import { spawnSync } from 'node:child_process'
import { mkdirSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { run, runOrThrow } from '../../scripts/processes.ts'
import { startApi } from '../support/api.ts'
import { documentOf, integer, list, object, returning, string } from '../support/documents.ts'
import { readTree, scratch, writeTree } from '../support/files.ts'
import { cli, root } from '../support/paths.ts'

const api = await startApi(() => ({ name: 'Rex' }))
const pets = (properties = { name: string }) =>
  documentOf({
    '/pets/{id}': {
      get: {
        operationId: 'getPet',
        parameters: [{ name: 'id', in: 'path' }],
        ...returning(object(properties)),
      },
    },
  })

it('prints its version and help', async () => {
  expect(await runOrThrow(cli('--version'), root)).toMatch(/^\d+\.\d+\.\d+\n$/)
  expect(await runOrThrow(cli('g', '--help'), root)).toContain('--check')
})

it('shows progress on a terminal, and none in a pipe', async () => {
  const dir = scratch({ 'api.json': pets() })
  const onTerminal = { NODE_OPTIONS: '--import=data:text/javascript,process.stderr.isTTY=true' }
  expect(await runOrThrow(cli('diff', 'api.json', 'api.json'), dir, onTerminal)).toContain(
    'Reading api.json...',
  )
  expect(await runOrThrow(cli('diff', 'api.json', 'api.json'), dir)).toBe('No changes.\n')
})

it.each([
  ['generate api.json -o out --chekc', 'generate has no flag --chekc'],
  ['generate api.json', 'needs --output'],
  ['generate missing.yaml -o out', 'missing.yaml does not exist'],
  ['generate api.json -o=api.json', 'api.json is a file'],
  ['generate api.json -o sdk.ts', 'wants a folder'],
  ['diff - -', 'Only one document can come from the pipe'],
  ['diff - api.json', '<stdin> is empty'],
  ['diff api.json broken.yaml', 'broken.yaml:1'],
  ['dif', 'Did you mean "diff"'],
  ['init', 'is not a Nuxt app'],
])('exits with 2 and one line for: %s', async (line, message) => {
  const dir = scratch({ 'api.json': pets(), 'broken.yaml': 'a: b: c' })
  const { code, output } = await run(cli(...line.split(' ')), dir)
  expect([code, output.split('\n')]).toEqual([2, [expect.stringContaining(message), '']])
  expect(Object.keys(readTree(dir))).toHaveLength(2)
})

describe('generate', () => {
  it('writes an SDK that compiles and runs in a plain Node project', async () => {
    const dir = scratch(
      {
        'package.json': { type: 'module' },
        'tsconfig.json': {
          compilerOptions: {
            strict: true,
            module: 'nodenext',
            target: 'es2023',
            outDir: 'built',
            lib: ['esnext'],
            types: ['node'],
            typeRoots: [join(root, 'node_modules/@types')],
          },
        },
        'api.json': pets({ name: string, id: { ...integer, format: 'int64' } }),
        'main.ts': `import { createSdk } from './sdk/index.js'
        const result = await createSdk({ baseURL: '${api.url}' }).getPet({ id: 1 })
        if (result.ok) console.log(result.data.name?.toUpperCase())`,
      },
      tmpdir(),
    )
    mkdirSync(join(dir, 'node_modules'))
    symlinkSync(root, join(dir, 'node_modules/nuxt-openapi-composables'), 'junction')

    const flags = ['--int64=string', '--booleans=numbers', '--deep-arrays=brackets']
    expect(await runOrThrow(cli('generate', 'api.json', '-o', 'sdk', ...flags), dir)).toBe(
      'Wrote the SDK for 1 operation to sdk.\n',
    )
    expect(
      await runOrThrow(
        [process.execPath, join(root, 'node_modules/typescript/bin/tsc'), '--listFiles'],
        dir,
      ),
    ).not.toMatch(/node_modules\/(?:@?vue|@?nuxt|h3)\//)
    expect(await runOrThrow([process.execPath, 'built/main.js'], dir)).toBe('REX\n')
  })

  it('is deterministic, reports stale output, and touches only its own files', async () => {
    const dir = scratch({ 'api.json': pets(), 'sdk/own.ts': 'own', 'taken/types.ts': 'own' })
    const generate = async (...args) => (await run(cli('g', 'api.json', '-o', ...args), dir)).code
    expect([
      await generate('sdk', '--check'),
      await generate('sdk'),
      await generate('sdk', '--check'),
      await generate('taken'),
    ]).toEqual([1, 0, 0, 2])
    const before = readTree(dir)
    expect([before['sdk/own.ts'], before['taken/types.ts'], before['taken/index.ts']]).toEqual([
      'own',
      'own',
      undefined,
    ])

    writeTree(dir, { 'api.json': '{' })
    expect([await generate('sdk'), readTree(dir)]).toEqual([2, { ...before, 'api.json': '{' }])
  })
})

it('diff exits with 1 on a breaking change only', async () => {
  const dir = scratch({ 'a.json': pets(), 'b.json': pets({ name: string, age: integer }) })
  expect(await run(cli('diff', 'a.json', 'b.json'), dir)).toEqual({
    code: 0,
    output:
      'GET /pets/{id}\n  safe      response 200.age was added, and is optional\n\n0 breaking, 1 safe.\n',
  })
  const { code, output } = await run(cli('diff', 'b.json', 'a.json', '--json'), dir)
  expect([code, JSON.parse(output)]).toMatchObject([
    1,
    { breaking: 1, safe: 0, changes: [{ rule: 'response-property-removed' }] },
  ])
})

it('init writes a pagination plugin only where it is needed or asked for, and never overwrites', async () => {
  const parameters = ['page', 'page_size'].map((name) => ({ name, in: 'query', schema: integer }))
  const dir = scratch({
    'nuxt.config.ts': 'export default { srcDir: "web" }',
    'openapi.json': documentOf({
      '/pets': {
        get: { parameters, ...returning(object({ count: integer, results: list(string) })) },
      },
    }),
    'web/plugins/api-callbacks.ts': 'mine',
  })
  expect(await runOrThrow(cli('init'), dir)).toContain('No pagination plugin is needed')
  expect(readTree(join(dir, 'web/plugins'))).toEqual({ 'api-callbacks.ts': 'mine' })

  expect(await runOrThrow(cli('init', '--pagination'), dir)).toBe(
    'Kept your web/plugins/api-callbacks.ts\nWrote web/plugins/api-pagination.ts\n',
  )
  expect(readTree(join(dir, 'web/plugins'))).toEqual({
    'api-callbacks.ts': 'mine',
    'api-pagination.ts': expect.stringMatching(
      /dataKey: 'results', total: 'count'.*perPage: 'page_size'/s,
    ),
  })
})

describe('a piped document', () => {
  function pipe(document, args, cwd) {
    const [command, ...rest] = cli(...args)
    const input = JSON.stringify(document)
    const { status, stdout, stderr } = spawnSync(command, rest, { cwd, input, encoding: 'utf8' })
    return [status, stdout + stderr]
  }

  it('gives generate the same SDK as its file, with references from the current folder', async () => {
    const document = pets({ name: { $ref: 'name.json' } })
    const dir = scratch({ 'api.json': document, 'name.json': string })
    await runOrThrow(cli('generate', 'api.json', '-o', 'sdk'), dir)
    expect(pipe(document, ['generate', '-', '-o', 'sdk', '--check'], dir)).toEqual([
      0,
      'sdk is up to date.\n',
    ])
  })

  it('is either side of diff', () => {
    const dir = scratch({ 'api.json': pets() })
    expect(pipe(pets({}), ['diff', 'api.json', '-'], dir)).toEqual([
      1,
      expect.stringContaining('name was removed'),
    ])
    expect(pipe(pets({}), ['diff', '-', 'api.json'], dir)).toEqual([
      0,
      expect.stringContaining('name was added'),
    ])
  })

  const paged = (...parameters) => ({
    get: {
      parameters: parameters.map(([name, value]) => ({
        name,
        in: 'query',
        schema: { ...integer, default: value },
      })),
      ...returning(object({ count: integer, results: list(string) })),
    },
  })

  it.each([
    ['nothing', { '/a': paged(['page', 1], ['size', 50]) }, 'defaults: { perPage: 50 },\n', []],
    [
      'the first page and the size',
      { '/a': paged(['page']) },
      'perPage: false',
      [/^ +firstPage: 1,/, /^ +defaults: .* the API chooses the size/],
    ],
    [
      'which convention counts',
      {
        '/a': paged(['page', 0], ['size', 5]),
        '/b': paged(['offset']),
        '/c': paged(['page', 0], ['size']),
      },
      'firstPage: 0,\n',
      [/2 of its 3 paged lists/],
    ],
    [
      'everything',
      { '/a': { get: {} } },
      "perPage: 'limit'",
      [/these are the defaults/, /perPage: 20/],
    ],
  ])('has init mark what it guessed: %s', (_, paths, stated, guesses) => {
    const dir = scratch({ 'app.vue': '' })
    expect(pipe(documentOf(paths), ['init', '-', '--pagination'], dir)[0]).toBe(0)
    const plugin = readTree(dir)['plugins/api-pagination.ts']
    expect(plugin).toContain(stated)
    expect(plugin.split('\n').filter((line) => line.includes('// Guessed'))).toEqual(
      guesses.map((guess) => expect.stringMatching(guess)),
    )
  })
})
