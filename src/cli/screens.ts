import type { NuxtOptions } from '@nuxt/schema'
import { relative, resolve } from 'pathe'
import pluralize from 'pluralize'
import { writeOnce } from '../generation/files.ts'
import { suggest, UserError } from '../errors.ts'
import type { Resource } from '../generators/inference/collections.ts'
import { hasParts, resolveResources } from '../generators/inference/resources.ts'
import type { App, Screen } from '../generators/screens/app.ts'
import { generateScreen, generateSignIn, slugOf } from '../generators/screens/index.ts'
import { DEFAULT_API } from '../generators/settings.ts'
import type { ApiConfig } from '../nuxt/api-config.ts'
import { resolveApis } from '../nuxt/config.ts'
import { loadAppConfig } from './app-config.ts'
import { readDocument } from './document.ts'
import { findMissing } from './missing.ts'

const SIGN_IN = 'sign-in'

/** The app's APIs as the module resolves them, or only the one that `--api` names. */
export function apisOf(options: NuxtOptions, name?: string): ApiConfig[] {
  const configs = resolveApis(
    { options },
    (options as { openapi?: unknown }).openapi ?? {},
    (message) => {
      throw new UserError(message)
    },
  )
  if (name === undefined) return configs
  const names = configs.map(({ settings }) => settings.name)
  if (names.includes(name)) return [configs[names.indexOf(name)]!]
  throw new UserError(`--api is "${name}", which is not in openapi.apis.${suggest(name, names)}`)
}

/** Whether Nuxt finds a component in `components/` under its file's name. */
function scansComponents({ _layers: [own] }: NuxtOptions): boolean {
  return own?.config.components === undefined
}

export async function openApi(options: NuxtOptions, config: ApiConfig): Promise<App> {
  const { input, load, settings, autoImport } = config
  // Names must be those that connectors have, also before the app turns them on.
  const api = await readDocument(input, { ...load, unfiltered: true })
  const nuxt = options.imports?.autoImport !== false
  const autoImports = { api: autoImport && nuxt, nuxt, components: scansComponents(options) }
  const resources = resolveResources(api, settings.connectors).filter(hasParts)
  return { api, settings, resources, autoImports }
}

function argumentsOf({ settings }: App, name: string): string {
  return settings.name === DEFAULT_API ? name : `${name} --api ${settings.name}`
}

function listResources(apis: App[]): void {
  const rows = apis.flatMap((app) => [
    ...app.resources
      .filter(({ parts }) => parts.getAll)
      .map(({ name, parts: { getAll, create, update, delete: remove } }) => {
        const actions = ['list', create && 'create', update && 'edit', remove && 'delete']
        const about = `${getAll!.path} (${actions.filter(Boolean).join(', ')})`
        return [argumentsOf(app, slugOf(name)), about] as const
      }),
    ...(app.settings.session?.signIn
      ? [[argumentsOf(app, SIGN_IN), 'a sign-in page and its guard'] as const]
      : []),
  ])
  if (!rows.length)
    throw new UserError(
      'The document has no list to make a screen of. If it has, name it in openapi.connectors.resources.<name>.operations.getAll.',
    )
  const width = Math.max(...rows.map(([name]) => name.length))
  console.log('Run nuxt-openapi add with one of these:\n')
  for (const [name, about] of rows) console.log(`  ${name.padEnd(width)}  ${about}`)
}

/** `pets`, `Pets` and `pet` are all the same resource. The top-level API wins over named ones. */
function findResource(apis: App[], wanted: string): [App, Resource] {
  const plain = (name = ''): string => slugOf(name).replaceAll('-', '').toLowerCase()
  for (const spelling of [wanted, pluralize(wanted)].map((each) => plain(each)).filter(Boolean)) {
    const found = apis.flatMap((app): [App, Resource][] => {
      const resource =
        app.resources.find(({ name }) => slugOf(name) === wanted) ??
        app.resources.find(({ name, alias }) => [plain(name), plain(alias)].includes(spelling))
      return resource ? [[app, resource]] : []
    })
    const [first, second] = found
    if (first && (!second || first[0].settings.name === DEFAULT_API)) return first
    if (first) {
      const choices = found.map(([app]) => `add ${argumentsOf(app, wanted)}`)
      throw new UserError(`Several APIs have "${wanted}". Run ${choices.join(' or ')}.`)
    }
  }
  const names = apis.flatMap(({ resources }) => resources.map(({ name }) => slugOf(name)))
  throw new UserError(
    `There is no resource "${wanted}".${suggest(wanted, [...names, SIGN_IN])} To list them, run nuxt-openapi add.`,
  )
}

function findSignIn(configs: ApiConfig[]): ApiConfig {
  const [first = configs[0]!, second] = configs.filter(({ settings }) => settings.session?.signIn)
  if (!second || first.settings.name === DEFAULT_API) return first
  throw new UserError(`Several APIs have a session. Name one, as in --api ${first.settings.name}.`)
}

/** Writes each file that does not exist, in the app's own folders, and says which. */
export function writeScreen({ rootDir, srcDir, dir }: NuxtOptions, { files }: Screen): string[] {
  const folders: Record<string, string> = {
    pages: dir.pages,
    middleware: dir.middleware,
    plugins: dir.plugins,
  }
  return Object.entries(files).map(([file, text]) => {
    const [folder = '', ...rest] = file.split('/')
    const path = resolve(srcDir, folders[folder] ?? folder, ...rest)
    return `${writeOnce(path, text) ? 'Wrote' : 'Kept your'} ${relative(rootDir, path)}`
  })
}

/** What `nuxt-openapi add` does. */
export async function addScreen(wanted?: string, apiName?: string): Promise<void> {
  const root = resolve('.')
  const options = await loadAppConfig(root)
  if (!options)
    throw new UserError(`${root} has no nuxt.config.ts. Run add in the folder that holds it.`)
  const configs = apisOf(options, apiName)
  const apis: App[] = []
  for (const config of wanted === SIGN_IN ? [findSignIn(configs)] : configs)
    apis.push(await openApi(options, config))
  if (!wanted) return listResources(apis)

  const [app, resource] = wanted === SIGN_IN ? [apis[0]!] : findResource(apis, wanted)
  const screen = resource ? await generateScreen(app, resource) : generateSignIn(app)
  console.log(writeScreen(options, screen).join('\n'))
  console.log(['', `The page is at ${screen.route}.`, ...screen.notes].join('\n'))
  const missing = findMissing(options, resource && app.settings)
  if (missing.length)
    console.log(`\nBefore it works:\n${missing.map((step) => `- ${step}`).join('\n')}`)
}
