import { addServerPlugin } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import { join } from 'pathe'
import { findScript, readText } from '../generation/files.ts'
import { UserError } from '../errors.ts'
import { literal, RUNTIME } from '../generators/code.ts'
import { configKey } from '../generators/settings.ts'
import { refuseBypass } from '../runtime/server/settings.ts'
import type { ApiConfig } from './api-config.ts'
import { addNitroFile } from './nitro-files.ts'

/**
 * The app's `server/auth/credentials.ts`, if it calls or imports `defineServerApiAuth`. Any other
 * file of that name is the app's own, and is not even imported.
 */
export function findAppAuth({ options }: Nuxt): string | undefined {
  const file = findScript(join(options.serverDir, 'auth/credentials'))
  const isOurs = file && /\bdefineServerApiAuth\s*(?:[(},]|as\b)/.test(readText(file) ?? '')
  return isOurs ? file : undefined
}

/** Fails the build, or the start, if calls would miss the routes that add a visitor's credentials. */
export function checkVisitorAuth(nuxt: Nuxt, configs: ApiConfig[]): void {
  const appAuth = findAppAuth(nuxt)
  if (appAuth && !configs.some(({ server }) => server))
    throw new UserError(
      'defineServerApiAuth in server/auth/credentials needs the server routes. ' +
        'Add "nuxtServer" to openapi.generators.',
    )
  const keys = configs
    .filter(({ server, settings }) => server && (settings.session ?? appAuth))
    .map(({ settings }) => configKey(settings.name, 'BaseUrl'))
  if (!keys.length) return
  refuseBypass(nuxt.options.runtimeConfig.public, keys, UserError)

  // The environment may set it on a finished build.
  addServerPlugin(
    addNitroFile(nuxt, 'check-bypass', [
      "import { host } from '#openapi-host'",
      `import { refuseBypass } from '${RUNTIME}/server/settings'`,
      `export default () => refuseBypass(host.runtimeConfig().public, ${literal(keys)})`,
    ]),
  )
}
