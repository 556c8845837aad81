import { addTypeTemplate, updateTemplates } from '@nuxt/kit'
import type { Nuxt, NuxtHooks } from '@nuxt/schema'
import { dirname, join, relative } from 'pathe'
import { joinLines, quote } from '../generators/code.ts'

type ImportsContext = Parameters<NuxtHooks['imports:context']>[0]

const TEMPLATE = 'types/openapi-imports.d.ts'

/** Aliases keep an operation's description and `@deprecated` in the editor. */
function declareGlobals(namespace: string, path: string, names: string[]): string {
  return joinLines(
    `import * as ${namespace} from ${quote(path)}`,
    'declare global {',
    names.map((name) => `  export import ${name} = ${namespace}.${name}`),
    '}',
    `type ${namespace}Names = ${names.map(quote).join(' | ') || 'never'}`,
    "declare module 'vue' {",
    `  interface ComponentCustomProperties extends Pick<typeof ${namespace}, ${namespace}Names> {}`,
    '}',
  )
}

/**
 * Declares what is auto-imported from `modules`, for scripts and templates. Nuxt would write two
 * `import()` types for each name, and TypeScript's time to find those grows with their square.
 */
export function addGlobalTypes(nuxt: Nuxt, modules: string[]): void {
  if (nuxt.options.imports.autoImport === false || !modules.length) return
  let context: ImportsContext
  nuxt.hook('imports:context', (created) => void (context = created))

  async function getContents(): Promise<string> {
    // These lack the names that the app has taken for composables of its own.
    const imports = await context.getImports()
    const dir = dirname(join(nuxt.options.buildDir, TEMPLATE))
    const blocks = modules.map((path, index) => {
      const names = imports.filter(({ from }) => from === path).map(({ name }) => name)
      return declareGlobals(`api${index}`, relative(dir, path), names)
    })
    return blocks.join('\n')
  }
  addTypeTemplate({ filename: TEMPLATE, getContents })

  nuxt.hook('app:templatesGenerated', async (_, changed) => {
    if (nuxt.options.dev && changed.some(({ filename }) => filename === 'imports.d.ts'))
      await updateTemplates({ filter: ({ filename }) => filename === TEMPLATE })
  })
}
