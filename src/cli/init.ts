import { existsSync } from 'node:fs'
import { defineCommand } from 'citty'
import { join, relative, resolve } from 'pathe'
import { findScript, writeOnce } from '../build/files.ts'
import { messageOf, UserError } from '../errors.ts'
import { literal, RUNTIME } from '../generators/code.ts'
import type { ModuleOptions } from '../options.ts'
import type { PaginationConfig } from '../runtime/app/types/pagination.ts'
import { findDocument, type Input, isRemote, toInput } from '../spec/source.ts'
import { detectPagination } from './detect-pagination.ts'
import { readDocument } from './document.ts'

const CALLBACKS = `import { defineApiCallbacks } from '${RUNTIME}/app/public'

export default defineNuxtPlugin(() => {
  // Every matching rule runs, in order, before a call's own callback. Narrow one with patterns, methods or apis.
  const rules = defineApiCallbacks([
    {
      onError(error, { operationId }) {
        console.error(\`\${operationId} failed: \${error.message}\`)
      },
    },
  ])

  return { provide: { getGlobalApiCallbacks: () => rules } }
})
`

const DEFAULT_PAGINATION: PaginationConfig = {
  strategy: 'page',
  meta: {
    metaSource: 'body',
    fields: {
      dataKey: 'data',
      total: 'total',
      totalPages: 'totalPages',
      currentPage: 'currentPage',
      perPage: 'perPage',
    },
  },
  request: { params: { page: 'page', perPage: 'limit' } },
}

function paginationPlugin(detected?: PaginationConfig): string {
  const { strategy, meta, request } = detected ?? DEFAULT_PAGINATION
  return `import { defineApiPagination } from '${RUNTIME}/app/public'

// For calls with \`paginated: true\`. ${detected ? "These names come from the API's document." : "These are the defaults: change them to your API's names."}
const config = defineApiPagination({
  strategy: ${literal(strategy)},
  meta: {
    metaSource: ${literal(meta!.metaSource)},
    fields: ${literal(meta!.fields)},
  },
  request: {
    sendAs: 'query',${request!.firstPage === 0 ? '\n    firstPage: 0,' : ''}
    params: ${literal(request!.params)},
    defaults: { perPage: 20 },
  },
})

export default defineNuxtPlugin(() => ({ provide: { getGlobalApiPagination: () => config } }))
`
}

/** The app's plugin folder and document, as Nuxt itself sees them. */
async function readApp(root: string): Promise<{ plugins: string; input?: Input }> {
  const found = findDocument(root)
  const fallback = found ? toInput(found) : undefined
  if (!findScript(join(root, 'nuxt.config')) && !findScript(join(root, '.config/nuxt'))) {
    if (!existsSync(join(root, 'app')) && !existsSync(join(root, 'app.vue')))
      throw new UserError(
        `${root} is not a Nuxt app. Run init in the folder that holds nuxt.config.ts.`,
      )
    return {
      plugins: join(root, existsSync(join(root, 'app')) ? 'app' : '', 'plugins'),
      input: fallback,
    }
  }

  const { loadNuxtConfig, resolveAlias } = await import('@nuxt/kit')
  const config = await loadNuxtConfig({ cwd: root }).catch((error: unknown) => {
    throw new UserError(
      `The Nuxt config cannot be loaded (${messageOf(error).split('\n')[0]}). Install the app's dependencies, or correct the config.`,
    )
  })
  const { apis = {}, input: own }: ModuleOptions =
    (config as { openapi?: ModuleOptions }).openapi ?? {}
  const input = own ?? (fallback ? undefined : Object.values(apis)[0]?.input)
  const { url, headers } = typeof input === 'object' ? input : { url: input, headers: undefined }
  return {
    plugins: resolve(config.srcDir, config.dir.plugins),
    input: url
      ? toInput(isRemote(url) ? url : resolve(root, resolveAlias(url, config.alias)), headers)
      : fallback,
  }
}

export const init = defineCommand({
  meta: {
    name: 'init',
    description: 'Write the callbacks and pagination plugins into this Nuxt app',
  },
  args: {
    document: {
      type: 'positional',
      required: false,
      description:
        "The OpenAPI document to read the pagination convention from. Defaults to the app's",
    },
  },
  async run({ args }) {
    const root = resolve('.')
    const app = await readApp(root)
    const input = args.document ? toInput(args.document) : app.input
    const detected = input && detectPagination(await readDocument(input))
    for (const [name, text] of [
      ['api-callbacks', CALLBACKS],
      ['api-pagination', paginationPlugin(detected)],
    ] as const) {
      const path = join(app.plugins, name)
      const existing = findScript(path)
      const written = !existing && writeOnce(`${path}.ts`, text)
      console.log(`${written ? 'Wrote' : 'Kept your'} ${relative(root, existing ?? `${path}.ts`)}`)
    }
  },
})
