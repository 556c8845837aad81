import { type Api, type Operation, routeOf } from '../document/model.ts'
import { docComment, type Files, HELPERS, joinLines, quote, RUNTIME } from './code.ts'
import { descriptorName, streamMedia } from './descriptors.ts'
import type { Composables } from './scripts.ts'
import { prefixOf, type Settings } from './settings.ts'

/** The types that `runtime/app/public.ts` exports. */
const HELPER_TYPES = [
  'ApiAuth',
  'ApiCache',
  'ApiCallbackRule',
  'ApiCallbacks',
  'ApiContext',
  'ApiError',
  'ApiFinishContext',
  'ApiRequestContext',
  'ApiRequestInfo',
  'InfinitePagination',
  'Pagination',
  'PaginationConfig',
  'RawResponse',
  'ServerSentEvent',
]

interface Binding {
  name: string
  /** Its code, given the code for its descriptor. */
  value: (descriptor: string) => string
  type: string
  operation: Operation
}

export function typesOf({ name }: Operation): string {
  return `$Operations[${quote(name)}]`
}

/** What hovering shows. */
export function operationComment(operation: Operation, indent = ''): string {
  const firstParagraph = operation.description?.trim().split(/\r?\n\s*\n/)[0]
  const summary = operation.summary ?? firstParagraph
  return docComment(
    [summary, `\`${routeOf(operation)}\``, operation.deprecated && '@deprecated'],
    indent,
  )
}

export function bindingsOf(operation: Operation, { name: api, generators }: Settings): Binding[] {
  const base = prefixOf(api) + operation.name
  const types = typesOf(operation)
  const composable = (name: string, raw: boolean): Binding => ({
    name,
    operation,
    value: (descriptor) => `(...args) => useOperation(${descriptor}, ${quote(name)}, ${raw}, args)`,
    type: `$Use<${types}${raw ? ', true' : ''}>`,
  })

  const bindings: Binding[] = []
  if (generators.includes('useFetch')) bindings.push(composable(`useFetch${base}`, false))
  if (generators.includes('useAsyncData')) {
    bindings.push(composable(`useAsyncData${base}`, false))
    bindings.push(composable(`useAsyncData${base}Raw`, true))
  }
  bindings.push({
    name: `$fetch${base}`,
    operation,
    value: (descriptor) => `/* @__PURE__ */ bindFetch(${descriptor})`,
    type: `$Fetch<${types}>`,
  })
  const stream = streamMedia(operation)
  if (stream) {
    bindings.push({
      name: `useStream${base}`,
      operation,
      value: (descriptor) =>
        `(...args) => useStream(${descriptor}, ${quote(stream.type)}, ...args)`,
      type: `$Stream<${types}>`,
    })
  }
  return bindings
}

export function generateComposables(
  api: Api,
  settings: Settings,
): { files: Files; exports: string[]; parts: Composables } {
  const bindings = api.operations.flatMap((operation) => bindingsOf(operation, settings))
  const shared = [
    `export { ${HELPERS.join(', ')} } from '${RUNTIME}/app/public'`,
    ...(settings.generators.includes('connectors')
      ? ["export * from './connectors.js'", "export * from './schemas.js'"]
      : []),
    '',
  ]
  // A schema keeps its name, even when that is one of ours.
  const helperTypes = HELPER_TYPES.filter((name) => !api.schemas.has(name))
  const imports = [`import { bindFetch, useOperation } from '${RUNTIME}/app/index'`]
  if (api.operations.some(streamMedia))
    imports.push(`import { useStream } from '${RUNTIME}/app/use-stream'`)
  const parts: Composables = { imports, bindings: new Map(), fetchers: new Map() }
  for (const { name, value, operation } of bindings) {
    const descriptor = descriptorName(operation)
    parts.bindings.set(name, { descriptor, value: value(descriptor) })
    if (name.startsWith('$fetch')) parts.fetchers.set(descriptor, name)
  }
  return {
    exports: bindings.map(({ name }) => name),
    parts,
    files: {
      'index.js': joinLines(
        imports,
        "import * as operations from './operations.js'\n",
        shared,
        bindings.map(
          ({ name, value, operation }) =>
            `export const ${name} = ${value(`operations.${descriptorName(operation)}`)}`,
        ),
      ),
      'index.d.ts': joinLines(
        'import type { FetchOperation as $Fetch, UseOperation as $Use, UseStream as $Stream } ' +
          `from '${RUNTIME}/app/index'`,
        "import type { $Operations } from './types.js'\n",
        "export type * from './types.js'",
        `export type { ${helperTypes.join(', ')} } from '${RUNTIME}/app/public'`,
        shared,
        bindings.map(
          ({ name, type, operation }) =>
            `${operationComment(operation)}export declare const ${name}: ${type}`,
        ),
      ),
    },
  }
}
