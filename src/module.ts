import { mkdirSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { defineNuxtModule, getNuxtVersion } from '@nuxt/kit'
import type { NuxtModule } from '@nuxt/schema'
import { join, resolve } from 'pathe'
import { Cache } from './generation/cache.ts'
import { UserError } from './errors.ts'
import { PACKAGE } from './generators/code.ts'
import { ApiOutput, logger } from './nuxt/api-output.ts'
import {
  markCallSites,
  addAliases,
  addAutoImports,
  addNitroClient,
  checkExportClashes,
} from './nuxt/imports.ts'
import { addChecks } from './nuxt/checks.ts'
import { resolveApis } from './nuxt/config.ts'
import { addDevtools } from './nuxt/devtools.ts'
import { addFilterRules } from './nuxt/filters.ts'
import { META } from './nuxt/meta.ts'
import { addMock } from './nuxt/mock.ts'
import { configureNitro } from './nuxt/nitro.ts'
import { removeAbandonedRoutes } from './nuxt/route-owners.ts'
import { addRuntime } from './nuxt/runtime.ts'
import { guardSharedRenders } from './nuxt/shared-renders.ts'
import { sliceImports } from './nuxt/slices.ts'
import { checkVisitorAuth } from './nuxt/visitor-auth.ts'
import { watchDocuments } from './nuxt/watch.ts'
import { checkZod } from './nuxt/zod.ts'
import type { ModuleOptions } from './options.ts'
import { checkNode, checkNuxt } from './requirements.ts'

export type {
  ApiOptions,
  CallDefaults,
  ConnectorsOptions,
  MockOptions,
  ModuleOptions,
  ResourceOptions,
  ServerOptions,
  SessionOptions,
} from './options.ts'
export type { OpenApiDocument } from './document/document-types.ts'
export type { OperationInfo } from './document/model.ts'

const openapi: NuxtModule<ModuleOptions> = defineNuxtModule<ModuleOptions>({
  meta: META,

  async setup(options, nuxt) {
    checkNode()
    checkNuxt(getNuxtVersion(nuxt))
    const { dev, _prepare, rootDir } = nuxt.options
    const configs = resolveApis(nuxt, options, (message) => {
      if (!dev) throw new UserError(message)
      logger.error(message)
    })

    const runtimeDir = resolve(fileURLToPath(new URL('runtime', import.meta.url)))
    addRuntime(nuxt, configs, runtimeDir)
    checkVisitorAuth(nuxt, configs)
    checkZod(nuxt, configs, runtimeDir)

    const cache = new Cache(join(rootDir, 'node_modules/.cache', PACKAGE), logger.warn)
    const outputs = configs.map((config) => new ApiOutput(nuxt, config, cache))
    await Promise.all(outputs.map((output) => output.generate()))
    checkExportClashes(outputs)

    // Nitro scans its folders before the build starts.
    removeAbandonedRoutes(nuxt, configs)
    for (const output of outputs) await output.writeRoutes()
    const updateNitroRoutes = configureNitro(nuxt, outputs, runtimeDir)

    addAliases(nuxt, outputs, runtimeDir)
    const signed = configs.filter(({ settings }) => settings.session)
    if (signed.length) (await import('./nuxt/session.ts')).addSessions(nuxt, signed, runtimeDir)
    guardSharedRenders(nuxt, configs)
    await addMock(nuxt, outputs, runtimeDir)
    await addChecks(nuxt, outputs, runtimeDir)
    await addDevtools(nuxt, outputs, runtimeDir)
    addAutoImports(nuxt, outputs, runtimeDir)
    addFilterRules(outputs)
    markCallSites(nuxt, outputs)
    sliceImports(nuxt, outputs)
    const writeNitroClient = addNitroClient(nuxt, outputs)

    // Nuxt empties its build directory between setting up modules and building.
    const writeCode = async (): Promise<void> => {
      writeNitroClient()
      for (const output of outputs) await output.writeCode()
    }
    // Nitro and the tsconfig look for these before the rest is written.
    writeNitroClient()
    for (const { dir } of configs) mkdirSync(dir, { recursive: true })
    nuxt.hooks.hookOnce('app:resolve', writeCode)
    if (dev && !_prepare)
      nuxt.hooks.hookOnce('build:before', () => watchDocuments(nuxt, outputs, updateNitroRoutes))
  },
})

export default openapi
