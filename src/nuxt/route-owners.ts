import { readdirSync, rmdirSync } from 'node:fs'
import type { Nuxt } from '@nuxt/schema'
import { basename, join } from 'pathe'
import { applyChanges, listScripts, ownerOf, planChanges, readText } from '../generation/files.ts'
import { MANIFEST } from '../generators/server/routes.ts'
import type { ApiConfig } from './api-config.ts'

export const ownerFor = ({ settings }: ApiConfig): string => `routes of ${settings.name}`

/**
 * Removes the route files of an API that is gone, has moved them, or no longer has the generator.
 */
export function removeAbandonedRoutes(nuxt: Nuxt, configs: ApiConfig[]): void {
  for (const root of ['api', 'routes'].map((name) => join(nuxt.options.serverDir, name))) {
    const manifests = listScripts(root, true).filter((file) => basename(file) === MANIFEST)
    for (const manifest of manifests) {
      const dir = join(root, manifest, '..')
      const owner = ownerOf(readText(join(root, manifest)))
      const isInUse = configs.some((each) => each.server?.dir === dir && ownerFor(each) === owner)
      if (!owner || isInUse) continue
      applyChanges(planChanges(dir, owner, {}, { recursive: true }))
      if (dir !== root && !readdirSync(dir).length) rmdirSync(dir)
    }
  }
}
