import { suggest, UserError } from '../errors.ts'
import { describeMissedParent, isSelected, type Selectable } from '../runtime/core/select.ts'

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

/** Warns where `/users/**` leaves out `/users` itself, and no other selector takes it. */
export async function warnAboutMissedParents(
  operations: Selectable[],
  selectors: readonly string[],
  option: string,
  warn: (message: string) => void,
): Promise<void> {
  const open = selectors.filter((selector) => /^\/.+\/\*\*$/.test(selector))
  if (!open.length) return
  const { minimatch } = await import('minimatch')
  for (const selector of open) {
    const missed = operations.find(
      (operation) =>
        isSelected(minimatch, operation, selector.slice(0, -3)) &&
        !selectors.some((other) => isSelected(minimatch, operation, other)),
    )
    if (missed) warn(`${option} has ${describeMissedParent(selector, missed.path)}`)
  }
}

export async function applyFilters<Item extends Selectable>(
  operations: Item[],
  include: readonly string[] = [],
  exclude: readonly string[] = [],
  warn: (message: string) => void = () => {},
): Promise<Item[]> {
  const included = include.length ? await select(operations, include, 'include') : undefined
  const excluded = await select(operations, exclude, 'exclude')
  await warnAboutMissedParents([...(included ?? operations)], exclude, 'exclude', warn)
  const kept = operations.filter(
    (operation) => included?.has(operation) !== false && !excluded.has(operation),
  )
  if (operations.length && !kept.length)
    throw new UserError(
      `exclude (${exclude.join(', ')}) leaves no operation. Narrow it, or widen include.`,
    )
  return kept
}
