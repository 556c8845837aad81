import { addTemplate, updateTemplates } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import { join } from 'pathe'
import { findScript } from '../generation/files.ts'
import { joinLines, quote } from '../generators/code.ts'

const TEMPLATE = 'openapi-headers.mjs'

interface Export {
  from: string
  name: string
}

/** The file of that name counts even in an app that has turned off the scan for auto-imports. */
function findByFileName({ options }: Nuxt): Export | undefined {
  const from = options._layers
    .map(({ config }) => findScript(join(config.srcDir, 'composables/useApiHeaders')))
    .find(Boolean)
  return from ? { from, name: 'useApiHeaders' } : undefined
}

function write(found: Export | undefined): string {
  if (!found) return 'export const findApiHeaders = undefined\n'
  return joinLines(
    `import * as file from ${quote(found.from)}`,
    'const exported = () => file',
    `export const findApiHeaders = () => exported()[${quote(found.name)}] ?? exported().default`,
  )
}

/** Hands the runtime the app's `useApiHeaders`, from wherever Nuxt auto-imports it. */
export function addAppHeaders(nuxt: Nuxt): void {
  let scanned: Export | undefined
  let written: string | undefined
  const contents = (): string => write(scanned ?? findByFileName(nuxt))

  nuxt.hook('imports:extend', (imports) => {
    scanned = imports
      .filter(({ name, as = name, type }) => as === 'useApiHeaders' && !type)
      .sort((a, b) => (b.priority ?? 1) - (a.priority ?? 1))[0]
    const hasChanged = written !== undefined && written !== contents()
    if (hasChanged) return updateTemplates({ filter: ({ filename }) => filename === TEMPLATE })
  })
  addTemplate({ filename: TEMPLATE, getContents: () => (written = contents()) })
}
