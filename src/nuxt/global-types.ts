import { addTypeTemplate, updateTemplates } from '@nuxt/kit'
import type { Nuxt, NuxtHooks } from '@nuxt/schema'
import { dirname, join, relative } from 'pathe'
import { HELPERS, joinLines, quote } from '../generators/code.ts'

type ImportsContext = Parameters<NuxtHooks['imports:context']>[0]

const TEMPLATE = 'types/openapi-imports.d.ts'

export interface ImportedModule {
  path: string
  /** How many names it exports besides the helpers, where all of those are auto-imported. */
  countExports: () => number | undefined
}

/** Aliases keep an operation's description and `@deprecated` in the editor. */
function declareGlobals(
  namespace: string,
  path: string,
  names: string[],
  isWhole: boolean,
): string {
  // TypeScript makes two types for each name that is picked.
  const inTemplates = isWhole
    ? `typeof ${namespace}`
    : `Pick<typeof ${namespace}, ${names.map(quote).join(' | ') || 'never'}>`
  return joinLines(
    `import * as ${namespace} from ${quote(path)}`,
    'declare global {',
    names.map((name) => `  export import ${name} = ${namespace}.${name}`),
    '}',
    `type ${namespace}Imports = ${inTemplates}`,
    "declare module 'vue' {",
    `  interface ComponentCustomProperties extends ${namespace}Imports {}`,
    '}',
  )
}

/**
 * Declares what is auto-imported from `modules`, for scripts and templates. Nuxt would write two
 * `import()` types for each name, and TypeScript's time to find those grows with their square.
 */
export function addGlobalTypes(nuxt: Nuxt, modules: ImportedModule[], helpersPath: string): void {
  if (nuxt.options.imports.autoImport === false || !modules.length) return
  let context: ImportsContext
  nuxt.hook('imports:context', (created) => void (context = created))

  async function getContents(): Promise<string> {
    // These lack the names that the app has taken for composables of its own.
    const imports = await context.getImports()
    const dir = dirname(join(nuxt.options.buildDir, TEMPLATE))
    const hasHelpers = imports.filter(({ from }) => from === helpersPath).length === HELPERS.length
    const blocks = modules.map(({ path, countExports }, index) => {
      const names = imports.filter(({ from }) => from === path).map(({ name }) => name)
      const isWhole = hasHelpers && names.length === countExports()
      return declareGlobals(`api${index}`, relative(dir, path), names, isWhole)
    })
    return blocks.join('\n')
  }
  addTypeTemplate({ filename: TEMPLATE, getContents })

  nuxt.hook('app:templatesGenerated', async (_, changed) => {
    if (nuxt.options.dev && changed.some(({ filename }) => filename === 'imports.d.ts'))
      await updateTemplates({ filter: ({ filename }) => filename === TEMPLATE })
  })
}
