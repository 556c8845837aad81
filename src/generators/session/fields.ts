import { defu } from 'defu'
import { UserError } from '../../errors.ts'
import type { SessionOptions } from '../../options.ts'
import { resolveSchema, visibleProperties } from '../../runtime/core/schemas/index.ts'
import type { TokenFields } from '../../runtime/server/session/types.ts'
import { successMedia } from '../../document/media-types.ts'
import { type Api, type Operation, type Schema, successesOf } from '../../document/model.ts'

// The usual names of a token's fields, best first. They are compared without case, `_` and `-`.

export const ACCESS_TOKEN = ['accesstoken', 'token', 'authtoken', 'jwt', 'jwttoken', 'access']
/** These mean a token only where the reply has none of the above. */
const RARER_ACCESS_TOKEN = ['bearertoken', 'sessiontoken', 'apitoken', 'idtoken', 'key']
export const REFRESH_TOKEN = ['refreshtoken', 'refresh', 'xrefreshtoken', 'renewaltoken']
const EXPIRES_IN = ['expiresin', 'accesstokenexpiresin', 'expiresinseconds']
const EXPIRES_AT = [
  'expiresat',
  'accesstokenexpiresat',
  'accessexpires',
  'accessexpiration',
  'expiry',
]

export function plainName(name: string): string {
  return name.toLowerCase().replace(/[_-]/g, '')
}

/** A property of a reply, at any depth. */
interface Field {
  path: string
  name: string
  schema: Schema
}

/** `data.tokens.access.token` is as deep as replies go. */
const DEEPEST = 4

/** Those near the top come first. */
function fieldsOf({ schemas }: Api, operation: Operation): Field[] {
  const bodies = successesOf(operation).flatMap(({ content }) => content.slice(0, 1))
  let level = bodies.map(({ schema }): Field => ({ path: '', name: '', schema }))
  const fields: Field[] = []
  for (let depth = 0; depth < DEEPEST; depth++) {
    level = level.flatMap(({ path, schema }) =>
      visibleProperties(schema, schemas)
        .filter((property) => !property.schema.writeOnly)
        .map(({ name, schema }) => ({ path: path ? `${path}.${name}` : name, name, schema })),
    )
    fields.push(...level)
  }
  return fields
}

function parentOf(path: string): string {
  return path.replace(/\.?[^.]*$/, '')
}

/** A flag, a list or a choice of words is no token, whatever its name. */
function mayBeToken({ schemas }: Api, schema: Schema): boolean {
  const { type = 'string', enum: values } = resolveSchema(schema, schemas)
  return type === 'string' && !values && !visibleProperties(schema, schemas).length
}

/**
 * The one nearest the top wins, since a `user` may have tokens for other services.
 * `{ refresh: { token } }` names its token as `refresh_token` does.
 */
function findNamed(fields: Field[], names: string[]): string | undefined {
  const matches = names.flatMap((name) =>
    fields.flatMap(({ path, name: own }) => {
      const keys = path.split('.')
      const withParent = plainName(keys.slice(-2).join(''))
      if (withParent.startsWith('refresh') && !REFRESH_TOKEN.includes(name)) return []
      if (plainName(own) === name) return { path, depth: keys.length }
      return withParent === name ? { path, depth: keys.length - 1 } : []
    }),
  )
  return matches.sort((a, b) => a.depth - b.depth)[0]?.path
}

/** Whether the whole reply is one string, which is then the token. */
function isText(api: Api, operation: Operation): boolean {
  const [media] = successMedia(operation)
  return !!media && resolveSchema(media.schema, api.schemas).type === 'string'
}

/** A path is wrong only where the document describes the object that should have it. */
function isMissing(fields: Field[], path: string): boolean {
  if (!path || fields.some((field) => field.path === path)) return false
  const parent = parentOf(path)
  return fields.some((field) => parentOf(field.path) === parent) || isMissing(fields, parent)
}

