import { addImports, addServerImports, addTemplate, updateTemplates } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import { join, relative } from 'pathe'
import { digest } from '../generation/cache.ts'
import { applyChanges, planChanges } from '../generation/files.ts'
import { UserError } from '../errors.ts'
import { HELPERS, PACKAGE, RUNTIME } from '../generators/code.ts'
import { generateNitroClient, type NitroApi, nitroExportsOf } from '../generators/nitro-client.ts'
import { aliasOf } from '../generators/settings.ts'
import type { ApiOutput } from './api-output.ts'
import { FILTERS_TEMPLATE } from './filters.ts'
import { addGlobalTypes } from './global-types.ts'
import { filesOfEntry } from './optional-entries.ts'

const EXPORTS_TEMPLATE = 'openapi-exports.txt'
const ON_IMPORT = ['enums', 'zod'] as const

export function addAliases(nuxt: Nuxt, outputs: ApiOutput[], runtimeDir: string): void {
  // Bundlers take the first alias that fits, so `#openapi/v2` has to come before `#openapi`.
  for (const { config } of outputs.toReversed())
    nuxt.options.alias[aliasOf(config.settings.name)] = config.dir
  // Nuxt maps what is below an alias only if its folder exists, and a build has just emptied it.
  nuxt.hook('prepare:types', ({ tsConfig }) => {
    for (const { config } of outputs)
      ((tsConfig.compilerOptions ??= {}).paths ??= {})[`${aliasOf(config.settings.name)}/*`] ??= [
        `${config.dir}/*`,
      ]
  })
  // In a folder of the user's, TypeScript would read these even when nothing imports them.
  nuxt.hook('prepare:types', ({ tsConfig }) => {
    for (const { config } of outputs.filter(({ config }) => config.committed)) {
      const dir = relative(nuxt.options.buildDir, config.dir)
      const ours = ON_IMPORT.filter((entry) => !config.takenEntries.includes(entry))
      ;(tsConfig.exclude ??= []).push(...ours.flatMap(filesOfEntry).map((file) => join(dir, file)))
    }
  })
  // The app may not be able to resolve this package by name, when a layer depends on it.
  nuxt.options.alias[RUNTIME] = runtimeDir
  // Vite would bundle these apart in dev, with a second copy of the runtime.
  for (const adapter of ['colada', 'vue-query'])
    nuxt.options.alias[`${PACKAGE}/${adapter}`] = join(runtimeDir, 'adapters', adapter)
}

export function checkExportClashes(outputs: ApiOutput[]): void {
  const owners = new Map<string, string>()
  for (const { config, exports } of outputs.filter(({ config }) => config.autoImport)) {
    for (const name of exports) {
      if (owners.has(name))
        throw new UserError(
          `The APIs "${owners.get(name)}" and "${config.settings.name}" both export ${name}. Rename one with names, or set autoImport: false.`,
        )
      owners.set(name, config.settings.name)
    }
  }
}

export function addAutoImports(nuxt: Nuxt, outputs: ApiOutput[], runtimeDir: string): void {
  const imported = outputs.filter(({ config }) => config.autoImport)
  if (imported.length)
    addImports(HELPERS.map((name) => ({ name, from: join(runtimeDir, 'app/public') })))
  nuxt.hook('imports:extend', (imports) => {
    for (const { config, exports } of imported) {
      const from = join(config.dir, 'index')
      for (const name of exports) imports.push({ name, from, dtsDisabled: true })
    }
  })
  const modules = imported.map((output) => ({
    path: join(output.config.dir, 'index'),
    // Connectors bring the schemas of their bodies, which are not auto-imported, and Nuxt
    // declares `useApiSession` itself.
    countExports: () =>
      output.config.settings.generators.includes('connectors') || output.config.settings.session
        ? undefined
        : output.exports.length,
  }))
  addGlobalTypes(nuxt, modules, join(runtimeDir, 'app/public'))
  // Nuxt collects auto-imports again whenever a template changes.
  if (nuxt.options.dev)
    addTemplate({
      filename: EXPORTS_TEMPLATE,
      getContents: () => digest(imported.flatMap(({ exports }) => exports).join()),
    })
}

export function refreshTemplates(): Promise<void> {
  const templates = [EXPORTS_TEMPLATE, FILTERS_TEMPLATE]
  return updateTemplates({ filter: ({ filename }) => templates.includes(filename) })
}

/** Auto-imports `useOpenApi` and its kin in Nitro. Returns the function that writes its files. */
export function addNitroClient(nuxt: Nuxt, outputs: ApiOutput[]): () => void {
  const dir = join(nuxt.options.buildDir, 'openapi-nitro')
  const apis = outputs.map(({ config: { settings }, generation }): NitroApi => ({
    name: settings.name,
    hasRoutes: !!settings.routes,
    hasSession: !!settings.session,
    secretRule: generation?.auth?.secretRule,
  }))
  addServerImports(nitroExportsOf(apis).map((name) => ({ name, from: join(dir, 'index') })))
  nuxt.options.alias['#openapi-nitro'] = dir
  return () => void applyChanges(planChanges(dir, 'nitro', generateNitroClient(apis)))
}

/** Has the build mark each call of a composable, so that two with a `transform` are told apart. */
export function markCallSites(nuxt: Nuxt, outputs: ApiOutput[]): void {
  if (nuxt.options._prepare) return
  for (const { config, exports } of outputs) {
    const source = join(config.dir, 'index.js')
    for (const name of exports.filter((name) => /^use(?:Fetch|AsyncData)/.test(name)))
      nuxt.options.optimization.keyedComposables.push({ name, source, argumentLength: 4 })
  }
}
