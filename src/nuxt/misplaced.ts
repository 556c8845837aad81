import type { Nuxt } from '@nuxt/schema'
import { join, relative } from 'pathe'
import { findScript } from '../generation/files.ts'
import { logger } from './api-output.ts'

const APP_FILES = [
  'composables/useApiHeaders',
  'composables/use-api-headers',
  ...['auth', 'callbacks', 'headers', 'pagination', 'scope'].flatMap((name) => [
    `plugins/api-${name}`,
    `plugins/api-${name}.client`,
    `plugins/api-${name}.server`,
  ]),
]

/**
 * Nuxt 4 reads these files from `app/`, and Nuxt 3 from the root. In the other place they are
 * silently ignored.
 */
export function warnAboutMisplacedFiles({ options }: Nuxt): void {
  const { rootDir, srcDir } = options
  const listed = options.plugins.map((plugin) => (typeof plugin === 'string' ? plugin : plugin.src))
  for (const dir of [rootDir, join(rootDir, 'app')].filter((dir) => dir !== srcDir)) {
    for (const path of APP_FILES) {
      const file = findScript(join(dir, path))
      if (!file || listed.some((plugin) => plugin.includes(path))) continue
      const home = relative(rootDir, join(srcDir, path, '..'))
      logger.warn(`Nuxt does not read ${relative(rootDir, file)}. Move it to ${home}/.`)
    }
  }
}
