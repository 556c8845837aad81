import { type GlobMatcher, isSelected } from '../../core/select.ts'
import { suggest } from '../../core/suggest.ts'
import { warnOnce } from './warnings.ts'

/** A glob that no operation has is a typing error, and would refetch nothing without a word. */
export async function warnAboutUnmatchedGlobs(
  minimatch: GlobMatcher,
  globs: readonly string[],
): Promise<void> {
  const { operations } = await import('#build/openapi-operations.mjs')
  for (const glob of globs) {
    if (operations.some((operation) => isSelected(minimatch, operation, glob))) continue
    const names = operations.flatMap(({ id, path, tags = [] }) => [
      id,
      path,
      ...tags.map((tag) => `tag:${tag}`),
    ])
    warnOnce(
      `"${glob}", given to invalidate or refreshApiData, matches no operationId, tag or path.` +
        suggest(glob, names),
    )
  }
}
