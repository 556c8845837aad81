import { addVitePlugin } from '@nuxt/kit'
import { join } from 'pathe'
import { quote } from '../generators/code.ts'
import { resolveDefaults } from '../generators/defaults.ts'
import { descriptorName } from '../generators/descriptors.ts'
import { planReplies } from '../generators/replies.ts'
import type { ApiOutput } from './api-output.ts'

const PREFIX = 'openapi-replies:'

/** The start of a descriptor, in `operations.js` or in a slice of it. */
const DESCRIPTOR = /^(?:export )?const (\$\S+) = \{/gm

/** The code of each checked operation's chunk, by its id. */
async function planChunks({ config, generation }: ApiOutput): Promise<[string, () => string][]> {
  const api = await generation!.model!({})
  const defaults = await resolveDefaults(api, config.settings.defaults)
  return api.operations
    .filter((each) => [config.validate, defaults.get(each)?.options?.validate].includes('error'))
    .map((operation) => [
      `${PREFIX}${config.settings.name}/${descriptorName(operation).slice(1)}`,
      () => `export default JSON.parse(${quote(JSON.stringify(planReplies(api, operation)))})`,
    ])
}

/**
 * In a build, lets each checked descriptor import its replies' schemas. It is done here and not in
 * the generated file, which the SDK shares and which is the same in dev.
 */
export async function addReplyChunks(outputs: ApiOutput[]): Promise<void> {
  const chunks = new Map((await Promise.all(outputs.map(planChunks))).flat())
  const apiOf = (id: string): string | undefined =>
    outputs.find(
      ({ config: { dir, settings } }) =>
        id === join(dir, 'operations.js') || id.startsWith(`\0openapi-slice:${settings.name}/`),
    )?.config.settings.name

  addVitePlugin({
    name: 'openapi:replies',
    resolveId: { filter: { id: /^openapi-replies:/ }, handler: (id) => `\0${id}` },
    load: { filter: { id: /openapi-replies:/ }, handler: (id) => chunks.get(id.slice(1))?.() },
    transform: {
      filter: { id: /openapi-slice:|\/operations\.js$/ },
      handler(code, id) {
        const api = apiOf(id)
        if (!api) return undefined
        const withReplies = (start: string, name: string): string => {
          const chunk = `${PREFIX}${api}/${name.slice(1)}`
          return chunks.has(chunk) ? `${start} replies: () => import(${quote(chunk)}),` : start
        }
        return { code: code.replace(DESCRIPTOR, withReplies), map: null }
      },
    },
  })
}
