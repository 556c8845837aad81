import { UserError } from '../../errors.ts'
import type { SecurityScheme } from '../../runtime/core/operation.ts'
import { resolveSchema, visibleProperties } from '../../runtime/core/schemas/index.ts'
import type { Argument, TokenCall, TokenFields } from '../../runtime/server/session/types.ts'
import { type Api, type Operation, routeOf, type Schema } from '../../spec/model.ts'
import { ACCESS_TOKEN, plainName, REFRESH_TOKEN } from './names.ts'

/** A parameter, or a property of the body. */
interface Input {
  at: string
  name: string
  required: boolean
  schema: Schema
}

const GROUPS = { path: 'path', query: 'query', header: 'headers', cookie: 'cookies' } as const

function inputsOf({ schemas }: Api, { parameters, body }: Operation): Input[] {
  const [media] = body?.content ?? []
  const properties = media ? visibleProperties(media.schema, schemas) : []
  return [
    ...properties
      .filter(({ schema }) => !resolveSchema(schema, schemas).readOnly && !schema.readOnly)
      .map((property) => ({ ...property, at: `body.${property.name}` })),
    ...parameters.map((each) => ({ ...each, at: `${GROUPS[each.in]}.${each.name}` })),
  ]
}

export interface CallContext {
  api: Api
  /** Such as `openapi.session.refresh`. */
  option: string
  fields: Partial<TokenFields>
  scheme: SecurityScheme
  isRefresh: boolean
}

function argumentFor(input: Input, all: Input[], context: CallContext): Argument | undefined {
  const { api, fields, isRefresh } = context
  const [{ at, required }, name] = [input, plainName(input.name)]
  const ownName = plainName(fields.refreshToken?.split('.').at(-1) ?? '')
  const namesRefresh = (name: string): boolean =>
    REFRESH_TOKEN.includes(name) || (name === ownName && !ACCESS_TOKEN.includes(name))
  if (namesRefresh(name)) return { at, token: 'refreshToken' }
  // A lone `token` is the one that outlives the other.
  const isLone = name === 'token' && !all.some((other) => namesRefresh(plainName(other.name)))
  if (isLone && fields.refreshToken) return { at, token: 'refreshToken' }
  if (ACCESS_TOKEN.includes(name) && (required || isLone)) return { at, token: 'accessToken' }
  if (name === 'granttype' && isRefresh) return { at, value: 'refresh_token' }
  if (!required) return undefined

  const { default: preset, enum: values } = {
    ...resolveSchema(input.schema, api.schemas),
    ...input.schema,
  }
  const value = preset ?? (values?.length === 1 ? values[0] : undefined)
  if (value !== undefined) return { at, value }
  if (name === 'authorization') return undefined
  throw new UserError(
    `${context.option} needs "${input.name}", which a session does not have. ` +
      'Name an operation that takes only a token, or give that value a default in the document.',
  )
}

/** A scheme named for the refresh token, or else whichever the operation takes. */
function refreshSchemeOf(
  { security }: Operation,
  context: CallContext,
): SecurityScheme | undefined {
  const schemes = security.flat()
  const named = schemes.find(({ scheme, name = '' }) => /refresh/i.test(scheme + name))
  if (named || !context.isRefresh) return named
  const isLikely = ({ type, scheme }: SecurityScheme): boolean =>
    type === 'bearer' || scheme === context.scheme.scheme
  const cookie = schemes.find(({ type }) => type === 'cookie')
  return context.fields.refreshToken ? (schemes.find(isLikely) ?? cookie) : cookie
}

/** Works out how `refresh` or `signOut` wants its tokens. */
export function planCall(operation: Operation, context: CallContext): TokenCall {
  const inputs = inputsOf(context.api, operation)
  const values = inputs.flatMap((input) => argumentFor(input, inputs, context) ?? [])
  const hasToken = values.some(({ token }) => token === 'refreshToken')
  const refreshScheme = hasToken ? undefined : refreshSchemeOf(operation, context)
  const showsNothing = !values.some(({ token }) => token) && !operation.security.length
  if (context.isRefresh && showsNothing)
    throw new UserError(
      `${context.option} is ${operation.id}, which shows no place for a token. The document has ` +
        'to give it a parameter or body property such as "refresh_token", or a security scheme.',
    )
  return { route: routeOf(operation), arguments: values, refreshScheme }
}

/** The cookie in which a call wants the refresh token, and in which the API then gives it. */
export function refreshCookieOf({
  arguments: values,
  refreshScheme,
}: TokenCall): string | undefined {
  const at = values.find(({ token }) => token === 'refreshToken')?.at
  if (at?.startsWith('cookies.')) return at.slice('cookies.'.length)
  return refreshScheme?.type === 'cookie' ? refreshScheme.name : undefined
}
