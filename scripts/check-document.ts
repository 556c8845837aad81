import { registerHooks } from 'node:module'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { writeAtomically } from '../src/generation/files.ts'
import { generateCode } from '../src/generators/index.ts'
import { loadApi } from '../src/document/load.ts'
import { Sources, toInput } from '../src/document/source.ts'
import { createProgram } from './compile.ts'

export { compile } from './compile.ts'

/** Outside an app, Nuxt's virtual modules only have to exist: importing calls nothing in them. */
const STAND_INS: Record<string, string> = {
  '#imports':
    'const none = undefined; export { none as clearNuxtData, none as useAsyncData, none as isNuxtError, none as onNuxtReady, none as tryUseNuxtApp, none as useRequestEvent, none as useRequestFetch, none as useRequestHeaders, none as useRoute, none as useRouter }; export const useNuxtApp = () => ({ hook() {} }), createError = (fields) => Object.assign(new Error(), fields)',
  '#build/openapi-headers.mjs': 'export const findApiHeaders = undefined',
  '#build/openapi-settings.mjs':
    'const none = undefined; export { none as fetchDefaults, none as hasPages, none as noData, none as noError, none as pendingWhenIdle, none as purge, none as sharesPrerenderData }',
  '#build/openapi-filters.mjs': 'export const filterRules = {}',
  '#build/openapi-checks.mjs': 'export const checksCanFail = false, modes = {}, devtoolsPath = 0',
  '#openapi-mock/app': 'export const mockUrlOf = undefined',
}

registerHooks({
  resolve: (specifier, context, next) =>
    STAND_INS[specifier]
      ? { url: `data:text/javascript,${STAND_INS[specifier]}`, shortCircuit: true }
      : next(specifier, context),
})

export interface Summary {
  operations: number
  connectors: number
  warnings: string[]
  milliseconds: number
}

export interface Output {
  dir: string
  declarations: string[]
  scripts: string[]
  exports: string[]
  summary: Summary
}

const isConnector = (name: string): boolean =>
  name.endsWith('Connector') && !/^(?:useFetch|useAsyncData|\$)/.test(name)

/** Generates a document into `dir`, which must be inside this package. */
export async function generateInto(dir: string, sources: Sources): Promise<Output> {
  const start = performance.now()
  const api = await loadApi(sources)
  const { files, exports, warnings } = await generateCode(api, {
    name: 'default',
    generators: ['useFetch', 'useAsyncData', 'connectors'],
  })
  const milliseconds = Math.round(performance.now() - start)
  writeAtomically(dir, files)

  const paths = Object.keys(files).map((name) => join(dir, name))
  const connectors = exports.filter(isConnector).length
  return {
    dir,
    declarations: paths.filter((path) => path.endsWith('.d.ts')),
    scripts: paths.filter((path) => path.endsWith('.js')),
    exports,
    summary: { operations: api.operations.length, connectors, warnings, milliseconds },
  }
}

/** Throws unless the declarations have no type error and every script can be imported. */
export async function verify(
  { dir, declarations, scripts, exports }: Output,
  errorsIn = createProgram(declarations),
): Promise<void> {
  const errors = declarations.flatMap(errorsIn)
  if (errors.length)
    throw new Error(`${errors.length} type errors\n${errors.slice(0, 10).join('\n')}`)

  const load = (path: string) => import(pathToFileURL(path).href)
  for (const script of scripts) await load(script)
  const index = await load(join(dir, 'index.js'))
  const missing = exports.filter((name) => typeof index[name] !== 'function')
  if (missing.length) throw new Error(`not exported: ${missing.join(', ')}`)
  const sdk = await load(join(dir, 'sdk.js'))
  sdk.createSdk()
}

/** Generates a document into `dir`, then compiles and imports the result. Throws on any fault. */
export async function checkDocument(file: string, dir: string): Promise<Summary> {
  const output = await generateInto(dir, new Sources(toInput(file)))
  await verify(output)
  return output.summary
}
