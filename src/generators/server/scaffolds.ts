import { upperFirst } from 'scule'
import { joinLines, quote, RUNTIME } from '../code.ts'
import { aliasOf, DEFAULT_API, prefixOf } from '../settings.ts'
import type { RoutePlan } from './plan.ts'

export function transformerName(apiName: string, resource: string): string {
  return `transform${prefixOf(apiName)}${upperFirst(resource)}`
}

/** Relative to `server/`, without an extension. */
export function transformerPath(apiName: string, resource: string): string {
  return `bff/transformers/${apiName === DEFAULT_API ? '' : `${apiName}/`}${resource}`
}

export const AUTH_CONTEXT_PATH = 'auth/context'

// A scaffold counts as unedited only while it equals these texts, so changing one here would turn
// on every untouched copy of it in existing apps.

const AUTH_TYPES = `export interface AuthContext {
  isAuthenticated: boolean
  userId: string | null
  roles: string[]
  permissions: string[]
}
`

const AUTH_CONTEXT = `import type { H3Event } from '${RUNTIME}/server/index'
import type { AuthContext } from './types'

/**
 * Says who the visitor is, before the API is called. A throw refuses the request.
 * Until this reads your session, nobody is signed in, and only \`server.public\` operations get the secret.
 */
export async function getAuthContext(_event: H3Event): Promise<AuthContext> {
  return { isAuthenticated: false, userId: null, roles: [], permissions: [] }
}
`

function transformer(apiName: string, resource: string): string {
  const name = transformerName(apiName, resource)
  return joinLines(
    `import type { H3Event, ResourceData } from '${aliasOf(apiName)}/server'`,
    `import type { AuthContext } from '${apiName === DEFAULT_API ? '' : '../'}../../auth/types'\n`,
    '/** Shapes each successful JSON response of these routes before it leaves the server. A throw answers 500. */',
    `export async function ${name}(data: ResourceData[${quote(resource)}], _event: H3Event, _auth: AuthContext): Promise<unknown> {`,
    '  return data',
    '}',
  )
}

/** The files that `server.bff` writes once, by their path in `server/` without an extension. */
export function generateScaffolds(apiName: string, plans: RoutePlan[]): Map<string, string> {
  return new Map([
    ['auth/types', AUTH_TYPES],
    [AUTH_CONTEXT_PATH, AUTH_CONTEXT],
    ...plans.map(
      ({ resource }) =>
        [transformerPath(apiName, resource), transformer(apiName, resource)] as const,
    ),
  ])
}
