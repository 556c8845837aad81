import { addTemplate, addVitePlugin } from '@nuxt/kit'
import { join } from 'pathe'
import { quote } from '../generators/code.ts'
import type { ApiOutput } from './api-output.ts'
import { sliceIdOf } from './slices.ts'

export const FILTERS_TEMPLATE = 'openapi-filters.mjs'

const PLACEHOLDER = '__OPENAPI_FILTER_RULES__'

/** The part of a bundler's chunk that is read here. */
interface Chunk {
  modules: Record<string, { renderedExports: string[] }>
}

const printModule = (json: string): string =>
  `export const filterRules = /* @__PURE__ */ JSON.parse(${quote(json)})\n`

function toJson(
  outputs: ApiOutput[],
  keeps?: (output: ApiOutput, descriptor: string) => boolean,
): string {
  const entries = outputs.flatMap((output) =>
    [...(output.generation?.filters ?? [])].flatMap(([descriptor, entry]) =>
      keeps?.(output, descriptor) === false ? [] : entry,
    ),
  )
  return `{${entries.join()}}`
}

/** The rules of the operations whose `$fetchX` a bundle has. */
function toBundledJson(outputs: ApiOutput[], chunks: Chunk[]): string {
  const modules = new Map(chunks.flatMap((chunk) => Object.entries(chunk.modules)))
  return toJson(outputs, ({ config, generation }, descriptor) => {
    const fetcher = generation!.scripts.composables.fetchers.get(descriptor)!
    const index = modules.get(join(config.dir, 'index.js'))
    return (
      modules.has(sliceIdOf(config.settings.name, fetcher)) ||
      !!index?.renderedExports.includes(fetcher)
    )
  })
}

/** Gives `useApiFilters` its rules. Vite's build keeps only those that it can be asked for. */
export function addFilterRules(outputs: ApiOutput[]): void {
  addTemplate({ filename: FILTERS_TEMPLATE, getContents: () => printModule(toJson(outputs)) })
  addVitePlugin({
    name: 'openapi:filters',
    apply: 'build',
    enforce: 'pre',
    transform: {
      filter: { id: /openapi-filters\.mjs$/ },
      handler: () => ({ code: printModule(PLACEHOLDER), map: { mappings: '' } }),
    },
    // Which operations are in the bundle is only known once it has been shaken.
    renderChunk(code, _chunk, _options, { chunks }) {
      if (!code.includes(PLACEHOLDER)) return undefined
      const json = toBundledJson(outputs, Object.values(chunks))
      return { code: code.replace(new RegExp(`.${PLACEHOLDER}.`), () => quote(json)), map: null }
    },
  })
}
