import { suggest, UserError } from '../../errors.ts'
import type { SessionOptions } from '../../options.ts'
import type { SecurityScheme } from '../../runtime/core/operation.ts'
import { BEARER } from '../../runtime/server/credentials.ts'
import type { SessionPlan, TokenFields } from '../../runtime/server/session/types.ts'
import { successMedia } from '../../spec/media-types.ts'
import { type Api, type Operation, routeOf } from '../../spec/model.ts'
import { optionsPathOf, type Settings } from '../settings.ts'
import { planCall, refreshCookieOf } from './calls.ts'
import { planRefreshFields, planSignInFields, tokenPathsIn } from './fields.ts'

const ROLES = ['signIn', 'refresh', 'signOut', 'user'] as const
const THIRTY_DAYS = 30 * 24 * 60 * 60

export type SessionOperations = Partial<Record<(typeof ROLES)[number], Operation>>

export interface PlannedSession {
  plan: SessionPlan
  operations: SessionOperations
}

/** `option` says where the name was given. */
export function findScheme({ schemes }: Api, name: string, option: string): SecurityScheme {
  const found = schemes.find(({ scheme }) => scheme === name)
  if (found) return found
  const names = schemes.map(({ scheme }) => scheme)
  throw new UserError(
    `${option} is "${name}", which is no security scheme of the document.` +
      (names.length ? ` Use one of: ${names.join(', ')}.` : ' It has none, so leave this out.'),
  )
}

function findOperation({ operations, declared }: Api, name: string, option: string): Operation {
  const found =
    operations.find((each) => each.id === name || routeOf(each) === name) ??
    operations.find((each) => each.name.toLowerCase() === name.toLowerCase())
  if (found) return found
  if (declared.some((each) => each.operationId === name || routeOf(each) === name))
    throw new UserError(`${option} is "${name}", which include or exclude leaves out. Let it in.`)
  const ids = operations.map(({ id }) => id)
  throw new UserError(`${option} is "${name}", which is no operationId.${suggest(name, ids)}`)
}

/** Of several bearer schemes it takes that of `user`, or else the one that most operations have. */
function planScheme(api: Api, options: SessionOptions, at: string, user?: Operation) {
  if (options.scheme) return findScheme(api, options.scheme, `${at}.scheme`)
  const uses = (each: SecurityScheme, among: Operation[]): number =>
    among.filter(({ security }) => security.flat().some(({ scheme }) => scheme === each.scheme))
      .length
  const weigh = (each: SecurityScheme): number =>
    uses(each, api.operations) + (user ? uses(each, [user]) * api.operations.length : 0)
  const isBearer = ({ type }: SecurityScheme): boolean => type === 'bearer'
  const isAuthorization = ({ name }: SecurityScheme): boolean => /^authorization$/i.test(name ?? '')
  const bearers = api.schemes.filter(isBearer).sort((a, b) => weigh(b) - weigh(a))
  if (bearers[0] || !api.schemes.length) return bearers[0] ?? BEARER

  // A prefix says that the token goes into an API key's header, and only one may fit.
  const keys = api.schemes.filter(isAuthorization)
  if (options.prefix && keys.length === 1) return keys[0]!
  throw new UserError(
    `The document has no bearer or OAuth scheme for the session's token. Set ${at}.scheme to one ` +
      `of: ${api.schemes.map(({ scheme }) => scheme).join(', ')}. If the token needs a word ` +
      `before it, set ${at}.prefix too, such as "Token ".`,
  )
}

function planRefresh(
  api: Api,
  operation: Operation,
  plan: SessionPlan,
  given: Partial<TokenFields>,
  at: string,
) {
  const like = plan.signIn?.fields ?? { refreshToken: 'refresh_token', ...given }
  const fields = planRefreshFields(api, operation, like, at)
  const option = `${at}.refresh`
  const call = planCall(operation, {
    api,
    option,
    fields: like,
    scheme: plan.scheme,
    isRefresh: true,
  })
  const refreshCookie = refreshCookieOf(call)
  const needsToken =
    call.refreshScheme ?? call.arguments.some(({ token }) => token === 'refreshToken')
  if (needsToken && !like.refreshToken && !refreshCookie)
    throw new UserError(
      `${option} takes a refresh token, and the reply of ${at}.signIn shows none. ` +
        `Set ${at}.fields.refreshToken to its place.`,
    )
  return { ...call, fields: { ...fields, refreshCookie } }
}

function planUser(api: Api, operation: Operation, fields: Partial<TokenFields>, at: string) {
  const needed = operation.parameters.find(
    ({ required, name }) => required && name.toLowerCase() !== 'authorization',
  )
  if (needed || operation.body?.required)
    throw new UserError(
      `${at}.user is ${operation.id}, which needs ${needed ? `"${needed.name}"` : 'a body'}. ` +
        'Name an operation that knows the visitor by the token alone.',
    )
  const tokenPaths = tokenPathsIn(api, operation, fields)
  return { route: routeOf(operation), id: operation.id, tokenPaths }
}

/** Works out the option `session` against the document, or throws what is missing. */
export function planSession(
  api: Api,
  { name, session: options }: Settings,
): PlannedSession | undefined {
  if (!options) return undefined
  const at = `${optionsPathOf(name)}.session`
  const operations: SessionOperations = {}
  for (const role of ROLES)
    if (options[role]) operations[role] = findOperation(api, options[role], `${at}.${role}`)
  const { signIn, refresh, signOut, user } = operations
  const { prefix, secure, maxAge = THIRTY_DAYS, fields: given = {} } = options
  const scheme = planScheme(api, options, at, user)

  const plan: SessionPlan = { api: name, scheme, prefix, secure, maxAge }
  if (signIn)
    plan.signIn = { route: routeOf(signIn), fields: planSignInFields(api, signIn, given, at) }
  if (refresh) plan.refresh = planRefresh(api, refresh, plan, given, at)
  if (plan.signIn) plan.signIn.fields.refreshCookie = plan.refresh?.fields.refreshCookie
  const fields = (plan.signIn ?? plan.refresh)?.fields ?? {}
  if (signOut)
    plan.signOut = planCall(signOut, {
      api,
      option: `${at}.signOut`,
      fields,
      scheme,
      isRefresh: false,
    })
  if (user) plan.user = planUser(api, user, fields, at)
  return { plan, operations }
}

/** Warns of each route that would hand the browser a reply like that of `signIn`. */
export function findTokenLeaks(
  api: Api,
  { plan, operations }: PlannedSession,
  routed: Operation[],
): string[] {
  const { signIn, user } = operations
  if (!signIn) return []
  const shapeOf = (operation: Operation): string | undefined => {
    const schema = successMedia(operation)[0]?.schema
    return schema?.ref ?? JSON.stringify((schema?.properties ?? []).map(({ name }) => name))
  }
  const { accessToken } = plan.signIn!.fields
  const isLeak = (operation: Operation): boolean =>
    operation !== user &&
    (shapeOf(operation) === shapeOf(signIn) ||
      accessToken.includes('.') ||
      /access/i.test(accessToken)) &&
    tokenPathsIn(api, operation, { accessToken }).length > 0
  return routed
    .filter(isLeak)
    .map(
      ({ id }) =>
        `${id} answers as ${signIn.id} does, so its route would give "${accessToken}" to the ` +
        `browser. Put it in server.exclude, and call it in a handler that then calls setApiSession.`,
    )
}
