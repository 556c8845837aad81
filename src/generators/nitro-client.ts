import type { SecretRule } from '../runtime/server/credentials.ts'
import { Code, type Files, joinLines, literal, quote, RUNTIME } from './code.ts'
import { aliasOf, configKey, DEFAULT_API } from './settings.ts'

export interface NitroApi {
  name: string
  hasRoutes: boolean
  hasSession: boolean
  secretRule?: SecretRule
}

/** The API that a call without a name means. */
function fallbackOf(apis: NitroApi[]): string | undefined {
  if (apis.some(({ name }) => name === DEFAULT_API)) return DEFAULT_API
  return apis.length === 1 ? apis[0]!.name : undefined
}

function entryOf({ name, secretRule }: NitroApi): string {
  const entry = {
    methods: new Code(`$${name}`),
    baseKey: configKey(name, 'BaseUrl'),
    secretKey: configKey(name, 'Secret'),
    ...secretRule,
  }
  return `  ${name}: ${literal(entry)},`
}

/** Of a function that returns the SDK of one of `apis`. */
function signatureOf(apis: NitroApi[]): string {
  const names = apis.map(({ name }) => quote(name)).join(' | ')
  const fallback = fallbackOf(apis)
  return fallback
    ? `<Name extends ${names} = ${quote(fallback)}>(event: ServerEvent, api?: Name): Apis[Name]`
    : `<Name extends ${names}>(event: ServerEvent, api: Name): Apis[Name]`
}

/** The tables are functions, since the app's `credentials.ts` may import this file. */
function visitorCode(routed: NitroApi[], signed: NitroApi[]): (string | false)[] {
  const table = (apis: NitroApi[], entry: (name: string) => string): string =>
    `() => ({ ${apis.map(({ name }) => `${name}: ${entry(name)}`).join(', ')} }), ${literal(fallbackOf(apis))}`
  const visitors = table(
    routed,
    (name) => `{ ...apis.${name}, credentials: auth$${name}.credentials }`,
  )
  return [
    `\nimport { createUseVisitorApi } from '${RUNTIME}/server/use-visitor-api'`,
    ...routed.map(({ name }) => `import * as auth$${name} from '${aliasOf(name)}/server-auth'`),
    `export const useVisitorApi = /* @__PURE__ */ createUseVisitorApi(${visitors})`,
    signed.length > 0 &&
      `import { createSessionHelpers } from '${RUNTIME}/server/session/index'\n` +
        'export const { setApiSession, clearApiSession } = ' +
        `createSessionHelpers(${table(signed, (name) => `auth$${name}.session`)})`,
  ]
}

function sessionTypes(signed: NitroApi[]): string[] {
  const api = `api${fallbackOf(signed) ? '?' : ''}: ${signed.map(({ name }) => quote(name)).join(' | ')}`
  return [
    `import type { ApiTokens } from '${RUNTIME}/server/session/types'`,
    '/** Signs the visitor in with tokens that the app has got itself, such as by OAuth. */',
    `export declare function setApiSession(event: ServerEvent, tokens: ApiTokens, ${api}): Promise<void>`,
    '/** Signs the visitor out. */',
    `export declare function clearApiSession(event: ServerEvent, ${api}): Promise<void>`,
  ]
}

/** The names that `generateNitroClient` exports for these APIs. */
export function nitroExportsOf(apis: NitroApi[]): string[] {
  return [
    'useOpenApi',
    ...(apis.some(({ hasRoutes }) => hasRoutes) ? ['useVisitorApi', 'defineServerApiAuth'] : []),
    ...(apis.some(({ hasSession }) => hasSession) ? ['setApiSession', 'clearApiSession'] : []),
  ]
}

/** What Nitro's handlers get, over all of an app's APIs. */
export function generateNitroClient(apis: NitroApi[]): Files {
  const routed = apis.filter(({ hasRoutes }) => hasRoutes)
  const signed = apis.filter(({ hasSession }) => hasSession)
  const defineAuth =
    routed.length > 0 && `export { defineServerApiAuth } from '${RUNTIME}/server/app-auth'`
  return {
    'index.js': joinLines(
      defineAuth,
      `import { createUseOpenApi } from '${RUNTIME}/server/use-open-api'`,
      apis.map(({ name }) => `import { methods as $${name} } from '${aliasOf(name)}/sdk'`),
      '\nconst apis = {',
      apis.map(entryOf),
      '}',
      `export const useOpenApi = createUseOpenApi(apis, ${literal(fallbackOf(apis))})`,
      ...(routed.length ? visitorCode(routed, signed) : []),
    ),
    'index.d.ts': joinLines(
      defineAuth,
      `import type { ServerEvent } from '${RUNTIME}/server/index'\n`,
      'interface Apis {',
      apis.map(({ name }) => `  ${name}: import('${aliasOf(name)}/sdk').Sdk`),
      '}\n',
      '/** The SDK of an API, bound to its private base URL and secret. ' +
        'It does not check who the visitor is. */',
      `export declare function useOpenApi${signatureOf(apis)}`,
      routed.length > 0 && [
        "/** The SDK of an API, with the visitor's credential and its renewal. */",
        `export declare function useVisitorApi${signatureOf(routed)}`,
      ],
      signed.length > 0 && sessionTypes(signed),
    ),
  }
}
