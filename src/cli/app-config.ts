import type { NuxtOptions } from '@nuxt/schema'
import { join } from 'pathe'
import { findScript } from '../generation/files.ts'
import { messageOf, UserError } from '../errors.ts'

/** The app's config with its layers, as Nuxt itself sees it. Nothing if the folder has none. */
export async function loadAppConfig(root: string): Promise<NuxtOptions | undefined> {
  const hasConfig = findScript(join(root, 'nuxt.config')) || findScript(join(root, '.config/nuxt'))
  if (!hasConfig) return undefined

  const { loadNuxtConfig } = await import('@nuxt/kit')
  return loadNuxtConfig({ cwd: root }).catch((error: unknown) => {
    const [reason] = messageOf(error).split('\n')
    throw new UserError(
      `The Nuxt config cannot be loaded (${reason}). ` +
        `Install the app's dependencies, or correct the config.`,
    )
  })
}
