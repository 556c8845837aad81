import { suggest, UserError } from '../errors.ts'
import { isSelected, type Selectable } from '../runtime/core/select.ts'

/**
 * The operations that any selector names. One that names none is a mistake, and `option` says where
 * it was made.
 */
export async function select<Item extends Selectable>(
  operations: Item[],
  selectors: readonly string[],
  option: string,
): Promise<Set<Item>> {
  if (!selectors.length) return new Set()
  const { minimatch } = await import('minimatch')
  return new Set(
    selectors.flatMap((selector) => {
      const matched = operations.filter((operation) => isSelected(minimatch, operation, selector))
      if (matched.length) return matched
      const candidates = operations.flatMap(({ id, path, tags = [] }) => [
        id,
        path,
        ...tags.map((tag) => `tag:${tag}`),
      ])
      throw new UserError(
        `${option} has "${selector}", which matches no operationId, ` +
          `tag or path.${suggest(selector, candidates)}`,
      )
    }),
  )
}

export async function applyFilters<Item extends Selectable>(
  operations: Item[],
  include: readonly string[] = [],
  exclude: readonly string[] = [],
): Promise<Item[]> {
  const included = include.length ? await select(operations, include, 'include') : undefined
  const excluded = await select(operations, exclude, 'exclude')
  const kept = operations.filter(
    (operation) => included?.has(operation) !== false && !excluded.has(operation),
  )
  if (operations.length && !kept.length)
    throw new UserError(
      `exclude (${exclude.join(', ')}) leaves no operation. Narrow it, or widen include.`,
    )
  return kept
}
