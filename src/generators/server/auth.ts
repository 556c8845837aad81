import type { ServerOptions } from '../../options.ts'
import type { SecurityScheme } from '../../runtime/core/operation.ts'
import { BEARER, type SecretRule } from '../../runtime/server/credentials.ts'
import type { SessionPlan } from '../../runtime/server/session/types.ts'
import type { Api } from '../../document/model.ts'
import { Code, type Files, joinLines, literal, quote, RUNTIME } from '../code.ts'
import { descriptorName } from '../descriptors.ts'
import { findScheme, type PlannedSession } from '../session/plan.ts'
import { configKey, optionsPathOf, type Settings } from '../settings.ts'

/** What the server needs to know of the document to place credentials. */
export interface AuthPlan {
  secretRule: SecretRule
  /** Where a visitor's credential may go on an operation that declares no scheme. */
  schemes: SecurityScheme[]
  session?: SessionPlan
  /** The descriptors of `refresh` and `signOut`, with the server that the document gives each. */
  tokenOperations: { descriptor: string; server?: string }[]
}

export const SERVER_AUTH = 'server-auth'

export function planAuth(api: Api, settings: Settings, session?: PlannedSession): AuthPlan {
  const { name, secretScheme: given } = settings
  const secretScheme = given
    ? findScheme(api, given, `${optionsPathOf(name)}.server.scheme`)
    : undefined
  const others = api.schemes.filter((scheme) => scheme !== secretScheme)
  const bearers = api.schemes.filter(({ type }) => type === 'bearer')
  const schemes = [...new Set([...bearers, ...others])]
  const { refresh, signOut } = session?.operations ?? {}
  return {
    secretRule: { secretScheme, sessionScheme: session?.plan.scheme.scheme },
    schemes: schemes.length ? schemes : [BEARER],
    session: session?.plan,
    tokenOperations: [refresh, signOut].flatMap((operation) =>
      operation
        ? { descriptor: descriptorName(operation), server: operation.server ?? api.server }
        : [],
    ),
  }
}

function sessionLines({ name }: Settings, { timeout }: ServerOptions, auth: AuthPlan): string[] {
  const methods = auth.tokenOperations.map(({ descriptor, server }) => [
    descriptor,
    new Code(`{ ...operations.${descriptor}, server: ${literal(server)} }`),
  ])
  const session = {
    ...auth.session,
    ...auth.secretRule,
    baseKey: configKey(name, 'BaseUrl'),
    secretKey: configKey(name, 'Secret'),
    timeout,
    methods: Object.fromEntries(methods),
  }
  return [
    `import { createSessionSource } from '${RUNTIME}/server/session/index'`,
    "import * as operations from './operations.js'\n",
    `export const session = ${literal(session)}`,
    'export const credentials = createSessionSource(session)',
  ]
}

function appAuthLines(
  { name }: Settings,
  { schemes, secretRule }: AuthPlan,
  file: string,
): string[] {
  const plan = { api: name, schemes, secretScheme: secretRule.secretScheme?.scheme }
  return [
    `import { createAppAuth } from '${RUNTIME}/server/app-auth'`,
    `import * as file from ${quote(file)}\n`,
    `export const credentials = createAppAuth(() => file, ${literal(plan)})`,
  ]
}

/** Where an API's routes and `useVisitorApi` get a visitor's credentials. `appAuth` is an import path. */
export function generateServerAuth(
  settings: Settings,
  options: ServerOptions,
  auth?: AuthPlan,
  appAuth?: string,
): Files {
  let lines = ['export const session = undefined', 'export const credentials = undefined']
  if (auth?.session) lines = sessionLines(settings, options, auth)
  else if (auth && appAuth) lines = appAuthLines(settings, auth, appAuth)
  return { [`${SERVER_AUTH}.js`]: joinLines(lines) }
}
