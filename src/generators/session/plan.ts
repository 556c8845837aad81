import { suggest, UserError } from '../../errors.ts'
import type { SessionOptions } from '../../options.ts'
import type { SecurityScheme } from '../../runtime/core/operation.ts'
import { visibleProperties } from '../../runtime/core/schemas/index.ts'
import { BEARER } from '../../runtime/server/credentials.ts'
import type { SessionPlan, TokenCall, TokenFields } from '../../runtime/server/session/types.ts'
import { successMedia } from '../../document/media-types.ts'
import { type Api, type Operation, isNamed, routeOf } from '../../document/model.ts'
import { optionsPathOf, type Settings } from '../settings.ts'
import { planCall, refreshCookieOf, requiresRefreshToken } from './calls.ts'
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
    operations.find((each) => isNamed(each, name)) ??
    operations.find((each) => each.name.toLowerCase() === name.toLowerCase())
  if (found) return found
  if (declared.some((each) => each.operationId === name || routeOf(each) === name))
    throw new UserError(`${option} is "${name}", which include or exclude leaves out. Let it in.`)
  const ids = operations.map(({ id }) => id)
  throw new UserError(`${option} is "${name}", which is no operationId.${suggest(name, ids)}`)
}

/** Of several bearer schemes it takes that of `user`, or else the one that most operations have. */
function likeliestBearer(api: Api, user?: Operation): SecurityScheme | undefined {
  const uses = (each: SecurityScheme, among: Operation[]): number =>
    among.filter(({ security }) => security.flat().some(({ scheme }) => scheme === each.scheme))
      .length
  const weigh = (each: SecurityScheme): number =>
    /refresh/i.test(each.scheme)
      ? -1
      : uses(each, api.operations) + (user ? uses(each, [user]) * api.operations.length : 0)
  const bearers = api.schemes.filter(({ type }) => type === 'bearer')
  return api.schemes.length ? bearers.sort((a, b) => weigh(b) - weigh(a))[0] : BEARER
}

function planScheme(
  api: Api,
  options: SessionOptions,
  at: string,
  user?: Operation,
): SecurityScheme {
  // A word before the token takes the place of "Bearer", so it points to an API key's header.
  const hasOwnWord = /^(?!bearer )\S+ $/i.test(options.prefix ?? '')
  const keys = api.schemes.filter(({ name = '' }) => /^authorization$/i.test(name))
  const key = options.prefix && keys.length === 1 ? keys[0] : undefined
  const bearer = likeliestBearer(api, user)
  const likeliest = hasOwnWord ? (key ?? bearer) : (bearer ?? key)
  const found = options.scheme ? findScheme(api, options.scheme, `${at}.scheme`) : likeliest
  if (found?.type === 'bearer' && hasOwnWord)
    return { scheme: found.scheme, type: 'header', name: 'Authorization' }
  if (found) return found
  throw new UserError(
    `The document has no bearer or OAuth scheme for the session's token. Set ${at}.scheme to one ` +
      `of: ${api.schemes.map(({ scheme }) => scheme).join(', ')}. If the token needs a word ` +
      `before it, set ${at}.prefix too, such as "Token ".`,
  )
}

function noRefreshToken(option: string, at: string): UserError {
  return new UserError(
    `${option} takes a refresh token, and the reply of ${at}.signIn shows none. ` +
      `Set ${at}.fields.refreshToken to its place.`,
  )
}

function planRefresh(
  api: Api,
  operation: Operation,
  plan: SessionPlan,
  given: Partial<TokenFields>,
  at: string,
): SessionPlan['refresh'] {
  const like = plan.signIn?.fields ?? { refreshToken: 'refresh_token', ...given }
  const fields = planRefreshFields(api, operation, like, given, at)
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
  if (needsToken && !like.refreshToken && !refreshCookie) throw noRefreshToken(option, at)
  return { ...call, fields: { ...fields, refreshCookie } }
}

function planSignOut(api: Api, operation: Operation, plan: SessionPlan, at: string): TokenCall {
  const option = `${at}.signOut`
  const fields: Partial<TokenFields> = (plan.signIn ?? plan.refresh)?.fields ?? {}
  const call = planCall(operation, { api, option, fields, scheme: plan.scheme, isRefresh: false })
  const hasToken =
    fields.refreshToken ?? plan.refresh?.fields.refreshCookie ?? refreshCookieOf(call)
  if (plan.signIn && !hasToken && requiresRefreshToken(api, operation, call))
    throw noRefreshToken(option, at)
  return call
}

function planUser(
  api: Api,
  operation: Operation,
  fields: Partial<TokenFields>,
  at: string,
): SessionPlan['user'] {
  const needed = operation.parameters.find(({ required }) => required)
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
    plan.signIn = {
      route: routeOf(signIn),
      fields: planSignInFields(api, signIn, given, at, refresh),
    }
  if (refresh) plan.refresh = planRefresh(api, refresh, plan, given, at)
  if (signOut) plan.signOut = planSignOut(api, signOut, plan, at)
  if (plan.signIn)
    plan.signIn.fields.refreshCookie =
      plan.refresh?.fields.refreshCookie ?? (plan.signOut && refreshCookieOf(plan.signOut))
  if (user) plan.user = planUser(api, user, (plan.signIn ?? plan.refresh)?.fields ?? {}, at)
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
  const shapeOf = (operation: Operation): string => {
    const properties = visibleProperties(successMedia(operation)[0]?.schema ?? {}, api.schemas)
    return JSON.stringify(properties.map(({ name }) => name).sort())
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
        `browser. Put it in ${optionsPathOf(plan.api)}.server.exclude, and call it in a handler ` +
        'that then calls setApiSession.',
    )
}
