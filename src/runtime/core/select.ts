export interface Selectable {
  id: string
  path: string
  tags?: string[]
}

export type GlobMatcher = (text: string, glob: string, options: { dot: boolean }) => boolean

/**
 * Whether `findPets*` (operationId), `tag:pet` or `/pet/**` (path) names an operation.
 * minimatch is passed in, since the browser loads it on demand.
 */
export function isSelected(
  minimatch: GlobMatcher,
  operation: Selectable,
  selector: string,
): boolean {
  const matches = (text: string, glob = selector): boolean => minimatch(text, glob, { dot: true })
  if (selector.startsWith('tag:'))
    return !!operation.tags?.some((tag) => matches(tag, selector.slice(4)))
  return matches(selector.startsWith('/') ? operation.path : operation.id)
}

/** The end of a warning about a glob for all below a path, which leaves out that path. */
export function describeMissedParent(glob: string, path: string): string {
  return `"${glob}", which does not match ${path} itself. To take both, write "${glob.slice(0, -3)}{,/**}".`
}
