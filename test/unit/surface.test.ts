import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript'
import { expect, it } from 'vitest'
import { runOrThrow } from '../../scripts/processes.ts'
import { generateCode } from '../../src/generators/index.ts'
import { layOutRoutes } from '../../src/generators/server/layout.ts'
import { generateScaffolds } from '../../src/generators/server/scaffolds.ts'
import { GENERATORS } from '../../src/options.ts'
import { loadFrom } from '../support/documents.ts'
import { cli, root } from '../support/paths.ts'

// Users depend on every line of these snapshots. A new line is a feature, and a changed or missing one is a break.
const matches = (name, lines) =>
  expect(`${lines.join('\n')}\n`).toMatchFileSnapshot(`surface/${name}.txt`)

it("keeps the package's entry points", async () => {
  const { exports, bin } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
  await matches('package', [...Object.keys(exports), ...Object.keys(bin)])
})

it('keeps the commands and flags', async () => {
  const help = await Promise.all(
    ['init', 'generate', 'diff', 'mock'].map((command) => runOrThrow(cli(command, '--help'), root)),
  )
  await matches(
    'commands',
    help.map((text) =>
      text
        .match(/(?<=USAGE ).*|^\s*(?:-\w, )?--[\w-]+/gm)
        .map((part) => part.trim())
        .join(' '),
    ),
  )
})

it('keeps the fields of options, results and plugin hooks', async () => {
  const files = [
    'options',
    'runtime/app/public',
    'runtime/core/request',
    'runtime/connectors/types',
    'diff/change',
    ...['callbacks', 'composables', 'options', 'pagination', 'params'].map(
      (name) => `runtime/app/types/${name}`,
    ),
    ...['errors', 'pagination', 'sdk'].map((name) => `runtime/core/types/${name}`),
  ]
  const lines = files.flatMap((file) => {
    const source = ts.createSourceFile(
      '',
      readFileSync(join(root, 'src', `${file}.ts`), 'utf8'),
      ts.ScriptTarget.Latest,
      true,
    )
    const printer = ts.createPrinter({ removeComments: true })
    const print = (node) =>
      printer.printNode(ts.EmitHint.Unspecified, node, source).replace(/\s+/g, ' ')
    return source.statements.flatMap((statement) => {
      if (ts.isExportDeclaration(statement))
        return statement.exportClause?.elements.map(print) ?? []
      const isPublic =
        ts.isInterfaceDeclaration(statement) &&
        !/^(?:AnyOptions|BuiltRequest)$/.test(statement.name.text)
      return isPublic
        ? statement.members.map((member) => `${statement.name.text}.${print(member)}`)
        : []
    })
  })
  await matches('types', lines.sort())
})

it.each(['default', 'v2'])(
  'keeps the names and routes that the API "%s" generates',
  async (name) => {
    const api = await loadFrom(join(root, 'test/fixtures/app/openapi.yaml'))
    const { files, routes } = await generateCode(api, {
      name,
      generators: GENERATORS,
      routes: '/api',
    })
    const declarations = {
      ...files,
      ...Object.fromEntries(
        [...generateScaffolds(name, routes)].map(([path, text]) => [`${path}.d.ts`, text]),
      ),
    }
    const exported = Object.entries(declarations)
      .filter(([path]) => path.endsWith('.d.ts'))
      .flatMap(([path, text]) =>
        [...text.matchAll(/^export (?:declare |async )?\w+ ([\w$]+)/gm)].map(
          ([, symbol]) => `${path.replace('.d.ts', '')} ${symbol}`,
        ),
      )
    await matches(
      `generated-${name}`,
      [...exported, ...layOutRoutes(routes, []).map(({ file }) => `route ${file}`)].sort(),
    )
  },
)
