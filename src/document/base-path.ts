import { UserError } from '../errors.ts'
import { type OperationInfo, routeOf } from './model.ts'

/** A path without `basePath`, or nothing if it lies outside. */
export function pathBelow(basePath: string, path: string): string | undefined {
  if (path === basePath) return '/'
  return path.startsWith(`${basePath}/`) ? path.slice(basePath.length) : undefined
}

export function withBasePath(server: string | undefined, basePath: string): string | undefined {
  return server && basePath ? server.replace(/\/+$/, '') + basePath : server
}

/** No base URL that ends in `basePath` could reach these. */
export function refuseOutsiders(basePath: string, operations: OperationInfo[]): void {
  const outside = basePath ? operations.filter(({ fullPath }) => !fullPath) : []
  if (!outside.length) return
  const more = outside.length > 1 ? ` and ${outside.length - 1} more` : ''
  throw new UserError(
    `basePath is "${basePath}", but ${routeOf(outside[0]!)}${more} would be outside it. ` +
      'Correct basePath, or leave such operations out with exclude.',
  )
}
