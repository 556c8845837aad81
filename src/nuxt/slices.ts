import { addVitePlugin } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import { join } from 'pathe'
import { printSlice } from '../generators/scripts.ts'
import { aliasOf } from '../generators/settings.ts'
import type { ApiOutput } from './api-output.ts'

/** The ids of Vite modules that are scripts once compiled. */
const SCRIPT_ID = /\.(?:vue|m?[jt]sx?)(?:\?(?!.*type=style).*)?$/

/** The part of ESTree that is read here. */
interface Statement {
  type: string
  start: number
  end: number
  source?: { value: string }
  specifiers?: { imported?: { name?: string }; local: { name: string } }[]
}

export function sliceIdOf(apiName: string, exportName: string): string {
  return `\0openapi-slice:${apiName}/${exportName}`
}

/**
 * In a production build, points each import of a composable at a module that holds only that one.
 * Every plugin would otherwise parse all operations, twice, just for the bundler to drop them.
 */
export function sliceImports(nuxt: Nuxt, outputs: ApiOutput[]): void {
  if (nuxt.options.dev || nuxt.options._prepare) return
  const sources = new Map(
    outputs.flatMap((output) => {
      const { dir, settings } = output.config
      const slice = (name: string): string | undefined =>
        printSlice(output.generation!.scripts, name, output.replyChunkOf)
      const api = { name: settings.name, slice }
      return [aliasOf(settings.name), join(dir, 'index')].map((source) => [source, api] as const)
    }),
  )
  const slices = new Map<string, string>()

  function redirect({ type, source, specifiers = [] }: Statement): string | undefined {
    const api = type === 'ImportDeclaration' && sources.get(source!.value)
    if (!api || !specifiers.length || specifiers.some(({ imported }) => !imported?.name))
      return undefined
    return specifiers
      .map(({ imported, local }) => {
        const id = sliceIdOf(api.name, imported!.name!)
        const code = api.slice(imported!.name!)
        if (code) slices.set(id, code)
        return `import { ${imported!.name} as ${local.name} } from ${JSON.stringify(code ? id.slice(1) : source!.value)};`
      })
      .join('')
  }

  addVitePlugin({
    name: 'openapi:slices',
    enforce: 'post',
    resolveId: {
      filter: { id: /^openapi-slice:/ },
      handler: (id) => (slices.has(`\0${id}`) ? `\0${id}` : undefined),
    },
    load: { filter: { id: /openapi-slice:/ }, handler: (id) => slices.get(id) },
    transform: {
      // After Nuxt has added auto-imports, and has marked call sites by where their imports lead.
      order: 'post',
      filter: { id: SCRIPT_ID, code: [...sources.keys()] },
      handler(code) {
        let result = code
        for (const statement of (this.parse(code).body as unknown as Statement[]).toReversed()) {
          const replacement = redirect(statement)
          // Line breaks are kept, which leaves the source map true for the lines below.
          if (replacement)
            result =
              result.slice(0, statement.start) +
              replacement +
              code.slice(statement.start, statement.end).replace(/.+/g, '') +
              result.slice(statement.end)
        }
        return result === code ? undefined : { code: result, map: null }
      },
    },
  })
}
