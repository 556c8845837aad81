import type { NuxtApp } from '#app'
import { useNuxtApp } from '#imports'
import { isSelected } from '../../core/select.ts'
import { toList } from '../../core/values.ts'
import { mountedReadsOf } from './mounted.ts'

/** Refetches the mounted reads that the selectors name. */
export async function reload(
  nuxtApp: NuxtApp,
  selectors: string | readonly string[],
): Promise<void> {
  const globs = toList(selectors)
  if (import.meta.server || !globs.length) return
  const { minimatch } = await import('../glob.ts')
  const matching = [...mountedReadsOf(nuxtApp)].filter(({ operation }) =>
    globs.some((glob) => isSelected(minimatch, operation, glob)),
  )
  // Started in one tick, so that equal reads make one request.
  await Promise.all(matching.map((read) => read.reload()))
}

/**
 * Refetches the mounted reads that match an operationId, tag or path glob.
 *
 * @example refreshApiData('findPets*', 'tag:store', '/user/**')
 */
export function refreshApiData(...selectors: (string | readonly string[])[]): Promise<void> {
  return reload(useNuxtApp(), selectors.length ? selectors.flat() : '**')
}
