import { mkdtemp, readFile, rm } from 'node:fs/promises'
import { createRequire, registerHooks } from 'node:module'
import { tmpdir } from 'node:os'
import { pathToFileURL } from 'node:url'
import { join } from 'pathe'
import type { Values } from '../../runtime/core/operation.ts'

type HeyApi = typeof import('@hey-api/openapi-ts')

let loading: Promise<HeyApi> | undefined

/**
 * Package managers may place hey-api beside the app's TypeScript 7, which has no compiler API,
 * so its import of `typescript` is pointed at our copy.
 */
export function loadHeyApi(): Promise<HeyApi> {
  return (loading ??= (async () => {
    const url = pathToFileURL(createRequire(import.meta.url).resolve('typescript')).href
    const hooks = registerHooks({
      resolve: (specifier, context, next) =>
        specifier === 'typescript'
          ? { url, format: 'commonjs', shortCircuit: true }
          : next(specifier, context),
    })
    return import('@hey-api/openapi-ts').finally(() => hooks.deregister())
  })())
}

/** The TypeScript type of each schema, by the schema's name. */
export async function printSchemas(schemas: Record<string, Values>): Promise<Map<string, string>> {
  if (!Object.keys(schemas).length) return new Map()
  const { createClient } = await loadHeyApi()
  const folder = await mkdtemp(join(tmpdir(), 'nuxt-openapi-'))
  try {
    await createClient({
      input: {
        openapi: '3.1.0',
        info: { title: 'Schemas', version: '1' },
        paths: {},
        components: { schemas },
      },
      output: { path: folder, entryFile: false, tsConfigPath: null },
      // The model has split requests from responses already, and this transform takes most of hey-api's time.
      parser: { transforms: { readWrite: false } },
      plugins: [{ name: '@hey-api/typescript', case: 'preserve' }],
      logs: { level: 'silent', file: false },
      interactive: false,
    })
    const source = await readFile(join(folder, 'types.gen.ts'), 'utf8')
    const declarations = source
      .replaceAll('\r\n', '\n')
      .split(/^export type /m)
      .slice(1)
    return new Map(
      declarations.map((text) => [
        text.slice(0, text.indexOf(' ')),
        text.slice(text.indexOf('=') + 1, text.lastIndexOf(';')).trim(),
      ]),
    )
  } finally {
    await rm(folder, { recursive: true })
  }
}
