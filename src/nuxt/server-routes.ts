import type { Nuxt } from '@nuxt/schema'
import { join } from 'pathe'
import {
  applyChanges,
  findScript,
  listScripts,
  ownerOf,
  planChanges,
  readText,
  writeOnce,
} from '../generation/files.ts'
import type { Files } from '../generators/code.ts'
import { type AuthPlan, generateServerAuth } from '../generators/server/auth.ts'
import { findDetours, layOutRoutes } from '../generators/server/layout.ts'
import type { RoutePlan } from '../generators/server/plan.ts'
import {
  generateProxy,
  generateRouteFiles,
  MANIFEST,
  readScaffolded,
} from '../generators/server/routes.ts'
import {
  AUTH_CONTEXT_PATH,
  generateScaffolds,
  transformerPath,
} from '../generators/server/scaffolds.ts'
import type { ApiConfig } from './api-config.ts'
import { relativeTo } from './locations.ts'
import { ownerFor } from './route-owners.ts'
import { findAppAuth } from './visitor-auth.ts'

export interface Handler {
  route: string
  method?: string
  handler: string
  middleware?: boolean
}

/**
 * Writes an API's route files and scaffolds. Returns the routes that Nitro needs besides the files.
 */
export function writeRoutes(nuxt: Nuxt, config: ApiConfig, plans: RoutePlan[]): Handler[] {
  const { settings, server } = config
  const { dir, bff } = server!
  const userFiles = listScripts(dir, true).filter((file) => !ownerOf(readText(join(dir, file))))
  const layout = layOutRoutes(
    plans.filter(({ isUnrouted }) => !isUnrouted),
    userFiles,
  )

  const writtenBefore = readScaffolded(readText(join(dir, MANIFEST)))
  const wanted = bff ? [...generateScaffolds(settings.name, plans)] : []
  const scaffolds = wanted.filter(([path]) => !writtenBefore.includes(path))
  const scaffolded = [...writtenBefore, ...scaffolds.map(([path]) => path)].sort()
  const files = generateRouteFiles(layout, settings, scaffolded)
  const changes = planChanges(dir, ownerFor(config), files, { recursive: true })

  for (const [path, text] of scaffolds) {
    const file = join(nuxt.options.serverDir, path)
    if (!findScript(file)) writeOnce(`${file}.ts`, text)
  }
  applyChanges(changes)
  return findDetours(layout).map(({ route, method, file }) => ({
    route: settings.routes + route,
    method: method || undefined,
    handler: join(dir, file),
  }))
}

/** `#openapi/server`, with whichever of the user's auth context and transformers exist. */
export function proxyFiles(
  nuxt: Nuxt,
  { settings, server, dir }: ApiConfig,
  plans: RoutePlan[],
  auth?: AuthPlan,
): Files {
  const scaffolds = generateScaffolds(settings.name, plans)
  const importPath = (path: string): string | undefined => {
    const file = server!.bff && findScript(join(nuxt.options.serverDir, path))
    // An unedited scaffold changes nothing, and running it would cost its routes their streaming
    // and other media types.
    if (!file || readText(file) === scaffolds.get(path)) return undefined
    return relativeTo(dir, file)
  }

  const transformers = new Map<string, string>()
  for (const resource of new Set(plans.map(({ resource }) => resource).sort())) {
    const path = importPath(transformerPath(settings.name, resource))
    if (path) transformers.set(resource, path)
  }
  const authContext = importPath(AUTH_CONTEXT_PATH)
  const appAuth = findAppAuth(nuxt)
  return {
    ...generateProxy(plans, settings, server!, { authContext, transformers }, auth),
    ...generateServerAuth(settings, server!, auth, appAuth && relativeTo(dir, appAuth)),
  }
}
