import { filterRules } from '#build/openapi-filters.mjs'
import { useNuxtApp, useRouter } from '#imports'
import { onScopeDispose, reactive, watch } from 'vue'
import type { Values } from '../../core/values.ts'
import type { Group, OperationTypes } from '../../core/types/operation.ts'
import { fingerprint } from '../fingerprint.ts'
import { AS_PARAMS, operationOf } from '../request/call.ts'
import type { NamesOperation } from '../types/params.ts'
import { fromQueryText, toQueryText } from './filter-values.ts'
import { usePageQuery } from './query.ts'

export interface FiltersOptions<Filters> {
  /** What a filter is while the URL has nothing for it. */
  defaults?: Partial<Filters>
  /** Whether a change replaces the history entry or adds one. Defaults to `'replace'`. */
  history?: 'push' | 'replace'
  /** How long typing must pause before the URL and the calls follow, in ms. */
  debounce?: number
  /** Goes before each key in the URL, so that two lists can share a page. */
  prefix?: string
}

/** An input holds no `null`, so a filter that is not set is `undefined`. */
export type Filters<Op, Name extends keyof Group<Op, 'query'>> = {
  [Key in keyof Pick<Group<Op, 'query'>, Name>]: Exclude<Group<Op, 'query'>[Key], null>
}

/**
 * Some of an operation's query parameters, kept in the page's URL. Use the result with `v-model`,
 * and as a call's params.
 *
 * @example const filters = useApiFilters($fetchListPets, ['status', 'q'])
 */
export function useApiFilters<
  Op extends OperationTypes,
  Name extends keyof Group<Op, 'query'> & string,
>(
  fetcher: NamesOperation<Op>,
  names: readonly Name[],
  options: FiltersOptions<NoInfer<Filters<Op, Name>>> = {},
): Filters<Op, Name> {
  const { api, id, method, path } = operationOf(fetcher, 'useApiFilters')
  const { history, debounce, prefix = '' } = options
  const defaults: Values = options.defaults ?? {}
  const rules = filterRules[`${api.name} ${method} ${path}`] ?? {}
  for (const name of names.filter((name) => !Object.hasOwn(rules, name)))
    throw new TypeError(
      `${id} has no filter "${name}". Use a query parameter that is no object: ${Object.keys(rules)}.`,
    )

  const query = usePageQuery(useNuxtApp())
  const inUrl = (name: string): unknown =>
    fromQueryText(query.read()[prefix + name], rules[name]!, defaults[name])
  const readAll = (): Values => Object.fromEntries(names.map((name) => [name, inUrl(name)]))
  // An input shows what is typed at once, while calls get only what the URL has and the API allows.
  const filters = reactive(Object.defineProperty({}, AS_PARAMS, { value: readAll })) as Values
  const textOf = (value: unknown): string => fingerprint(toQueryText(value))
  /** Each filter's text when it last agreed with the URL. */
  const agreed: Values = {}
  let timer: ReturnType<typeof setTimeout> | undefined

  function write(): void {
    const changes = names
      .filter((name) => textOf(filters[name]) !== agreed[name])
      .map((name) => {
        agreed[name] = textOf(filters[name])
        const isDefault = agreed[name] === textOf(defaults[name])
        return [prefix + name, isDefault ? undefined : toQueryText(filters[name])]
      })
    if (changes.length) query.write(Object.fromEntries(changes), history)
  }

  for (const name of names) {
    const written = (): string => textOf(query.read()[prefix + name] ?? defaults[name])
    function follow(text: string): void {
      if (text === agreed[name]) return
      const value = inUrl(name)
      agreed[name] = textOf(value)
      // A copy, since `v-model` may change a list in place.
      filters[name] = Array.isArray(value) ? [...value] : value
    }
    follow(written())
    watch(written, follow, { flush: 'sync' })
  }
  watch(
    filters,
    () => {
      clearTimeout(timer)
      if (debounce) timer = setTimeout(write, debounce)
      else write()
    },
    { flush: 'sync' },
  )
  // A late write would cancel the navigation that leaves the page.
  const stop = (): void => clearTimeout(timer)
  const unguard = useRouter().beforeEach((to, from) => void (to.path !== from.path && stop()))
  onScopeDispose(stop)
  onScopeDispose(unguard)
  return filters as Filters<Op, Name>
}
