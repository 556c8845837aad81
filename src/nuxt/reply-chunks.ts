import { fileURLToPath } from 'node:url'
import { addTemplate, addVitePlugin } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import { join, normalize } from 'pathe'
import { quote } from '../generators/code.ts'
import { resolveDefaults } from '../generators/defaults.ts'
import { descriptorName } from '../generators/descriptors.ts'
import { planReplies } from '../generators/replies.ts'
import { addReplyImports } from '../generators/reply-imports.ts'
import type { ApiOutput } from './api-output.ts'

const PREFIX = 'openapi-replies:'

interface CheckedApi {
  name: string
  /** Its `operations.js`. */
  file: string
  /** The code of each checked operation's chunk, by the name of its descriptor. */
  chunks: Map<string, () => string>
}

/** Neither builder is a dependency, so their hooks have no types here. */
interface WebpackHooks {
  hook: (name: string, run: (configs: { module: { rules: object[] } }[]) => void) => void
}

async function planChunks({ config, generation }: ApiOutput): Promise<CheckedApi> {
  const api = await generation!.model!({})
  const defaults = await resolveDefaults(api, config.settings.defaults)
  const checked = api.operations.filter((each) =>
    [config.validate, defaults.get(each)?.options?.validate].includes('error'),
  )
  const chunks = new Map(
    checked.map((operation) => [
      descriptorName(operation).slice(1),
      () => `export default JSON.parse(${quote(JSON.stringify(planReplies(api, operation)))})`,
    ]),
  )
  return { name: config.settings.name, file: join(config.dir, 'operations.js'), chunks }
}

function addToVite(apis: CheckedApi[]): void {
  function load(id: string): string | undefined {
    const [api, name = ''] = id.slice(`\0${PREFIX}`.length).split('/')
    return apis.find((each) => each.name === api)?.chunks.get(name)?.()
  }

  addVitePlugin({
    name: 'openapi:replies',
    resolveId: { filter: { id: /^openapi-replies:/ }, handler: (id) => `\0${id}` },
    load: { filter: { id: /openapi-replies:/ }, handler: load },
    transform: {
      filter: { id: /openapi-slice:|\/operations\.js$/ },
      handler(code, id) {
        const api = apis.find(
          ({ name, file }) => id === file || id.startsWith(`\0openapi-slice:${name}/`),
        )
        if (!api) return undefined
        const chunkOf = (name: string): string | undefined =>
          api.chunks.has(name) ? `${PREFIX}${api.name}/${name}` : undefined
        return { code: addReplyImports(code, chunkOf), map: null }
      },
    },
  })
}

function addToWebpack(nuxt: Nuxt, apis: CheckedApi[]): void {
  const loader = fileURLToPath(new URL('replies-loader.js', import.meta.url))
  const rules = apis.map(({ name: api, file, chunks }) => {
    const files = [...chunks].map(([name, getContents], index) => {
      const filename = `openapi-replies/${api}/${index}.mjs`
      return [name, addTemplate({ filename, getContents, write: true }).dst]
    })
    const test = (path: string): boolean => normalize(path) === file
    return { test, enforce: 'pre', loader, options: { chunks: Object.fromEntries(files) } }
  })
  for (const builder of ['webpack', 'rspack'])
    (nuxt as unknown as WebpackHooks).hook(`${builder}:config`, (configs) => {
      for (const { module } of configs) module.rules.push(...rules)
    })
}

/**
 * In a build, lets each checked descriptor import its replies' schemas. It is done here and not in
 * the generated file, which the SDK shares and which is the same in dev.
 */
export async function addReplyChunks(nuxt: Nuxt, outputs: ApiOutput[]): Promise<void> {
  const apis = await Promise.all(outputs.map(planChunks))
  const { builder } = nuxt.options
  if (typeof builder === 'string' && /webpack|rspack/.test(builder)) addToWebpack(nuxt, apis)
  else addToVite(apis)
}
