import { lowerFirst, pascalCase } from 'scule'
import { suggest, UserError } from '../errors.ts'
import { compareText, type OperationInfo, routeOf } from './model.ts'

export type Renames = Record<string, string> | ((operation: OperationInfo) => string | undefined)

/** Letters of any script that TypeScript's tables know; it lags behind Unicode outside the basic plane. */
const SEPARATORS = /(?:[^\p{ID_Continue}]|[_\u{10000}-\u{10FFFF}\u30FB\uFF65]|\u200C|\u200D)+/u

export function toPascal(text: string): string {
  // An id in capitals has no word shapes to keep.
  const words = (/^[A-Z\d]+(?:[_-][A-Z\d]+)+$/.test(text) ? text.toLowerCase() : text)
    .normalize()
    .split(SEPARATORS)
  return pascalCase(words.filter(Boolean))
}

export function toIdentifier(name: string): string {
  return /^\p{ID_Start}/u.test(name) ? name : `_${name}`
}

export function toCamel(name: string): string {
  return lowerFirst(name.replace(/^[A-Z]+(?![a-z])/, (capitals) => capitals.toLowerCase()))
}

/** A schema keeps a name that is already a type's name. */
export function toTypeName(text: string): string {
  return /^[A-Z]\w*$/.test(text) ? text : toIdentifier(toPascal(text) || 'Schema')
}

/** `GET /pets/{id}` is `GetPetsById`. */
export function nameFromRoute({ method, path }: OperationInfo): string {
  return toPascal(`${method.toLowerCase()} ${path.replace(/\{([^}]*)\}/g, ' by $1 ')}`)
}

/** Takes `wanted`, or the first of `wanted2`, `wanted3`, ... that is free. */
export function claimName(wanted: string, taken: Set<string>): string {
  let name = wanted
  for (let count = 2; taken.has(name); count++) name = `${wanted}${count}`
  taken.add(name)
  return name
}

/** Gives every item its wanted name where that is free, in the given order, and only then numbers the rest. */
export function settleNames<Item>(
  items: Item[],
  wanted: (item: Item) => string,
  conflicts: (name: string) => string[] = () => [],
): Map<Item, string> {
  const taken = new Set<string>()
  const names = new Map<Item, string>()
  const give = (item: Item): void => {
    names.set(item, claimName(wanted(item), taken))
    for (const conflict of conflicts(names.get(item)!)) taken.add(conflict)
  }
  for (const item of items) if (!taken.has(wanted(item))) give(item)
  for (const item of items) if (!names.has(item)) give(item)
  return names
}

export function renameOf(
  renames: Renames | undefined,
  { operationId, method, path, tags }: OperationInfo,
): string | undefined {
  const own = (key = ''): string | undefined =>
    Object.hasOwn(renames ?? {}, key) ? (renames as Record<string, string>)[key] : undefined
  const name =
    typeof renames === 'function'
      ? renames({ operationId, method, path, tags })
      : (own(routeOf({ method, path })) ?? own(operationId))
  if (name && (typeof name !== 'string' || !toPascal(name))) {
    throw new UserError(
      `names gives ${method} ${path} the name ${JSON.stringify(name)}. Use text with a letter or digit in it.`,
    )
  }
  return name || undefined
}

export function checkRenames(renames: Renames | undefined, declared: OperationInfo[]): void {
  const known = declared.flatMap((operation) =>
    [routeOf(operation), operation.operationId ?? []].flat(),
  )
  const unknown = Object.keys(renames ?? {}).find((key) => !known.includes(key))
  if (unknown)
    throw new UserError(
      `names has the key "${unknown}", which is no operation of the document.${suggest(unknown, known)}`,
    )
}

/** Unique names that do not depend on the document's order. */
export function nameOperations<Item extends OperationInfo>(
  operations: Item[],
  renames: Renames | undefined,
  warn: (message: string) => void,
): Map<Item, string> {
  const claims = operations
    .map((operation) => {
      const renamed = renameOf(renames, operation)
      const given = toPascal(renamed ?? operation.operationId ?? '')
      return {
        operation,
        wanted: given || nameFromRoute(operation),
        rank: renamed ? 0 : given ? 1 : 2,
      }
    })
    .sort(
      (a, b) =>
        a.rank - b.rank ||
        compareText(a.wanted, b.wanted) ||
        compareText(a.operation.path, b.operation.path) ||
        compareText(a.operation.method, b.operation.method),
    )

  // `useAsyncDataRenderRaw` belongs to both `render` and `renderRaw`.
  const settled = settleNames(
    claims,
    (claim) => claim.wanted,
    (name) => [`${name}Raw`, name.replace(/Raw$/, '')],
  )
  return new Map(
    claims.map((claim) => {
      const name = settled.get(claim)!
      const route = routeOf(claim.operation)
      if (name !== claim.wanted)
        warn(
          `${route} is named ${name}, because ${claim.wanted} clashes with another operation. Choose a name with names: { '${route}': '...' }.`,
        )
      return [claim.operation, name]
    }),
  )
}
