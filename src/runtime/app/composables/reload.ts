import type { NuxtApp } from '#app'
import { useNuxtApp } from '#imports'
import { isSelected } from '../../core/select.ts'
import { warnAboutUnmatchedGlobs } from '../dev/globs.ts'
import { markChanged } from '../replies/timeline.ts'
import { liveReads } from './slots.ts'
import type { View } from './view.ts'

/** The mounted reads that the globs name. */
export async function selectReads(nuxtApp: NuxtApp, globs: readonly string[]): Promise<View[]> {
  if (!globs.length || (import.meta.server && !import.meta.dev)) return []
  const { minimatch } = await import('../glob.ts')
  if (import.meta.dev) await warnAboutUnmatchedGlobs(minimatch, globs)
  if (import.meta.server) return []
  return liveReads(nuxtApp).filter(({ setUp }) =>
    globs.some((glob) => isSelected(minimatch, setUp.operation, glob)),
  )
}

/** They start in one tick, so that equal reads make one request. */
export async function reloadAll(reads: View[]): Promise<void> {
  await Promise.all([...new Set(reads)].map((read) => read.reload()))
}

/**
 * Refetches the mounted reads that match an operationId, tag or path glob, and makes the cached
 * replies of the others stale.
 *
 * @example refreshApiData('findPets*', 'tag:store', '/user/**')
 */
export function refreshApiData(...selectors: (string | readonly string[])[]): Promise<void> {
  const nuxtApp = useNuxtApp()
  const globs = selectors.length ? selectors.flat() : ['**']
  markChanged(nuxtApp, globs)
  return selectReads(nuxtApp, globs).then(reloadAll)
}
