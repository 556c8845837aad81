import type { Context } from './context.ts'
import { type OperationInfo, routeOf } from './model.ts'
import { nameFromRoute, toCamel } from './names.ts'
import { isRecord, type Node } from './node.ts'
import { UserError } from '../errors.ts'

/** A path without `basePath`, or nothing if it lies outside. */
function pathBelow(basePath: string, path: string): string | undefined {
  if (path === basePath) return '/'
  return path.startsWith(`${basePath}/`) ? path.slice(basePath.length) : undefined
}

export function withBasePath(server: string | undefined, basePath: string): string | undefined {
  return server && basePath ? server.replace(/\/+$/, '') + basePath : server
}

/** Refuses operations outside `basePath`, which no base URL that ends in it could reach. */
export function refuseOutsiders(basePath: string, operations: OperationInfo[]): void {
  const outside = basePath ? operations.filter(({ fullPath }) => !fullPath) : []
  if (!outside.length) return
  const more = outside.length > 1 ? ` and ${outside.length - 1} more` : ''
  throw new UserError(
    `basePath is "${basePath}", but ${routeOf(outside[0]!)}${more} would be outside it. ` +
      'Correct basePath, or leave such operations out with exclude.',
  )
}

/** An operation that has been found, but not yet read. */
export interface Listed extends OperationInfo {
  id: string
  node: Node
  /** Its path item and, if that was reached by a `$ref`, the item that holds the `$ref`. */
  items: Node[]
}

const METHODS = /^(?:get|put|post|delete|options|head|patch|trace|query)$/i
const METHOD_NAME = /^[A-Z][A-Z-]*$/

export async function listOperations(
  { root, resolver, warn }: Pick<Context, 'root' | 'resolver' | 'warn'>,
  basePath = '',
): Promise<Listed[]> {
  const listed = new Map<string, Listed>()
  const paths = await resolver.deref(root.get('paths'))
  for (const [key, written] of paths.entries()) {
    if (key.startsWith('x-')) continue
    const fullPath = key.startsWith('/') ? key : `/${key}`
    const path = pathBelow(basePath, fullPath) ?? fullPath
    const items = [...new Set([await resolver.deref(written), written])]
    const found = items.flatMap((item) => [
      ...item.entries().filter(([method]) => METHODS.test(method)),
      ...item.get('additionalOperations').entries(),
    ])
    for (const [verb, entry] of found) {
      const method = verb.toUpperCase()
      const node = await resolver.deref(entry)
      if (!isRecord(node.value) || !METHOD_NAME.test(method)) {
        warn(
          `${method} ${path} is skipped: ${node.place} is not an operation. Correct or remove it.`,
        )
        continue
      }
      const info = {
        method,
        path,
        ...(path !== fullPath && { fullPath }),
        operationId: node.text('operationId') || undefined,
        tags: node.texts('tags'),
      }
      listed.set(routeOf({ method, path: fullPath }), {
        ...info,
        id: info.operationId ?? toCamel(nameFromRoute(info)),
        node,
        items,
      })
    }
  }
  return [...listed.values()]
}
