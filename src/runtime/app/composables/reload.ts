import { type NuxtApp, useNuxtApp } from '#app'
import { isSelected } from '../../core/select.ts'
import { toList } from '../../core/values.ts'
import { callersOf } from './callers.ts'

export async function invalidate(
  nuxtApp: NuxtApp,
  selectors: string | readonly string[],
): Promise<void> {
  if (import.meta.server) return
  const { minimatch } = await import('../glob.ts')
  const matching = [...callersOf(nuxtApp)].filter(
    ({ operation, repeatable }) =>
      repeatable &&
      toList(selectors).some((selector) => isSelected(minimatch, operation, selector)),
  )
  // Started in one tick, so that callers of one key make one request.
  await Promise.all(matching.map((caller) => caller.reload()))
}

/**
 * Refetches the mounted reads that match an operationId, tag or path glob.
 *
 * @example refreshApiData('findPets*', 'tag:store', '/user/**')
 */
export function refreshApiData(...selectors: (string | readonly string[])[]): Promise<void> {
  return invalidate(useNuxtApp(), selectors.length ? selectors.flat() : '**')
}
