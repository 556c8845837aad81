import {
  addImports,
  addPlugin,
  addServerHandler,
  addServerPlugin,
  addTemplate,
  extendRouteRules,
} from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import { join } from 'pathe'
import { UserError } from '../errors.ts'
import { joinLines, quote } from '../generators/code.ts'
import { SESSION_OPERATIONS } from '../generators/session/code.ts'
import { aliasOf } from '../generators/settings.ts'
import { SESSION_ROUTE } from '../runtime/core/session.ts'
import { DISK_MOUNT, MOUNT } from '../runtime/server/session/mount-names.ts'
import type { ApiConfig } from './api-config.ts'
import { logger } from './api-output.ts'
import { addNitroFile } from './nitro-files.ts'
import { hasNitro3, type NitroOptions, onNitroInit } from './nitro.ts'

/** A server that serves its own public files is one that runs on a machine with a disk. */
function hasDisk({ dev, serveStatic, preset = '' }: NitroOptions): boolean {
  return !!dev || (serveStatic === true && !/cloudflare|deno.deploy|lambda|amplify/.test(preset))
}

function provideStorage(nuxt: Nuxt, options: NitroOptions): void {
  const { dev, rootDir, _prepare } = nuxt.options
  if (_prepare) return
  if (options.static && !dev)
    throw new UserError('openapi.session needs a server. Use `nuxt build`, not `nuxt generate`.')
  if (options.storage?.[MOUNT]) return
  if (!hasDisk(options))
    throw new UserError(
      `The preset "${options.preset}" has no disk for sessions. Mount a store at "${MOUNT}", as in ` +
        `nitro: { storage: { '${MOUNT}': { driver: 'redis', url } } }.`,
    )
  const base = dev ? join(rootDir, '.data', MOUNT) : `./.data/${MOUNT}`
  ;(options.storage ??= {})[DISK_MOUNT] = { driver: 'fs-lite', base }
}

/** Nitro gives a cached handler no cookies, so such a route never sees who is signed in. */
function warnAboutCachedRoutes({ routeRules = {} }: NitroOptions, { settings }: ApiConfig): void {
  const all = `${settings.routes}/**`
  if (routeRules[all]?.cache === false) return
  const isAbove = (pattern: string): boolean =>
    pattern.endsWith('/**') && all.startsWith(pattern.slice(0, -2))
  const [pattern] =
    Object.entries(routeRules).find(([key, rule]) => rule.cache && isAbove(key)) ?? []
  if (pattern)
    logger.warn(
      `The route rule "${pattern}" caches the API's routes, which makes every call anonymous. ` +
        `Add '${all}': { cache: false } to routeRules.`,
    )
}

function addRoutes(nuxt: Nuxt, { settings: { name } }: ApiConfig): void {
  const handler = addNitroFile(nuxt, `session-${name}`, [
    `export { sessionRoute as default } from '${aliasOf(name)}/server'`,
  ])
  for (const below of ['', '/**'])
    addServerHandler({ route: `${SESSION_ROUTE}/${name}${below}`, handler, lazy: true })
}

/** Adds what the option `session` needs. `configs` are the APIs that have it. */
export function addSessions(nuxt: Nuxt, configs: ApiConfig[], runtimeDir: string): void {
  onNitroInit(nuxt, (options) => provideStorage(nuxt, options))
  for (const config of configs) {
    addRoutes(nuxt, config)
    onNitroInit(nuxt, (options) => warnAboutCachedRoutes(options, config))
  }
  if (!hasNitro3(nuxt)) addServerPlugin(join(runtimeDir, 'server/session/keep-private'))
  // An app's rule for `/**` must not cache who is signed in.
  extendRouteRules(`${SESSION_ROUTE}/**`, { cache: false, isr: false, prerender: false })

  const names = configs.map(({ settings }) => settings.name)
  addTemplate({
    filename: 'openapi-sessions.mjs',
    getContents: () =>
      joinLines(
        configs.map(
          ({ dir, settings }) =>
            `import * as $${settings.name} from ${quote(join(dir, SESSION_OPERATIONS))}`,
        ),
        `export const sessionApis = { ${names.map((name) => `${name}: $${name}`).join(', ')} }`,
      ),
  })
  // After Nuxt has read the payload, and before its router runs route middleware.
  addPlugin({ src: join(runtimeDir, 'app/plugins/session'), order: -25 })
  if (configs.some(({ autoImport }) => autoImport))
    addImports({ name: 'useApiSession', from: join(runtimeDir, 'app/session/use-session') })
}
