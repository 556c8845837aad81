import { addPlugin, addTemplate, resolveModule } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import { pathToFileURL } from 'node:url'
import { join } from 'pathe'
import { findScript } from '../build/files.ts'
import { UserError } from '../errors.ts'
import { quote } from '../generators/code.ts'
import { configKey } from '../generators/settings.ts'
import type { ApiConfig } from './config.ts'

/** Only declared keys can be set from the environment on a finished build. */
function declareConfigKeys({ options: { runtimeConfig } }: Nuxt, configs: ApiConfig[]): void {
  for (const {
    settings: { name },
  } of configs) {
    runtimeConfig[configKey(name, 'BaseUrl')] ??= ''
    runtimeConfig[configKey(name, 'Secret')] ??= ''
    runtimeConfig.public[configKey(name, 'BaseUrl')] ??= ''
  }
}

function addHeadersTemplate(nuxt: Nuxt): void {
  addTemplate({
    filename: 'openapi-headers.mjs',
    getContents() {
      const file = nuxt.options._layers
        .map(({ config }) => findScript(join(config.srcDir, 'composables/useApiHeaders')))
        .find(Boolean)
      return file
        ? `export * as headersModule from ${quote(file)}\n`
        : 'export const headersModule = {}\n'
    },
  })
}

/** Without it, server rendering loses Nuxt's context at a callback's first `await`. An app's own choice stands. */
function enableAsyncContext({ options }: Nuxt): void {
  if (options._layers.some(({ config }) => config.experimental?.asyncContext === false)) return
  options.experimental.asyncContext = true
}

function checkZod(nuxt: Nuxt, runtimeDir: string): void {
  try {
    resolveModule('zod/v4/core', { url: pathToFileURL(`${runtimeDir}/`) })
  } catch {
    throw new UserError('The connectors generator needs Zod 4. Install it with `npm install zod`.')
  }
  ;(nuxt.options.vite.optimizeDeps ??= {}).include = [
    ...(nuxt.options.vite.optimizeDeps.include ?? []),
    'zod',
  ]
}

/** Puts the shipped runtime, and what it reads from the app, in place. */
export function addRuntime(nuxt: Nuxt, configs: ApiConfig[], runtimeDir: string): void {
  nuxt.options.build.transpile.push(runtimeDir)
  declareConfigKeys(nuxt, configs)
  addHeadersTemplate(nuxt)
  enableAsyncContext(nuxt)
  if (configs.some(({ settings }) => settings.generators.includes('connectors')))
    checkZod(nuxt, runtimeDir)
  // Before Nuxt's own plugin that reads the payload.
  if (configs.some(({ settings }) => settings.generators.includes('useAsyncData')))
    addPlugin({ src: join(runtimeDir, 'app/plugins/payload'), order: -40 })
}
