import { addPlugin, addTemplate } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import { join, resolve } from 'pathe'
import { joinLines, quote } from '../generators/code.ts'
import { configKey } from '../generators/settings.ts'
import { addAppHeaders } from './app-headers.ts'
import type { ApiConfig } from './api-config.ts'
import { warnAboutMisplacedFiles } from './misplaced.ts'

/** Only declared keys can be set from the environment on a finished build. */
function declareConfigKeys({ options: { runtimeConfig } }: Nuxt, configs: ApiConfig[]): void {
  for (const name of configs.map(({ settings }) => settings.name)) {
    runtimeConfig[configKey(name, 'BaseUrl')] ??= ''
    runtimeConfig[configKey(name, 'Secret')] ??= ''
    runtimeConfig.public[configKey(name, 'BaseUrl')] ??= ''
  }
}

/** Lets dev tell a glob that matches no operation. A build has no use for the whole list. */
function addOperationsTemplate(nuxt: Nuxt, configs: ApiConfig[]): void {
  const files = nuxt.options.dev ? configs.map(({ dir }) => quote(join(dir, 'operations.js'))) : []
  addTemplate({
    filename: 'openapi-operations.mjs',
    getContents: () =>
      joinLines(
        files.map((file, index) => `import * as api${index} from ${file}`),
        `export const modules = [${files.map((_, index) => `api${index}`).join(', ')}]`,
      ),
  })
}

/** Passes the runtime those of Nuxt's settings that it can read through no public API. */
function addSettingsTemplate({ options }: Nuxt): void {
  function getContents(): string {
    const { experimental, pages } = options
    const { useFetch } = experimental.defaults
    // `value` and `errorValue` exist in Nuxt 3 alone.
    const defaults: Record<string, unknown> = experimental.defaults.useAsyncData
    const settings = {
      noData: defaults.value === 'null' ? null : undefined,
      noError: defaults.errorValue === 'null' ? null : undefined,
      pendingWhenIdle: !!experimental.pendingWhenIdle,
      purge: !!experimental.purgeCachedData,
      hasPages: typeof pages === 'object' ? !!pages.enabled : !!pages,
      fetchDefaults: Object.keys(useFetch ?? {}).length ? JSON.stringify(useFetch) : undefined,
      sharesPrerenderData: !!experimental.sharedPrerenderData,
    }
    return joinLines(
      Object.entries(settings).map(([name, value]) => `export const ${name} = ${value}`),
    )
  }
  addTemplate({ filename: 'openapi-settings.mjs', getContents })
}

/** Parts of the runtime that load on demand are not prefetched by pages that do without them. */
function skipPrefetching(nuxt: Nuxt, runtimeDir: string): void {
  nuxt.hook('build:manifest', (manifest) => {
    const isOurs = (id: string): boolean =>
      resolve(nuxt.options.srcDir, id).startsWith(`${runtimeDir}/`)
    for (const chunk of Object.values(manifest))
      chunk.dynamicImports &&= chunk.dynamicImports.filter((id) => !isOurs(id))
  })
}

/**
 * Without `asyncContext`, server rendering loses Nuxt's context at a callback's first `await`. An
 * app may still turn it off.
 */
function enableAsyncContext({ options }: Nuxt): void {
  if (options._layers.some(({ config }) => config.experimental?.asyncContext === false)) return
  options.experimental.asyncContext = true
}

/** Puts the shipped runtime, and what it reads from the app, in place. */
export function addRuntime(nuxt: Nuxt, configs: ApiConfig[], runtimeDir: string): void {
  nuxt.options.build.transpile.push(runtimeDir)
  declareConfigKeys(nuxt, configs)
  addAppHeaders(nuxt)
  addOperationsTemplate(nuxt, configs)
  warnAboutMisplacedFiles(nuxt)
  addSettingsTemplate(nuxt)
  skipPrefetching(nuxt, runtimeDir)
  enableAsyncContext(nuxt)

  // Before Nuxt's own plugin that reads the payload.
  addPlugin({ src: join(runtimeDir, 'app/plugins/payload'), order: -40 })
  addPlugin({
    src: join(runtimeDir, 'app/plugins/start'),
    order: -40,
    mode: nuxt.options.dev ? 'all' : 'client',
  })
}
