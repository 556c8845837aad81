import { type OperationInfo, routeOf } from './model.ts'
import { nameFromRoute, toPascal } from './names.ts'

const METHOD_SUFFIX = /_(?:get|put|post|delete|options|head|patch|trace|query)$/
const NESTJS = /^(\w+?)Controller_(?=\w)/
const SPRINGFOX = /(?<=.)Using(?:GET|PUT|POST|DELETE|OPTIONS|HEAD|PATCH|TRACE)(?:_\d+)?$/

/** A word with the separators that follow it. */
const LEADING_WORD = /^[^_.:/ -]+[_.:/ -]+/
/** A verb is never dropped as a shared prefix, since it says what the operation does. */
const VERB = /^(?:get|list|read|find|fetch|search|create|add|post|update|put|patch|delete)[^a-z]/i

/** FastAPI appends the path, with `_` for each sign in it, and then the method. */
function withoutFastApiRoute(id: string, path: string): string | undefined {
  if (!METHOD_SUFFIX.test(id)) return undefined
  const stem = id.replace(METHOD_SUFFIX, '')
  const route = path.replace(/[^\p{L}\p{N}_]/gu, '_')
  return stem.endsWith(route) ? stem.slice(0, -route.length) : undefined
}

function withoutFramework({ operationId: id = '', path, fullPath = path }: OperationInfo): string {
  return withoutFastApiRoute(id, fullPath) || id.replace(NESTJS, '$1_').replace(SPRINGFOX, '')
}

/** The whole words that every id starts with. */
function sharedPrefix(ids: string[]): string {
  if (new Set(ids).size < 2) return ''
  let prefix = ''
  while (true) {
    const word = LEADING_WORD.exec(ids[0]!.slice(prefix.length))?.[0]
    if (!word || VERB.test(word)) return prefix
    const longer = prefix + word
    if (!ids.every((id) => id.startsWith(longer) && id !== longer)) return prefix
    prefix = longer
  }
}

/** Each operationId without what its framework added. */
function shorten(operations: OperationInfo[]): string[] {
  const stripped = operations.map(withoutFramework)
  // Once a framework's part is removed, the rest was written by hand, so shared words stay.
  if (operations.some(({ operationId }, index) => operationId !== stripped[index])) return stripped
  const { length } = sharedPrefix(stripped)
  return stripped.map((id) => id.slice(length))
}

/** `useAsyncDataRenderRaw` belongs to both `render` and `renderRaw`. */
function clashKey(name: string): string {
  return name.replace(/Raw$/, '')
}

/**
 * What `names: 'short'` renames, by route. It takes every operation of the document, so that a
 * filter changes no name.
 */
export function shortNames(declared: OperationInfo[]): Record<string, string> {
  const identified = declared.filter(({ operationId }) => operationId)
  const shortened = shorten(identified)
  const changes = identified
    .map((operation, index) => ({ operation, id: shortened[index]! }))
    .filter(({ operation, id }) => id !== operation.operationId)
    .map(({ operation, id }) => ({ operation, name: toPascal(id) }))
    .filter(({ name }) => name)
  if (!changes.length) return {}

  const longNames = declared.map((operation) => ({
    operation,
    name: toPascal(operation.operationId ?? '') || nameFromRoute(operation),
  }))
  const claims = Map.groupBy([...changes, ...longNames], ({ name }) => clashKey(name))
  const free = changes.filter(({ operation, name }) =>
    claims.get(clashKey(name))!.every((claim) => claim.operation === operation),
  )
  return Object.fromEntries(free.map(({ operation, name }) => [routeOf(operation), name]))
}
