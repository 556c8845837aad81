import { UserError } from '../../errors.ts'
import type { SecurityScheme } from '../../runtime/core/operation.ts'
import { resolveSchema, visibleProperties } from '../../runtime/core/schemas/index.ts'
import type { Argument, TokenCall, TokenFields } from '../../runtime/server/session/types.ts'
import {
  type Api,
  type Operation,
  PARAM_GROUPS,
  routeOf,
  type Schema,
} from '../../document/model.ts'
import { ACCESS_TOKEN, plainName, REFRESH_TOKEN } from './fields.ts'

/** A parameter, or a property of the body. */
interface Input {
  at: string
  name: string
  required: boolean
  schema: Schema
}

/** `body.data.attributes.token` is as deep as requests go. */
const DEEPEST = 4

/** An object that has to be sent, such as the `data` of an envelope, stands for its properties. */
function propertiesAt(api: Api, at: string, parent: Schema): Input[] {
  return visibleProperties(parent, api.schemas)
    .filter(({ schema }) => !resolveSchema(schema, api.schemas).readOnly && !schema.readOnly)
    .flatMap((property) => {
      const input = { ...property, at: `${at}.${property.name}` }
      const mayWrap = property.required && input.at.split('.').length < DEEPEST
      const inner = mayWrap ? propertiesAt(api, input.at, property.schema) : []
      return inner.length ? inner : [input]
    })
}

function bodyInputs(api: Api, { body }: Operation): Input[] {
  const schema = body?.content[0]?.schema
  if (!schema) return []
  const isText = resolveSchema(schema, api.schemas).type === 'string'
  return isText
    ? [{ at: 'body', name: 'token', required: true, schema }]
    : propertiesAt(api, 'body', schema)
}

function inputsOf(api: Api, operation: Operation): Input[] {
  return [
    ...bodyInputs(api, operation),
    ...operation.parameters.map((each) => ({
      ...each,
      at: `${PARAM_GROUPS[each.in]}.${each.name}`,
    })),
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
  // An input that is just called `token` means the refresh token, where the session has one.
  const isLone = name === 'token' && !all.some((other) => namesRefresh(plainName(other.name)))
  if (isLone && fields.refreshToken) return { at, token: 'refreshToken' }
  // ASP.NET's documents mark nothing as required, and its renewals often want both tokens.
  const isWanted = required || isLone || (isRefresh && at.startsWith('body.') && name !== 'access')
  if (ACCESS_TOKEN.includes(name) && isWanted) return { at, token: 'accessToken' }
  if (name === 'granttype' && isRefresh) return { at, value: 'refresh_token' }
  if (!required) return undefined

  const { default: preset, enum: values } = {
    ...resolveSchema(input.schema, api.schemas),
    ...input.schema,
  }
  const value = preset ?? (values?.length === 1 ? values[0] : undefined)
  if (value !== undefined) return { at, value }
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
        'to give it a parameter or body property such as "refresh_token", or a security scheme. ' +
        `Otherwise leave ${context.option} out.`,
    )
  return { route: routeOf(operation), arguments: values, refreshScheme }
}

/** Whether the call cannot be made without a refresh token. */
export function requiresRefreshToken(api: Api, operation: Operation, call: TokenCall): boolean {
  const place = call.arguments.find(({ token }) => token === 'refreshToken')?.at
  return inputsOf(api, operation).some(({ at, required }) => at === place && required)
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
