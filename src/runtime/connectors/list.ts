import { useNuxtApp } from '#imports'
import { computed, type Ref, shallowRef } from 'vue'
import type { ApiState } from '../app/types/composables.ts'
import type { AnyOptions } from '../app/types/options.ts'
import type { Pagination, PaginationConfig } from '../app/types/pagination.ts'
import { useOperation } from '../app/composables/use-operation.ts'
import { withDefaults } from '../app/request/call.ts'
import { conventionOf } from '../app/pagination/convention.ts'
import { readField } from '../core/fields.ts'
import type { ApiError } from '../core/types/errors.ts'
import type { ListDefinition } from './definition.ts'
import { editedRows } from './optimistic.ts'
import { progressOptions, relabel, type Scope, useHooks } from './part.ts'
import { useSelection } from './selection.ts'
import type { ListPart } from './types.ts'

type State = ApiState<unknown[], ApiError, unknown> & {
  pagination?: Ref<Pagination>
} & Promise<unknown>

function readRows(body: unknown, { dataKey, operation }: ListDefinition): unknown[] {
  const rows = Array.isArray(body) || !dataKey ? body : readField(body, dataKey)
  // Go writes an empty list as `null`.
  if (rows === null || body === null) return []
  if (Array.isArray(rows)) return rows
  const place = dataKey ? ` at "${dataKey}"` : ''
  const keys = Object.keys(Object(body)).join(', ')
  throw new TypeError(`The response of ${operation.id} has no list${place}. Its keys are: ${keys}.`)
}

/** The document knows where this list's rows are better than an app-wide config does. */
function withDataKey(
  { operation, dataKey }: ListDefinition,
  options: AnyOptions,
): PaginationConfig | undefined {
  const config = options.paginationConfig
  const isGiven = !conventionOf({ nuxtApp: useNuxtApp(), operation, options }).isLeftToDocument
  // Naming the key would count as a convention, and hide the document's.
  if (!isGiven && (operation.pagination || !dataKey || dataKey === 'data')) return config
  return { ...config, meta: { ...config?.meta, fields: { dataKey, ...config?.meta?.fields } } }
}

/** Returns the part, and the promise of its first rows. */
export function useList(
  { definition, params, options, edits }: Scope,
  described: ListDefinition,
): [ListPart<unknown, ApiError>, Promise<unknown>] {
  const list = { dataKey: definition.envelope, ...described }
  const { observers, hooks } = useHooks<unknown[]>()
  const { baseURL, skipGlobalCallbacks, pageInUrl, initialPage, initialPerPage } = options
  const { paginated, paginationConfig } = withDefaults(list.operation, options as AnyOptions)
  const listOptions: AnyOptions = {
    ...progressOptions(options),
    ...(baseURL && { baseURL }),
    skipGlobalCallbacks,
    paginated,
    pageInUrl,
    idKey: definition.idKey,
    initialPage,
    initialPerPage,
    observers,
    paginationConfig: paginated ? withDataKey(list, { paginationConfig }) : undefined,
    extract: (body) => readRows(body, list),
    default: () => [],
  }
  const state = useOperation(list.operation, definition.name, false, [params, listOptions]) as State
  const items = editedRows(state.data, edits)

  const paging = (): Pagination => {
    if (!state.pagination)
      throw new Error(`${definition.name} has no pages. Pass paginated: true in its options.`)
    return state.pagination.value
  }
  return [
    {
      ...hooks,
      items,
      ...useSelection(items, definition.idKey, !!paginated),
      columns: shallowRef(relabel(list.columns, options)),
      loading: state.pending,
      error: state.error,
      pagination: computed(() => state.pagination?.value ?? null),
      load: () => state.refresh(),
      goToPage: (page) => paging().goToPage(page),
      nextPage: () => paging().nextPage(),
      prevPage: () => paging().prevPage(),
      setPerPage: (perPage) => paging().setPerPage(perPage),
    },
    state,
  ]
}
