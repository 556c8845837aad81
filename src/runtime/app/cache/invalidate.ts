import { useNuxtApp } from '#imports'
import type { Operation } from '../../core/operation.ts'
import { isSelected } from '../../core/select.ts'
import { toList } from '../../core/values.ts'
import { warnAboutUnmatchedGlobs } from '../dev/globs.ts'
import { loadGlobs, mayMatch } from '../glob.ts'
import type { Call } from '../request/call.ts'
import { type Cache, cacheOf, type Reader } from './cache.ts'

function isNamed(operation: Operation, globs: readonly string[]): boolean {
  return globs.some((glob) => isSelected(mayMatch, operation, glob))
}

export function outdateNamed({ store, changedApis }: Cache, globs: readonly string[]): void {
  if (!globs.length) return
  changedApis.add('*')
  store.outdate(({ operation }) => isNamed(operation, globs))
}

/** A write with a 5xx or no answer may have been applied, so only a 4xx leaves the cache fresh. */
export function endWrite({ nuxtApp, operation, options }: Call, status = 0): void {
  const cache = cacheOf(nuxtApp)
  cache.hasWritten = true
  cache.store.stopSharing()
  if (status >= 400 && status < 500) return
  if (options.invalidate) return outdateNamed(cache, toList(options.invalidate))
  cache.changedApis.add(operation.api.name)
  cache.store.outdate((entry) => entry.operation.api.name === operation.api.name)
}

/** Refetches the mounted reads that the globs name, and those that an optimistic edit touched. */
export async function refetch(
  cache: Cache,
  globs: readonly string[],
  edited: Reader[] = [],
): Promise<void> {
  if (import.meta.dev && globs.length) await warnAboutUnmatchedGlobs(globs)
  if (import.meta.server) return
  await loadGlobs(globs)
  const inPlace = new Set(edited)
  const due = [...cache.readers].filter(
    (reader) => inPlace.has(reader) || isNamed(reader.operation, globs),
  )
  // They start in one tick, so that equal reads make one request.
  await Promise.all(due.map((reader) => reader.refetch(inPlace.has(reader))))
}

/**
 * Refetches the mounted reads that match an operationId, tag or path glob, and makes the cached
 * replies of the others stale.
 *
 * @example refreshApiData('findPets*', 'tag:store', '/user/**')
 */
export function refreshApiData(...selectors: (string | readonly string[])[]): Promise<void> {
  const cache = cacheOf(useNuxtApp())
  const globs = selectors.length ? selectors.flat() : ['**']
  outdateNamed(cache, globs)
  return refetch(cache, globs)
}
