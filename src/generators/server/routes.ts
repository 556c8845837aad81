import type { ServerOptions } from '../../options.ts'
import { splitRoute } from '../../runtime/core/operation.ts'
import { Code, type Files, joinLines, literal, quote, RUNTIME } from '../code.ts'
import { aliasOf, configKey, type Settings } from '../settings.ts'
import { type AuthPlan, SERVER_AUTH } from './auth.ts'
import type { RouteFile } from './layout.ts'
import type { RoutePlan } from './plan.ts'
import { transformerName } from './scaffolds.ts'

export const MANIFEST = '_routes.ts'
const SCAFFOLDED = '// Written once, and not again if deleted: '

export function readScaffolded(manifest = ''): string[] {
  const line = manifest.split('\n').find((line) => line.startsWith(SCAFFOLDED))
  return line?.slice(SCAFFOLDED.length).split(' ') ?? []
}

function manifestLines({ file, plans, takenBy }: RouteFile, prefix?: string): string[] {
  return plans.map(({ id, operation: { route } }) => {
    const [method, declared] = splitRoute(route)
    const path = prefix + declared
    const entry = { operationId: id, method, path, file: takenBy ?? file, generated: !takenBy }
    return `  ${literal(entry)},`
  })
}

export function generateRouteFiles(
  layout: RouteFile[],
  { name, routes }: Settings,
  scaffolded: string[],
): Files {
  const files: Files = {}
  for (const { file, plans } of layout.filter(({ takenBy }) => !takenBy)) {
    const served = plans.map(({ operation }) => quote(operation.route))
    files[file] = joinLines(
      `import { defineApiRoute } from '${aliasOf(name)}/server'\n`,
      `export default defineApiRoute(${served.join(', ')})`,
    )
  }
  files[MANIFEST] = joinLines(
    scaffolded.length > 0 && SCAFFOLDED + scaffolded.join(' '),
    'export const routes = [',
    layout.flatMap((routeFile) => manifestLines(routeFile, routes)),
    ']',
  )
  return files
}

/** The user's files that the proxy runs, as import paths. */
export interface ProxyImports {
  authContext?: string
  transformers: Map<string, string>
}

/** `#openapi/server`, which every route file of an API calls. */
export function generateProxy(
  plans: RoutePlan[],
  { name, routes }: Settings,
  options: ServerOptions,
  { authContext, transformers }: ProxyImports,
  auth?: AuthPlan,
): Files {
  const { origins, maxBodySize, timeout, forwardHeaders, forwardCookies } = options
  const config = {
    api: name,
    prefix: routes,
    baseKey: configKey(name, 'BaseUrl'),
    secretKey: configKey(name, 'Secret'),
    origins,
    maxBodySize,
    timeout,
    forwardCookies,
    forwardHeaders: forwardHeaders?.map((header) => header.toLowerCase()),
    ...auth?.secretRule,
    credentials: new Code('auth.credentials'),
    getAuthContext: authContext && new Code('getAuthContext'),
  }
  const lineOf = ({ resource, operation, int64From }: RoutePlan): string => {
    const transform = transformers.has(resource)
      ? new Code(transformerName(name, resource))
      : undefined
    const int64 = int64From && new Code(`operations.${int64From}.int64`)
    return `  ${literal({ ...operation, int64, transform })},`
  }
  const { signIn, user } = auth?.session ?? {}
  const ofSession = plans.filter(
    ({ operation: { route } }) => route === signIn?.route || route === user?.route,
  )
  const resources = [...Map.groupBy(plans, ({ resource }) => resource)]
  const resourceLines = resources.map(([resource, group]) => {
    const names = group.map((plan) => quote(plan.name)).join(' | ')
    return `  ${quote(resource)}: JsonData<$Operations[${names}]>`
  })
  return {
    'server.js': joinLines(
      `import { createProxy } from '${RUNTIME}/server/index'`,
      auth?.session && `import { createSessionRoute } from '${RUNTIME}/server/session/index'`,
      `import * as auth from './${SERVER_AUTH}.js'`,
      plans.some(({ int64From }) => int64From) && "import * as operations from './operations.js'",
      authContext && `import { getAuthContext } from ${quote(authContext)}`,
      [...transformers].map(
        ([resource, path]) => `import { ${transformerName(name, resource)} } from ${quote(path)}`,
      ),
      `\nconst config = ${literal(config)}\n`,
      'export const defineApiRoute = createProxy(config, [',
      plans.filter(({ isUnrouted }) => !isUnrouted).map(lineOf),
      '])',
      auth?.session && [
        '\nexport const sessionRoute = createSessionRoute(config, auth.session, [',
        ...ofSession.map(lineOf),
        '])',
      ],
    ),
    'server.d.ts': joinLines(
      `import type { DefineApiRoute, JsonData } from '${RUNTIME}/server/index'`,
      "import type { $Operations } from './types.js'\n",
      `export type { AuthRequest, H3Event } from '${RUNTIME}/server/index'`,
      'export declare const defineApiRoute: DefineApiRoute\n',
      '/** What each transformer receives. */',
      'export interface ResourceData {',
      resourceLines,
      '}',
    ),
  }
}
