import { readdirSync, rmdirSync } from 'node:fs'
import type { Nuxt } from '@nuxt/schema'
import { join, relative } from 'pathe'
import {
  applyChanges,
  findScript,
  listScripts,
  ownerOf,
  planChanges,
  readText,
  writeOnce,
} from '../build/files.ts'
import type { Files } from '../generators/code.ts'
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
import type { ApiConfig } from './config.ts'

export interface Handler {
  route: string
  method?: string
  handler: string
}

const ownerFor = ({ settings }: ApiConfig): string => `routes of ${settings.name}`

/** Writes an API's route files and scaffolds. Returns the routes that Nitro needs besides the files. */
export function writeRoutes(nuxt: Nuxt, config: ApiConfig, plans: RoutePlan[]): Handler[] {
  const { settings, server } = config
  const { dir, bff } = server!
  const layout = layOutRoutes(
    plans,
    listScripts(dir, true).filter((file) => !ownerOf(readText(join(dir, file)))),
  )
  const before = readScaffolded(readText(join(dir, MANIFEST)))
  const scaffolds = bff
    ? [...generateScaffolds(settings.name, plans)].filter(([path]) => !before.includes(path))
    : []
  const files = generateRouteFiles(
    layout,
    settings,
    [...before, ...scaffolds.map(([path]) => path)].sort(),
  )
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
): Files {
  const scaffolds = generateScaffolds(settings.name, plans)
  const importPath = (path: string): string | undefined => {
    const file = server!.bff && findScript(join(nuxt.options.serverDir, path))
    // An unedited scaffold changes nothing, and running it would cost its routes their streaming and other media types.
    return file && readText(file) !== scaffolds.get(path)
      ? relative(dir, file).replace(/^(?!\.\.\/)/, './')
      : undefined
  }
  const resources = [...new Set(plans.map(({ resource }) => resource))].sort()
  const transformers = resources.map(
    (resource) => [resource, importPath(transformerPath(settings.name, resource))] as const,
  )
  return generateProxy(plans, settings, server!, {
    authContext: importPath(AUTH_CONTEXT_PATH),
    transformers: new Map(transformers.filter((entry): entry is [string, string] => !!entry[1])),
  })
}

/** Removes the route files of an API that is gone, has moved them, or no longer has the generator. */
export function removeAbandonedRoutes(nuxt: Nuxt, configs: ApiConfig[]): void {
  for (const root of ['api', 'routes'].map((name) => join(nuxt.options.serverDir, name))) {
    for (const manifest of listScripts(root, true).filter((file) =>
      `/${file}`.endsWith(`/${MANIFEST}`),
    )) {
      const [dir, owner] = [join(root, manifest, '..'), ownerOf(readText(join(root, manifest)))]
      if (
        !owner ||
        configs.some((config) => config.server?.dir === dir && ownerFor(config) === owner)
      )
        continue
      applyChanges(planChanges(dir, owner, {}, { recursive: true }))
      if (dir !== root && !readdirSync(dir).length) rmdirSync(dir)
    }
  }
}
