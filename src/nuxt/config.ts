import { resolveAlias } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import { join, relative, resolve } from 'pathe'
import { UserError } from '../errors.ts'
import { DEFAULT_API, optionsPathOf } from '../generators/settings.ts'
import type { ApiOptions, ModuleOptions } from '../options.ts'
import { findDocument, type Input, toInput } from '../document/source.ts'
import type { ApiConfig } from './api-config.ts'
import { logger } from './api-output.ts'
import { locateInput, locateOverlays } from './locations.ts'
import { resolveMock } from './mock-options.ts'
import { findTakenEntries } from './optional-entries.ts'
import { validateOptions } from './validate.ts'

/** A command has the app's config, and no running Nuxt. */
type App = Pick<Nuxt, 'options'>

/** The document in the root of the app, or of one of its layers. */
function defaultInput(nuxt: App): Input {
  const { _layers: layers, rootDir, dev } = nuxt.options
  const found = layers.map((layer) => findDocument(layer.cwd)).find(Boolean)
  if (found) return toInput(found)
  // Dev keeps running, and picks the document up once it is there.
  if (dev) return toInput(join(rootDir, 'openapi.yaml'))
  throw new UserError(
    `There is no openapi.yaml, openapi.yml or openapi.json in ${rootDir}. Add one, or set openapi.input to the document's path or URL.`,
  )
}

function resolveInput(nuxt: App, name: string, { input }: ApiOptions): Input {
  if (!input && name === DEFAULT_API) return defaultInput(nuxt)
  if (!input)
    throw new UserError(`openapi.apis.${name} has no input. Set it to the document's path or URL.`)
  return locateInput(nuxt.options, name, input)
}

/** The URL that Nitro serves a folder of route files at. */
function routePrefix(nuxt: App, dir: string, option: string): string {
  const path = relative(nuxt.options.serverDir, dir)
  if (/^(?:api|routes\/[\w-]+)(?:\/[\w-]+)*$/.test(path)) return `/${path.replace(/^routes\//, '')}`
  throw new UserError(
    `${option} is "${relative(nuxt.options.rootDir, dir)}". Use server/api, or a folder with a plain name inside server/api or server/routes.`,
  )
}

const GENERATOR_OF_OPTION = [
  ['server', 'nuxtServer'],
  ['session', 'nuxtServer'],
  ['connectors', 'connectors'],
] as const

function resolveApi(nuxt: App, name: string, options: ApiOptions): ApiConfig {
  const { rootDir, buildDir, serverDir, alias } = nuxt.options
  const own = name === DEFAULT_API ? '' : name
  const at = optionsPathOf(name)
  const toPath = (path: string): string => resolve(rootDir, resolveAlias(path, alias))
  const generators = [...new Set(options.generators ?? (['useFetch', 'useAsyncData'] as const))]
  for (const [option, generator] of GENERATOR_OF_OPTION) {
    if (options[option] && !generators.includes(generator))
      throw new UserError(
        `${at}.${option} has no effect without its generator. Add "${generator}" to ${at}.generators.`,
      )
  }
  const server = generators.includes('nuxtServer')
    ? {
        ...options.server,
        dir: options.server?.dir ? toPath(options.server.dir) : join(serverDir, 'api', own),
      }
    : undefined
  const dir = options.output ? toPath(options.output) : join(buildDir, 'openapi', own)

  const { include, exclude, names, dates, basePath, envelope, connectors, deepArrays } = options
  return {
    input: resolveInput(nuxt, name, options),
    load: {
      include,
      exclude,
      names,
      dates,
      basePath,
      envelope,
      unfiltered: generators.includes('connectors') || undefined,
      overlays: locateOverlays(nuxt.options, name, options.overlays),
      patch: options.patch,
      provided: options.provided,
      int64: options.int64,
      booleans: options.booleans,
    },
    settings: {
      name,
      generators,
      connectors,
      deepArrays,
      defaults: options.defaults,
      routes: server && routePrefix(nuxt, server.dir, `${at}.server.dir`),
      public: server?.public,
      unrouted: server?.exclude,
      secretScheme: server?.scheme,
      session: options.session,
      forwardHeaders: server?.forwardHeaders,
      forwardCookies: server?.forwardCookies,
    },
    dir,
    committed: !!options.output,
    autoImport: options.autoImport ?? true,
    validate: options.validate ?? 'warn',
    server,
    takenEntries: [],
  }
}

/** `report` gets each faulty option, which is then left out. */
export function resolveApis(
  nuxt: App,
  given: unknown,
  report: (message: string) => void,
): ApiConfig[] {
  const valid = validateOptions(given, 'openapi', report) as ModuleOptions
  const { apis = {}, mock, validate, ...main } = valid
  const named = Object.entries(apis).filter(([, options]) => options)
  const hasMainOptions = Object.keys(main).length > 0
  const hasMain = hasMainOptions || !named.length || findDocument(nuxt.options.rootDir)
  const resolved = named.map(([name, options]) => resolveApi(nuxt, name, { validate, ...options }))
  if (hasMain) {
    const config = resolveApi(nuxt, DEFAULT_API, { validate, ...main })
    // A document in the root that a named API uses is not a top-level API as well.
    const isClaimed = resolved.some(({ input }) => input.url === config.input.url)
    if (hasMainOptions || !isClaimed) resolved.unshift(config)
  }

  const names = resolved.map(({ settings }) => settings.name)
  for (const config of resolved) {
    config.mock = resolveMock(nuxt, apis[config.settings.name]?.mock, mock)
    config.takenEntries = findTakenEntries(config, names, logger.warn)
  }

  const dirs = resolved.flatMap(({ dir, server }) => (server ? [dir, server.dir] : dir))
  const shared = dirs.find((dir, index) => dirs.indexOf(dir) !== index)
  if (shared)
    throw new UserError(
      `${shared} is used twice as an output or server.dir. Give each its own folder.`,
    )
  return resolved
}
