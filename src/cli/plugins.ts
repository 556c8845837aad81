import { joinLines, literal, RUNTIME } from '../generators/code.ts'
import type { PaginationConfig } from '../runtime/app/types/pagination.ts'
import { type Convention, conventionOf } from '../generators/inference/pages.ts'
import type { Api } from '../document/model.ts'

interface Detected extends Pick<Convention, 'config' | 'firstPage' | 'perPage'> {
  /** How many of the document's paged lists follow it. */
  followers: number
  lists: number
}

/** The convention that most of a document's paged lists follow. */
export function detectPagination(api: Api): Detected | undefined {
  const found = api.operations
    .filter(({ method }) => method === 'GET')
    .flatMap((operation) => conventionOf(api, operation) ?? [])
  const groups = [...Map.groupBy(found, ({ config }) => JSON.stringify(config)).values()]
  const [largest] = groups.sort((a, b) => b.length - a.length)
  if (!largest) return undefined
  const agreed = (key: 'firstPage' | 'perPage'): number | undefined => {
    const stated = new Set(largest.flatMap((convention) => convention[key] ?? []))
    return stated.size === 1 ? [...stated][0] : undefined
  }
  return {
    config: largest[0]!.config,
    firstPage: agreed('firstPage'),
    perPage: agreed('perPage'),
    followers: largest.length,
    lists: found.length,
  }
}

export const CALLBACKS_PLUGIN = `import { defineApiCallbacks } from '${RUNTIME}/app/public'

export default defineNuxtPlugin(() => {
  // Every matching rule runs, in order, before a call's own callback.
  // Narrow one with patterns, methods or apis.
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

const USUAL_PAGE_SIZE = 20

function originOf(detected?: Detected): string[] {
  if (!detected)
    return [
      "// Guessed: no convention was found, so these are the defaults. Change them to your API's.",
    ]
  const { followers, lists } = detected
  const origin =
    "// The names come from the API's document, and their roles from how they are spelled."
  if (followers === lists) return [origin]
  return [
    origin,
    `// Guessed: ${followers} of its ${lists} paged lists work this way.`,
    '// Give the others a paginationConfig.',
  ]
}

function firstPageLine(detected?: Detected): string | false {
  if (detected?.config.request!.firstPage === 0) return '    firstPage: 0,'
  const isGuess = detected?.config.strategy === 'page' && detected.firstPage === undefined
  return (
    isGuess && '    firstPage: 1, // Guessed: the document does not say if pages count from 0 or 1.'
  )
}

function pageSizeLine(detected?: Detected): string {
  if (detected?.perPage) return `    defaults: { perPage: ${detected.perPage} },`
  const reason =
    detected?.config.request!.params!.perPage === false
      ? 'the API chooses the size. Put its number here.'
      : 'no default size is known.'
  return `    defaults: { perPage: ${USUAL_PAGE_SIZE} }, // Guessed: ${reason}`
}

export function paginationPlugin(detected?: Detected): string {
  const { strategy, meta, request } = detected?.config ?? DEFAULT_PAGINATION
  return joinLines(
    `import { defineApiPagination } from '${RUNTIME}/app/public'\n`,
    '// For calls with `paginated: true`.',
    originOf(detected),
    'const config = defineApiPagination({',
    `  strategy: ${literal(strategy)},`,
    '  meta: {',
    `    metaSource: ${literal(meta!.metaSource)},`,
    `    fields: ${literal(meta!.fields)},`,
    '  },',
    '  request: {',
    "    sendAs: 'query',",
    firstPageLine(detected),
    `    params: ${literal(request!.params)},`,
    pageSizeLine(detected),
    '  },',
    '})\n',
    'export default defineNuxtPlugin(() => ({ provide: { getGlobalApiPagination: ' +
      '() => config } }))',
  )
}
