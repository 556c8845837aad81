import { suggest, UserError } from '../../errors.ts'
import type { SessionOptions } from '../../options.ts'
import { resolveSchema, visibleProperties } from '../../runtime/core/schemas/index.ts'
import type { TokenFields } from '../../runtime/server/session/types.ts'
import { successMedia } from '../../spec/media-types.ts'
import { type Api, type Operation, type Schema, successesOf } from '../../spec/model.ts'
import {
  ACCESS_TOKEN,
  EXPIRES_AT,
  EXPIRES_IN,
  plainName,
  RARER_ACCESS_TOKEN,
  REFRESH_TOKEN,
} from './names.ts'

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

/** `{ refresh: { token } }` names its token as `refresh_token` does. */
function findNamed(api: Api, fields: Field[], names: string[]): string | undefined {
  const leaves = fields.filter(({ schema }) => !visibleProperties(schema, api.schemas).length)
  for (const name of names) {
    const found = leaves.find(({ path, name: own }) => {
      const withParent = plainName(path.split('.').slice(-2).join(''))
      const isRefreshs = withParent.startsWith('refresh') && !REFRESH_TOKEN.includes(name)
      return !isRefreshs && (plainName(own) === name || withParent === name)
    })
    if (found) return found.path
  }
}

/** Whether the whole reply is one string, which is then the token. */
function isText(api: Api, operation: Operation): boolean {
  const [media] = successMedia(operation)
  return !!media && resolveSchema(media.schema, api.schemas).type === 'string'
}

/** A path is wrong only where the document describes the object that should have it. */
function isRuledOut(fields: Field[], path: string): boolean {
  const parentOf = (path: string): string => path.replace(/\.?[^.]*$/, '')
  if (!path || fields.some((field) => field.path === path)) return false
  const parent = parentOf(path)
  return fields.some((field) => parentOf(field.path) === parent) || isRuledOut(fields, parent)
}

/** Where the reply of `signIn` has its tokens. `at` is the place of the option `session`. */
export function planSignInFields(
  api: Api,
  operation: Operation,
  given: SessionOptions['fields'] = {},
  at: string,
): TokenFields {
  const fields = fieldsOf(api, operation)
  const paths = fields.map(({ path }) => path)
  for (const [option, path] of Object.entries(given)) {
    if (path && isRuledOut(fields, path))
      throw new UserError(
        `${at}.fields.${option} is "${path}", which the reply of ${operation.id} does not have.` +
          suggest(path, paths),
      )
  }
  const found = findFields(api, operation, fields)
  const accessToken = given.accessToken ?? found.accessToken
  if (accessToken === undefined) {
    const has = paths.length ? `It has ${paths.slice(0, 12).join(', ')}.` : 'It is not described.'
    throw new UserError(
      `The reply of ${operation.id} shows no token. ${has} ` +
        `Set ${at}.fields.accessToken to the token's place, such as "data.jwt".`,
    )
  }
  const refreshToken = given.refreshToken ?? found.refreshToken
  return { ...found, accessToken, refreshToken, expiresIn: given.expiresIn ?? found.expiresIn }
}

function findFields(api: Api, operation: Operation, fields: Field[]): Partial<TokenFields> {
  const named = findNamed(api, fields, [...ACCESS_TOKEN, ...RARER_ACCESS_TOKEN])
  return {
    accessToken: named ?? (isText(api, operation) ? '' : undefined),
    refreshToken: findNamed(api, fields, REFRESH_TOKEN),
    expiresIn: findNamed(api, fields, EXPIRES_IN),
    expiresAt: findNamed(api, fields, EXPIRES_AT),
  }
}

/** The reply of `refresh` is read as that of `signIn`, unless the document shows another shape. */
export function planRefreshFields(
  api: Api,
  operation: Operation,
  like: Partial<TokenFields>,
  at: string,
): TokenFields {
  const fields = fieldsOf(api, operation)
  const found = findFields(api, operation, fields)
  const pathOf = (name: keyof TokenFields): string | undefined => {
    const path = like[name]
    return path !== undefined && !isRuledOut(fields, path) ? path : (found[name] ?? undefined)
  }
  const accessToken = pathOf('accessToken')
  if (accessToken === undefined)
    throw new UserError(
      `The reply of ${operation.id} shows no token. Set ${at}.fields.accessToken to the token's place.`,
    )
  return {
    accessToken,
    // An API may rotate its refresh token without saying so.
    refreshToken: pathOf('refreshToken') ?? like.refreshToken,
    expiresIn: pathOf('expiresIn'),
    expiresAt: pathOf('expiresAt'),
  }
}

/** The paths of `fields` that another operation's reply has too. */
export function tokenPathsIn(
  api: Api,
  operation: Operation,
  fields: Partial<TokenFields>,
): string[] {
  const paths = new Set(fieldsOf(api, operation).map(({ path }) => path))
  return [fields.accessToken, fields.refreshToken].filter((path) => paths.has(path!)) as string[]
}
