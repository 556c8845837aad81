import { existsSync } from 'node:fs'
import { defineCommand } from 'citty'
import { join, relative, resolve } from 'pathe'
import { findScript, writeOnce } from '../build/files.ts'
import { messageOf, UserError } from '../errors.ts'
import type { ModuleOptions } from '../options.ts'
import { findDocument, type Input, isRemote, toInput } from '../spec/source.ts'
import { detectPagination } from './detect-pagination.ts'
import { readDocument } from './document.ts'
import { CALLBACKS_PLUGIN, paginationPlugin } from './plugins.ts'

interface App {
  plugins: string
  input?: Input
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
  const hasConfig = findScript(join(root, 'nuxt.config')) || findScript(join(root, '.config/nuxt'))
  if (!hasConfig) return readAppWithoutConfig(root)

  const { loadNuxtConfig, resolveAlias } = await import('@nuxt/kit')
  const config = await loadNuxtConfig({ cwd: root }).catch((error: unknown) => {
    const [reason] = messageOf(error).split('\n')
    throw new UserError(
      `The Nuxt config cannot be loaded (${reason}). ` +
        `Install the app's dependencies, or correct the config.`,
    )
  })
  const fromOption = (option: ModuleOptions['input']): Input | undefined => {
    const { url, headers } = typeof option === 'object' ? option : { url: option, headers: {} }
    if (!url) return undefined
    return toInput(isRemote(url) ? url : resolve(root, resolveAlias(url, config.alias)), headers)
  }
  const { input, apis = {} } = (config as { openapi?: ModuleOptions }).openapi ?? {}
  const [firstApi] = Object.values(apis)
  return {
    plugins: resolve(config.srcDir, config.dir.plugins),
    input: fromOption(input) ?? conventionalInput(root) ?? fromOption(firstApi?.input),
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
    pagination: {
      type: 'boolean',
      description: 'Write the pagination plugin even where the document is enough',
    },
  },
  async run({ args }) {
    const root = resolve('.')
    const app = await readApp(root)
    const input = args.document || app.input
    const detected = input ? detectPagination(await readDocument(input)) : undefined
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
