import { joinLines, literal, RUNTIME } from '../generators/code.ts'
import type { PaginationConfig } from '../runtime/app/types/pagination.ts'

export const CALLBACKS_PLUGIN = `import { defineApiCallbacks } from '${RUNTIME}/app/public'

export default defineNuxtPlugin(() => {
  // Every matching rule runs, in order, before a call's own callback. \
Narrow one with patterns, methods or apis.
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

export function paginationPlugin(detected?: PaginationConfig): string {
  const { strategy, meta, request } = detected ?? DEFAULT_PAGINATION
  const origin = detected
    ? "These names come from the API's document."
    : "These are the defaults: change them to your API's names."
  return joinLines(
    `import { defineApiPagination } from '${RUNTIME}/app/public'\n`,
    `// For calls with \`paginated: true\`. ${origin}`,
    'const config = defineApiPagination({',
    `  strategy: ${literal(strategy)},`,
    '  meta: {',
    `    metaSource: ${literal(meta!.metaSource)},`,
    `    fields: ${literal(meta!.fields)},`,
    '  },',
    '  request: {',
    "    sendAs: 'query',",
    request!.firstPage === 0 && '    firstPage: 0,',
    `    params: ${literal(request!.params)},`,
    '    defaults: { perPage: 20 },',
    '  },',
    '})\n',
    'export default defineNuxtPlugin(() => ({ provide: { getGlobalApiPagination: ' +
      '() => config } }))',
  )
}
