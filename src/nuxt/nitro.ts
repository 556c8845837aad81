import { getNuxtVersion } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import { join, relative } from 'pathe'
import type { SharingRules } from '../runtime/server/hosts/host.ts'
import type { ApiOutput } from './api-output.ts'
import { mockDirOf } from './mock-options.ts'
import { nitroFilesDirOf } from './nitro-files.ts'
import type { Handler } from './server-routes.ts'

export interface NitroOptions {
  dev?: boolean
  static?: boolean
  preset?: string
  serveStatic?: boolean | string
  storage?: Record<string, object>
  routeRules?: Record<string, SharingRules>
  externals?: { inline?: unknown[] }
  noExternals?: boolean | unknown[]
  ignore?: string[]
  rollupConfig?: { plugins?: unknown }
  handlers: Handler[]
  typescript?: { tsConfig?: { exclude?: string[] } }
}

/** Nitro's hooks are typed by the server builder, which differs between Nuxt versions. */
interface NitroHooks {
  hook: ((name: 'nitro:config', run: (config: NitroOptions) => void) => void) &
    ((name: 'nitro:init', run: (nitro: { options: NitroOptions }) => void) => void)
}

export function hasNitro3(nuxt: Nuxt): boolean {
  return Number.parseInt(getNuxtVersion(nuxt)) >= 5
}

export function onNitroConfig(nuxt: Nuxt, run: (config: NitroOptions) => void): void {
  ;(nuxt as unknown as NitroHooks).hook('nitro:config', run)
}

/** Runs once the preset has been applied. */
export function onNitroInit(nuxt: Nuxt, run: (options: NitroOptions) => void): void {
  ;(nuxt as unknown as NitroHooks).hook('nitro:init', ({ options }) => run(options))
}

/** Prepares Nitro for generated code. Returns the function that updates its extra routes. */
export function configureNitro(nuxt: Nuxt, outputs: ApiOutput[], runtimeDir: string): () => void {
  const isNitro3 = hasNitro3(nuxt)
  nuxt.options.alias['#openapi-host'] = join(runtimeDir, `server/hosts/nitro${isNitro3 ? 3 : 2}.js`)
  onNitroConfig(nuxt, (config) => {
    // Generated files import through aliases, so Node could not load them itself.
    const generated = [
      ...outputs.map((output) => output.config.dir),
      join(nuxt.options.buildDir, 'openapi-nitro'),
      nitroFilesDirOf(nuxt),
      mockDirOf(nuxt),
    ]
    if (!isNitro3)
      (config.externals ??= {}).inline = [...(config.externals.inline ?? []), ...generated]
    else if (config.noExternals !== true)
      config.noExternals = [...(config.noExternals || []), ...generated]
    if (outputs.some((output) => output.config.server))
      config.ignore = [...(config.ignore ?? []), '**/_routes.ts']
    // Nuxt includes a module's whole server folder, where the declarations are enough.
    const tsConfig = ((config.typescript ??= {}).tsConfig ??= {})
    const scripts = relative(nuxt.options.buildDir, join(runtimeDir, 'server/**/*.js'))
    tsConfig.exclude = [...(tsConfig.exclude ?? []), scripts]
  })

  let options: NitroOptions | undefined
  let added = new Set<Handler>()
  const update = (): void => {
    // Nitro 3's router backtracks, so it needs no extra routes.
    if (!options || isNitro3) return
    const others = options.handlers.filter((handler) => !added.has(handler))
    added = new Set(
      outputs.flatMap(({ handlers }) => handlers).map((handler) => ({ ...handler, lazy: true })),
    )
    // First, so that a route of the app's own replaces one of these.
    options.handlers = [...added, ...others]
  }
  onNitroInit(nuxt, (resolved) => {
    options = resolved
    update()
  })
  return update
}
