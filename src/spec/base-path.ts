import { UserError } from '../errors.ts'
import { type Api, type OperationInfo, routeOf } from './model.ts'

function isUnder(basePath: string, { path }: OperationInfo): boolean {
  return path === basePath || path.startsWith(`${basePath}/`)
}

/** The same API, as if its document had `basePath` at the end of each server and not in its paths. */
export function moveBasePath(api: Api, basePath: string): Api {
  const outside = api.operations.filter((operation) => !isUnder(basePath, operation))
  if (outside.length) {
    const more = outside.length > 1 ? ` and ${outside.length - 1} more` : ''
    throw new UserError(
      `basePath is "${basePath}", but ${routeOf(outside[0]!)}${more} would be outside it. ` +
        'Correct basePath, or leave such operations out with exclude.',
    )
  }

  const shorten = <Info extends OperationInfo>(info: Info): Info => ({
    ...info,
    path: info.path.slice(basePath.length) || '/',
  })
  const extend = (server?: string): string | undefined =>
    server && server.replace(/\/+$/, '') + basePath
  return {
    ...api,
    server: extend(api.server),
    operations: api.operations.map((each) => ({ ...shorten(each), server: extend(each.server) })),
    declared: api.declared.filter((info) => isUnder(basePath, info)).map(shorten),
  }
}
