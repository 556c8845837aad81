import { lowerFirst, pascalCase } from 'scule'
import { suggest, UserError } from '../errors.ts'
import { compareText, type OperationInfo, routeOf } from './model.ts'

export type Renames = Record<string, string> | ((operation: OperationInfo) => string | undefined)

/**
 * What cannot be part of a name. That includes letters beyond Unicode's basic plane, since
 * TypeScript does not know all of them.
 */
const SEPARATORS = /(?:[^\p{ID_Continue}]|[_\u{10000}-\u{10FFFF}\u30FB\uFF65]|\u200C|\u200D)+/u

const SCREAMING_CASE = /^[A-Z\d]+(?:[_-][A-Z\d]+)+$/
const LEADING_ACRONYM = /^[A-Z]+(?![a-z])/
const TYPE_NAME = /^[A-Z]\w*$/

export function toPascal(text: string): string {
  // `LIST_PETS` is `ListPets`, while `getHTML` keeps its capitals.
  const cased = SCREAMING_CASE.test(text) ? text.toLowerCase() : text
  return pascalCase(cased.normalize().split(SEPARATORS).filter(Boolean))
}

export function toIdentifier(name: string): string {
  return /^\p{ID_Start}/u.test(name) ? name : `_${name}`
}

export function toCamel(name: string): string {
  return lowerFirst(name.replace(LEADING_ACRONYM, (capitals) => capitals.toLowerCase()))
}

/** A schema keeps a name that is already a type's name. */
export function toTypeName(text: string): string {
  return TYPE_NAME.test(text) ? text : toIdentifier(toPascal(text) || 'Schema')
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

/**
 * Gives every item its wanted name where that is free, in the given order, and only then numbers
 * the rest.
 */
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

function lookUpRename(renames: Renames, operation: OperationInfo): string | undefined {
  const { operationId, method, path, tags } = operation
  if (typeof renames === 'function') return renames({ operationId, method, path, tags })
  const under = (key = ''): string | undefined =>
    Object.hasOwn(renames, key) ? renames[key] : undefined
  return under(routeOf(operation)) ?? under(operationId)
}

/** The name that the `names` option gives an operation, if any. */
export function renameOf(
  renames: Renames | undefined,
  operation: OperationInfo,
): string | undefined {
  const name = lookUpRename(renames ?? {}, operation)
  if (name && (typeof name !== 'string' || !toPascal(name))) {
    throw new UserError(
      `names gives ${routeOf(operation)} the name ${JSON.stringify(name)}. ` +
        'Use text with a letter or digit in it.',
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
      `names has the key "${unknown}", ` +
        `which is no operation of the document.${suggest(unknown, known)}`,
    )
}

interface Claim<Item> {
  operation: Item
  wanted: string
  /** In a clash the lowest wins: a rename, then an operationId, then a name made of the route. */
  rank: number
}

function claimOf<Item extends OperationInfo>(operation: Item, renames?: Renames): Claim<Item> {
  const renamed = renameOf(renames, operation)
  if (renamed) return { operation, wanted: toPascal(renamed), rank: 0 }
  const fromId = toPascal(operation.operationId ?? '')
  if (fromId) return { operation, wanted: fromId, rank: 1 }
  return { operation, wanted: nameFromRoute(operation), rank: 2 }
}

/** Unique names that do not depend on the document's order. */
export function nameOperations<Item extends OperationInfo>(
  operations: Item[],
  renames: Renames | undefined,
  warn: (message: string) => void,
): Map<Item, string> {
  const claims = operations
    .map((operation) => claimOf(operation, renames))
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
          `${route} is named ${name}, because ${claim.wanted} clashes with another operation. ` +
            `Choose a name with names: { '${route}': '...' }.`,
        )
      return [claim.operation, name]
    }),
  )
}
