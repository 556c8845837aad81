import { registerHooks } from 'node:module'
import { join, relative } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import ts from 'typescript'
import { writeAtomically } from '../src/build/files.ts'
import { generateCode } from '../src/generators/index.ts'
import { generateTypes } from '../src/generators/types/index.ts'
import { loadApi } from '../src/spec/load.ts'
import { Sources, toInput } from '../src/spec/source.ts'

const root = fileURLToPath(new URL('..', import.meta.url))

/** Outside an app, Nuxt's virtual modules only have to exist: importing calls nothing in them. */
const STAND_INS: Record<string, string> = {
  '#imports':
    'const none = undefined; export { none as createError, none as isNuxtError, none as onNuxtReady, none as tryUseNuxtApp, none as useNuxtApp, none as useRequestEvent, none as useRequestFetch, none as useRequestHeaders, none as useRouter }',
  '#build/openapi-headers.mjs': 'export const findApiHeaders = undefined',
  '#build/openapi-settings.mjs': 'export const sharesPrerenderData = false',
  '#build/openapi-checks.mjs': 'export const checksCanFail = false, modes = {}, devtoolsPath = 0',
}

registerHooks({
  resolve: (specifier, context, next) =>
    STAND_INS[specifier]
      ? { url: `data:text/javascript,${STAND_INS[specifier]}`, shortCircuit: true }
      : next(specifier, context),
})

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  skipLibCheck: false,
  noEmit: true,
  types: [],
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  paths: { '#app': [join(root, 'node_modules/nuxt/dist/app')] },
}

const libraries = new Map<string, ts.SourceFile | undefined>()

/** The errors in the given files. Libraries are parsed once for all calls. */
export function compile(files: string[]): string[] {
  const host = ts.createCompilerHost(OPTIONS)
  const read = host.getSourceFile
  host.getSourceFile = (name, ...rest) => {
    if (!name.includes('/node_modules/')) return read(name, ...rest)
    if (!libraries.has(name)) libraries.set(name, read(name, ...rest))
    return libraries.get(name)
  }
  const program = ts.createProgram(files, OPTIONS, host)
  return files
    .map((file) => program.getSourceFile(file))
    .flatMap((file) => [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ])
    .map(
      ({ file, start, messageText }) =>
        `${relative(root, file!.fileName)}:${file!.getLineAndCharacterOfPosition(start!).line + 1} ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
    )
}

interface Checked {
  operations: number
  connectors: number
  warnings: string[]
  milliseconds: number
}

/** Generates a document into `dir`, which must be inside this package, then compiles and imports the result. Throws on any fault. */
export async function checkDocument(file: string, dir: string): Promise<Checked> {
  const start = performance.now()
  const api = await loadApi(new Sources(toInput(file)))
  const { files, exports, warnings } = await generateCode(api, {
    name: 'default',
    generators: ['useFetch', 'useAsyncData', 'connectors'],
  })
  files['types.d.ts'] = await generateTypes(api, 'default')
  const milliseconds = Math.round(performance.now() - start)
  writeAtomically(dir, files)

  const errors = compile(
    Object.keys(files)
      .filter((name) => name.endsWith('.d.ts'))
      .map((name) => join(dir, name)),
  )
  if (errors.length)
    throw new Error(`${errors.length} type errors\n${errors.slice(0, 10).join('\n')}`)

  const [index, sdk] = await Promise.all(
    ['index.js', 'sdk.js'].map((name) => import(pathToFileURL(join(dir, name)).href)),
  )
  const missing = exports.filter((name) => typeof index[name] !== 'function')
  if (missing.length) throw new Error(`not exported: ${missing.join(', ')}`)
  sdk.createSdk()
  return {
    operations: api.operations.length,
    connectors: exports.filter(
      (name) => name.endsWith('Connector') && !/^(?:useFetch|useAsyncData|\$)/.test(name),
    ).length,
    warnings,
    milliseconds,
  }
}
