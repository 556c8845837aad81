import { fileURLToPath } from 'node:url'
import { addTemplate, addVitePlugin } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import { join, normalize } from 'pathe'
import { quote } from '../generators/code.ts'
import { resolveDefaults } from '../generators/defaults.ts'
import { descriptorName } from '../generators/descriptors.ts'
import { planReplies } from '../generators/replies.ts'
import { type ChunkOf, printOperations } from '../generators/scripts.ts'
import type { ApiOutput } from './api-output.ts'

const PREFIX = 'openapi-replies:'

interface CheckedApi {
  name: string
  output: ApiOutput
  /** Its `operations.js`. */
  file: string
  /** The code of each checked operation's chunk, by the name of its descriptor. */
  chunks: Map<string, () => string>
}

/** Neither builder is a dependency, so their hooks have no types here. */
interface WebpackHooks {
  hook: (name: string, run: (configs: { module: { rules: object[] } }[]) => void) => void
}

async function planChunks(output: ApiOutput): Promise<CheckedApi> {
  const { config, generation } = output
  const api = await generation!.model!({})
  const defaults = await resolveDefaults(api, config.settings.defaults)
  const checked = api.operations.filter((each) =>
    [config.validate, defaults.get(each)?.options?.validate].includes('error'),
  )
  const chunks = new Map(
    checked.map((operation) => [
      descriptorName(operation),
      () => `export default JSON.parse(${quote(JSON.stringify(planReplies(api, operation)))})`,
    ]),
  )
  return { name: config.settings.name, output, file: join(config.dir, 'operations.js'), chunks }
}

function printChecked({ generation }: ApiOutput, chunkOf?: ChunkOf): string {
  return printOperations(generation!.scripts.operations, chunkOf)
}

function addToVite(apis: CheckedApi[]): void {
  for (const { name, output, chunks } of apis) {
    output.replyChunkOf = (descriptor) =>
      chunks.has(descriptor) ? `${PREFIX}${name}/${descriptor}` : undefined
  }

  function load(id: string): string | undefined {
    const owner = apis.find(({ file }) => file === id)?.output
    if (owner) return printChecked(owner, owner.replyChunkOf)
    if (!id.startsWith(`\0${PREFIX}`)) return undefined
    const [api, name = ''] = id.slice(`\0${PREFIX}`.length).split('/')
    return apis.find((each) => each.name === api)?.chunks.get(name)?.()
  }

  addVitePlugin({
    name: 'openapi:replies',
    enforce: 'pre',
    resolveId: { filter: { id: /^openapi-replies:/ }, handler: (id) => `\0${id}` },
    load: { filter: { id: /openapi-replies:|\/operations\.js$/ }, handler: load },
  })
}

function addToWebpack(nuxt: Nuxt, apis: CheckedApi[]): void {
  const loader = fileURLToPath(new URL('replies-loader.js', import.meta.url))
  const rules = apis.map(({ name: api, output, file, chunks }) => {
    const files = [...chunks].map(([name, getContents], index) => {
      const filename = `openapi-replies/${api}/${index}.mjs`
      return [name, addTemplate({ filename, getContents, write: true }).dst] as const
    })
    const paths = new Map(files)
    const code = printChecked(output, (descriptor) => paths.get(descriptor))
    const test = (path: string): boolean => normalize(path) === file
    return { test, enforce: 'pre', loader, options: { code } }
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
