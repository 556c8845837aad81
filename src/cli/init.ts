import { existsSync } from 'node:fs'
import { defineCommand } from 'citty'
import { join, relative, resolve } from 'pathe'
import { findScript, writeOnce } from '../generation/files.ts'
import { UserError } from '../errors.ts'
import { DEFAULT_API } from '../generators/settings.ts'
import type { ModuleOptions } from '../options.ts'
import type { Corrections } from '../document/entry.ts'
import { findDocument, type Input, toInput } from '../document/source.ts'
import { loadAppConfig } from './app-config.ts'
import { CALLBACKS_PLUGIN, detectPagination, paginationPlugin } from './plugins.ts'
import { readDocument, warnAboutOverlays } from './document.ts'
import { OVERLAY_FLAG, overlaysOf } from './flags.ts'

interface App {
  plugins: string
  input?: Input
  corrections?: Corrections
}

function conventionalInput(root: string): Input | undefined {
  const found = findDocument(root)
  return found ? toInput(found) : undefined
}

function readAppWithoutConfig(root: string): App {
  const hasAppFolder = existsSync(join(root, 'app'))
  if (!hasAppFolder && !existsSync(join(root, 'app.vue')))
    throw new UserError(
      `${root} is not a Nuxt app. Run init in the folder that holds nuxt.config.ts.`,
    )
  const source = hasAppFolder ? join(root, 'app') : root
  return { plugins: join(source, 'plugins'), input: conventionalInput(root) }
}

/** The app's plugin folder and document, as Nuxt itself sees them. */
async function readApp(root: string): Promise<App> {
  const config = await loadAppConfig(root)
  if (!config) return readAppWithoutConfig(root)

  const { locateInput, locateOverlays } = await import('../nuxt/locations.ts')
  const { apis = {}, ...main } = (config as { openapi?: ModuleOptions }).openapi ?? {}
  const conventional = conventionalInput(root)
  const [firstApi] = main.input || conventional ? [] : Object.entries(apis)
  const [name, { input, overlays, patch }] = firstApi ?? [DEFAULT_API, main]
  return {
    plugins: resolve(config.srcDir, config.dir.plugins),
    input: input ? locateInput(config, name, input) : conventional,
    corrections: { overlays: locateOverlays(config, name, overlays), patch },
  }
}

export const init = defineCommand({
  meta: {
    name: 'init',
    description: 'Write the plugins that this Nuxt app needs, for callbacks and pagination',
  },
  args: {
    document: {
      type: 'positional',
      required: false,
      description: "The document to read pagination from, or - for a pipe. Defaults to the app's",
    },
    ...OVERLAY_FLAG,
    pagination: {
      type: 'boolean',
      description: 'Write the pagination plugin even where the document is enough',
    },
  },
  async run({ args, rawArgs }) {
    const root = resolve('.')
    const app = await readApp(root)
    const input = args.document || app.input
    // The app's corrections are for its own document.
    const own = args.document ? undefined : app.corrections
    const overlays = [...(own?.overlays ?? []), ...(overlaysOf(rawArgs) ?? [])]
    const api = input ? await readDocument(input, { ...own, overlays }) : undefined
    if (api) warnAboutOverlays(api, overlays)
    const detected = api && detectPagination(api)
    // One plugin would replace the convention that the document gives each operation.
    const hasPlugin = !!findScript(join(app.plugins, 'api-pagination'))
    const isDocumentEnough = detected && !args.pagination && !hasPlugin
    const plugins = {
      'api-callbacks': CALLBACKS_PLUGIN,
      ...(!isDocumentEnough && { 'api-pagination': paginationPlugin(detected) }),
    }
    for (const [name, text] of Object.entries(plugins)) {
      const path = join(app.plugins, name)
      const existing = findScript(path)
      const written = !existing && writeOnce(`${path}.ts`, text)
      console.log(`${written ? 'Wrote' : 'Kept your'} ${relative(root, existing ?? `${path}.ts`)}`)
    }
    if (isDocumentEnough)
      console.log(
        'No pagination plugin is needed: the document shows how its lists page. ' +
          'To write one anyway, add --pagination.',
      )
  },
})
