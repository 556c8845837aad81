import type { NuxtApp } from '#app'
import { useNuxtApp } from '#imports'
import { isSelected } from '../../core/select.ts'
import { warnAboutUnmatchedGlobs } from '../dev/globs.ts'
import { markChanged } from '../replies/timeline.ts'
import { withMinimatch } from '../with-minimatch.ts'
import { liveReads } from './slots.ts'
import type { View } from './view.ts'

/** The mounted reads that the globs name. */
export async function selectReads(nuxtApp: NuxtApp, globs: readonly string[]): Promise<View[]> {
  if (!globs.length || (import.meta.server && !import.meta.dev)) return []
  const { minimatch } = await withMinimatch((module) => module)
  if (import.meta.dev) await warnAboutUnmatchedGlobs(minimatch, globs)
  if (import.meta.server) return []
  return liveReads(nuxtApp).filter(({ setUp }) =>
    globs.some((glob) => isSelected(minimatch, setUp.operation, glob)),
  )
}

/** For a reload that the user did not ask for, and that must not shorten an infinite list. */
export function reloadInPlace(read: View): Promise<void> {
  const { pager } = read
  if (pager) pager.keepsPages = true
  const loaded = read.reload()
  if (pager) pager.keepsPages = false
  return loaded
}

/** They start in one tick, so that equal reads make one request. */
export async function reloadAll(named: View[], edited: View[] = []): Promise<void> {
  const all = [...new Set([...named, ...edited])]
  await Promise.all(
    all.map((read) => (edited.includes(read) ? reloadInPlace(read) : read.reload())),
  )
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
