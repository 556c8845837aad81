import type { TokenFields } from '../../runtime/server/session/types.ts'
import { type Files, joinLines, quote, RUNTIME } from '../code.ts'
import { typesOf } from '../composables.ts'
import { descriptorName } from '../descriptors.ts'
import type { PlannedSession } from './plan.ts'

const USE_SESSION = `${RUNTIME}/app/session/use-session`

/** The file from which the browser gets the session's operations. */
export const SESSION_OPERATIONS = 'session-operations.js'

function union(paths: (string | undefined)[]): string {
  return paths.flatMap((path) => (path === undefined ? [] : quote(path))).join(' | ') || 'never'
}

/** Adds `useApiSession` to an API's `index.js` and `index.d.ts`. */
export function generateSession({ plan, operations }: PlannedSession, files: Files): Files {
  const { signIn, user } = operations
  const { accessToken, refreshToken }: Partial<TokenFields> = plan.signIn?.fields ?? {}
  const userType = user
    ? `$Without<${typesOf(user)}['data'], ${union(plan.user!.tokenPaths)}>`
    : 'never'
  const signInType = signIn
    ? `$SignIn<${typesOf(signIn)}, ${union([accessToken, refreshToken])}>`
    : 'never'
  const reExport = `export { useApiSession } from '${USE_SESSION}'`
  const descriptors = Object.entries({ signIn, user }).flatMap(([role, operation]) =>
    operation ? `${descriptorName(operation)} as ${role}` : [],
  )
  return {
    [SESSION_OPERATIONS]: joinLines(`export { ${descriptors.join(', ')} } from './operations.js'`),
    'index.js': files['index.js'] + joinLines(reExport),
    'index.d.ts':
      files['index.d.ts'] +
      joinLines(
        `\nimport type { ApiSession as $Session, SignIn as $SignIn, Without as $Without } from '${USE_SESSION}'`,
        reExport,
        `declare module '${RUNTIME}/app/session/types' {`,
        `  interface ApiSessions { ${plan.api}: $Session<${userType}, ${signInType}> }`,
        '}',
      ),
  }
}
