import { mkdir, readFile, rm } from 'node:fs/promises'
import { createRequire, registerHooks } from 'node:module'
import { tmpdir } from 'node:os'
import { pathToFileURL } from 'node:url'
import { join } from 'pathe'
import type { Values } from '../../runtime/core/operation.ts'
import { removeLeftovers, temporaryPath } from '../../temporary.ts'

type HeyApi = typeof import('@hey-api/openapi-ts')

/** hey-api holds several copies of all that it is given, so its memory follows this number. */
const SCHEMAS_IN_BATCH = 40

let loading: Promise<HeyApi> | undefined

/**
 * Package managers may place hey-api beside the app's TypeScript 7, which has no compiler API,
 * so its import of `typescript` is pointed at our copy.
 */
async function importWithOurTypeScript(): Promise<HeyApi> {
  const url = pathToFileURL(createRequire(import.meta.url).resolve('typescript')).href
  const hooks = registerHooks({
    resolve: (specifier, context, next) =>
      specifier === 'typescript'
        ? { url, format: 'commonjs', shortCircuit: true }
        : next(specifier, context),
  })
  return import('@hey-api/openapi-ts').finally(() => hooks.deregister())
}

export function loadHeyApi(): Promise<HeyApi> {
  loading ??= importWithOurTypeScript()
  return loading
}

/** Splits a file of `export type Name = ...;` into each name's type. */
function splitDeclarations(source: string): Map<string, string> {
  const [, ...declarations] = source.replaceAll('\r\n', '\n').split(/^export type /m)
  return new Map(
    declarations.map((text) => {
      const name = text.slice(0, text.indexOf(' '))
      const type = text.slice(text.indexOf('=') + 1, text.lastIndexOf(';'))
      return [name, type.trim()]
    }),
  )
}

async function printBatch(schemas: Record<string, Values>): Promise<Map<string, string>> {
  const { createClient } = await loadHeyApi()
  const folder = temporaryPath(tmpdir())
  // hey-api removes its output folder and makes it again, which would open it to other users.
  const output = join(folder, 'output')
  await mkdir(folder, { mode: 0o700 })
  try {
    await createClient({
      // There is no such file. Without a name, hey-api runs the app's own `openapi-ts.config.ts`.
      configFile: join(folder, 'config.json'),
      input: {
        openapi: '3.1.0',
        info: { title: 'Schemas', version: '1' },
        paths: {},
        components: { schemas },
      },
      output: { path: output, entryFile: false, tsConfigPath: null },
      // The model has split requests from responses already, and this transform takes most of
      // hey-api's time.
      parser: { transforms: { readWrite: false } },
      plugins: [{ name: '@hey-api/typescript', case: 'preserve' }],
      logs: { level: 'silent', file: false },
      interactive: false,
    })
    return splitDeclarations(await readFile(join(output, 'types.gen.ts'), 'utf8'))
  } finally {
    await rm(folder, { recursive: true })
  }
}

/** The TypeScript type of each schema, by the schema's name. They must not refer to each other. */
export async function printSchemas(schemas: Record<string, Values>): Promise<Map<string, string>> {
  removeLeftovers(tmpdir())
  const entries = Object.entries(schemas)
  const types = new Map<string, string>()
  for (let start = 0; start < entries.length; start += SCHEMAS_IN_BATCH) {
    const batch = Object.fromEntries(entries.slice(start, start + SCHEMAS_IN_BATCH))
    // The trip through JSON drops `undefined` keywords, which hey-api would take as present.
    for (const [name, type] of await printBatch(JSON.parse(JSON.stringify(batch))))
      types.set(name, type)
  }
  return types
}
