import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { pathToFileURL } from 'node:url'
import { addVitePlugin, resolveModule } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import { join } from 'pathe'
import { codeOf, UserError } from '../errors.ts'
import { aliasOf } from '../generators/settings.ts'
import type { ApiConfig } from './api-config.ts'
import { onNitroConfig } from './nitro.ts'

const ZOD_FILE = /\/zod\.js(?:\?.*)?$/

/** The version of Zod that the runtime would import, if any. */
function zodVersion(runtimeDir: string): string | undefined {
  try {
    const manifest = createRequire(`${runtimeDir}/`).resolve('zod/package.json')
    return JSON.parse(readFileSync(manifest, 'utf8')).version
  } catch (error) {
    if (codeOf(error) !== 'MODULE_NOT_FOUND') throw error
  }
}

/** Only an app that imports `#openapi/zod` needs Zod, so it is looked for when that is loaded. */
function checkOnImport(nuxt: Nuxt, configs: ApiConfig[], runtimeDir: string): void {
  function handler(id: string): undefined {
    const config = configs.find(({ dir }) => join(dir, 'zod.js') === id.split('?')[0])
    if (!config || config.takenEntries.includes('zod')) return
    const version = zodVersion(runtimeDir)
    if (Number.parseInt(version ?? '') >= 4) return
    throw new UserError(
      `${aliasOf(config.settings.name)}/zod needs Zod 4${version ? `, not ${version}` : ''}. ` +
        'Install it with `npm install zod@4`.',
    )
  }
  const plugin = { name: 'openapi:zod', load: { filter: { id: ZOD_FILE }, handler } }
  addVitePlugin({ ...plugin, enforce: 'pre' })
  onNitroConfig(nuxt, (config) => {
    config.rollupConfig ??= {}
    config.rollupConfig.plugins = [config.rollupConfig.plugins ?? [], plugin].flat()
  })
}

function requireForConnectors({ options: { vite } }: Nuxt, runtimeDir: string): void {
  try {
    resolveModule('zod/v4/core', { url: pathToFileURL(`${runtimeDir}/`) })
  } catch {
    throw new UserError('The connectors generator needs Zod 4. Install it with `npm install zod`.')
  }
  vite.optimizeDeps ??= {}
  vite.optimizeDeps.include = [...(vite.optimizeDeps.include ?? []), 'zod']
}

/** Zod is an optional peer, so an app that needs it and lacks it is told what to install. */
export function checkZod(nuxt: Nuxt, configs: ApiConfig[], runtimeDir: string): void {
  if (configs.some(({ settings }) => settings.generators.includes('connectors')))
    requireForConnectors(nuxt, runtimeDir)
  checkOnImport(nuxt, configs, runtimeDir)
}
