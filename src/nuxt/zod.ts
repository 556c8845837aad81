import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { addVitePlugin } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import { join } from 'pathe'
import { codeOf, UserError } from '../errors.ts'
import { aliasOf } from '../generators/settings.ts'
import type { ApiConfig } from './api-config.ts'

const ZOD_FILE = /\/zod\.js(?:\?.*)?$/

/** Nitro's hooks are typed by the server builder, which differs between Nuxt versions. */
interface NitroHooks {
  hook: (
    name: 'nitro:config',
    run: (config: { rollupConfig?: { plugins?: unknown } }) => void,
  ) => void
}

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
export function checkZodOnImport(nuxt: Nuxt, configs: ApiConfig[], runtimeDir: string): void {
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
  ;(nuxt as unknown as NitroHooks).hook('nitro:config', (config) => {
    config.rollupConfig ??= {}
    config.rollupConfig.plugins = [config.rollupConfig.plugins ?? [], plugin].flat()
  })
}