/** The empty path is the whole reply. */
function isRuledOut(api: Api, operation: Operation, path: string): boolean {
  const fields = fieldsOf(api, operation)
  return path ? isMissing(fields, path) : fields.length > 0
}

function findFields(
  api: Api,
  operation: Operation,
  known: Partial<TokenFields>,
): Partial<TokenFields> {
  const fields = fieldsOf(api, operation)
  const pathOf = (name: keyof TokenFields, among: Field[], names: string[]): string | undefined => {
    const path = known[name]
    return path !== undefined && !isRuledOut(api, operation, path) ? path : findNamed(among, names)
  }
  const texts = fields.filter(({ schema }) => mayBeToken(api, schema))
  const accessToken =
    pathOf('accessToken', texts, ACCESS_TOKEN) ??
    findNamed(texts, RARER_ACCESS_TOKEN) ??
    (isText(api, operation) ? '' : undefined)
  // An expiry in another branch, such as `user`, is not the token's.
  const nearby = fields.filter(
    ({ path }) => !parentOf(path) || accessToken?.startsWith(`${parentOf(path)}.`),
  )
  return {
    accessToken,
    refreshToken: pathOf('refreshToken', texts, REFRESH_TOKEN),
    expiresIn: pathOf('expiresIn', nearby, EXPIRES_IN),
    expiresAt: pathOf('expiresAt', nearby, EXPIRES_AT),
  }
}

/** Where the reply of `signIn` has its tokens. `at` is the place of the option `session`. */
export function planSignInFields(
  api: Api,
  operation: Operation,
  given: SessionOptions['fields'] = {},
  at: string,
  refresh?: Operation,
): TokenFields {
  const paths = fieldsOf(api, operation).map(({ path }) => path)
  // A path may be meant for the reply of `refresh` alone.
  const refreshPaths = refresh ? fieldsOf(api, refresh).map(({ path }) => path) : []
  for (const [option, path] of Object.entries(given)) {
    if (path && isRuledOut(api, operation, path) && !refreshPaths.includes(path))
      throw new UserError(
        `${at}.fields.${option} is "${path}", which the reply of ${operation.id} does not have.` +
          ` It has ${paths.slice(0, 12).join(', ')}.`,
      )
  }
  const { accessToken, ...rest } = findFields(api, operation, given)
  if (accessToken === undefined) {
    const has = paths.length ? `It has ${paths.slice(0, 12).join(', ')}.` : 'It is not described.'
    throw new UserError(
      `The reply of ${operation.id} shows no token. ${has} ` +
        `Set ${at}.fields.accessToken to the token's place, such as "data.jwt".`,
    )
  }
  return { accessToken, ...rest }
}

/** The reply of `refresh` is read as that of `signIn`, unless the document shows another shape. */
export function planRefreshFields(
  api: Api,
  operation: Operation,
  like: Partial<TokenFields>,
  given: Partial<TokenFields>,
  at: string,
): TokenFields {
  const known = defu(given, isText(api, operation) ? {} : like)
  const { accessToken, refreshToken, ...rest } = findFields(api, operation, known)
  if (accessToken === undefined)
    throw new UserError(
      `The reply of ${operation.id} shows no token. Set ${at}.fields.accessToken to the token's ` +
        `place, or name another operation in ${at}.refresh.`,
    )
  // An API may rotate its refresh token without saying so.
  return { accessToken, refreshToken: refreshToken ?? like.refreshToken, ...rest }
}

/** The paths of `fields` that another operation's reply has too. */
export function tokenPathsIn(
  api: Api,
  operation: Operation,
  fields: Partial<TokenFields>,
): string[] {
  const texts = fieldsOf(api, operation).filter(({ schema }) => mayBeToken(api, schema))
  const paths = new Set(texts.map(({ path }) => path))
  return [fields.accessToken, fields.refreshToken].filter((path) => paths.has(path!)) as string[]
}
