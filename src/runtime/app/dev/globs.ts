import type { Operation } from '../../core/operation.ts'
import { describeMissedParent, isSelected, type Selectable } from '../../core/select.ts'
import { suggest } from '../../core/suggest.ts'
import { loadGlobs, mayMatch } from '../glob.ts'
import { warnOnce } from './warnings.ts'

const checked = /* @__PURE__ */ new Set<string>()

/** Each with the name that its composables have, which `names` may have changed. */
async function loadOperations(): Promise<(Selectable & { name: string })[]> {
  const { modules } = await import('#build/openapi-operations.mjs')
  return modules
    .flatMap(Object.entries)
    .filter(([, { id }]) => id)
    .map(([exported, operation]) => ({ ...operation, name: exported.slice(1) }))
}

/** A glob that no operation has is a typing error, and would refetch nothing without a word. */
export async function warnAboutUnmatchedGlobs(globs: readonly string[]): Promise<void> {
  await loadGlobs(globs)
  const operations = await loadOperations()
  for (const glob of globs) {
    if (operations.some((operation) => isSelected(mayMatch, operation, glob))) continue
    const names = operations.flatMap(({ id, path, tags = [] }) => [
      id,
      path,
      ...tags.map((tag) => `tag:${tag}`),
    ])
    const renamed = operations.find(({ name }) => name.toLowerCase() === glob.toLowerCase())
    warnOnce(
      `"${glob}", given to invalidate or refreshApiData, matches no operationId, tag or path.` +
        (renamed ? ` Did you mean "${renamed.id}"?` : suggest(glob, names)),
    )
  }
}

/** Whether a pattern could match a path, given the right values for its placeholders. */
function couldMatch(path: string, pattern: string): boolean {
  const segments = path.split('/')
  const globs = pattern.split('/')
  // Past a `**`, a pattern's segments no longer line up with the path's.
  if (globs.slice(0, -1).includes('**') || pattern.includes('{')) return true
  const loosened = globs.map((glob, index) =>
    segments[index]?.includes('{') && glob !== '**' ? '*' : glob,
  )
  return mayMatch(path, loosened.join('/'))
}

export async function warnAboutUnmatchedPatterns(patterns: readonly string[]): Promise<void> {
  if (patterns.every((pattern) => checked.has(pattern))) return
  await loadGlobs(patterns)
  const paths = (await loadOperations()).flatMap((operation) => {
    const { routes } = (operation as Selectable as Operation).api
    return routes ? [operation.path, routes + operation.path] : [operation.path]
  })
  for (const pattern of patterns.filter((pattern) => !checked.has(pattern))) {
    checked.add(pattern)
    const isMissed = (path: string): boolean =>
      mayMatch(path, pattern.slice(0, -3)) && !patterns.some((other) => mayMatch(path, other))
    const missed = /.\/\*\*$/.test(pattern) && paths.find(isMissed)
    if (missed) warnOnce(`A global rule has the pattern ${describeMissedParent(pattern, missed)}`)
    if (paths.some((path) => couldMatch(path, pattern))) continue
    warnOnce(`A global rule's pattern "${pattern}" matches no path.${suggest(pattern, paths)}`)
  }
}
