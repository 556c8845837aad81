import type { UseInfiniteQueryOptions, UseMutationOptions, UseQueryOptions } from '@pinia/colada'
import type { MaybeRefOrGetter } from 'vue'
import type { NamesOperation } from '../app/types/params.ts'
import type { Shaped, Untransformed } from '../app/types/composables.ts'
import type { AnyOptions } from '../app/types/options.ts'
import type { ItemsOf, PaginationConfig } from '../app/types/pagination.ts'
import type { ErrorOf } from '../core/types/errors.ts'
import type { OperationTypes } from '../core/types/operation.ts'
import { fetchPage, FIRST_PAGE, nextPageParam, type PageParam, type QueryPage } from './pages.ts'
import {
  describeMutation,
  describeQuery,
  runQuery,
  withoutRefetchWhileHydrating,
} from './shared.ts'
import type { InfiniteArguments, MutationCallOptions, QueryArguments, Variables } from './types.ts'

export type { QueryPage }
export { queryKey } from './shared.ts'

/** For Pinia Colada's `useQuery`. */
export function queryOptions<
  Op extends OperationTypes,
  Path extends string = never,
  Output = Untransformed,
  Enabled extends MaybeRefOrGetter<boolean> = never,
>(
  ...[fetcher, params, options]: QueryArguments<Op, Path, Output, Enabled>
): NoInfer<UseQueryOptions<Shaped<Op['data'], Path, Output>, ErrorOf<Op>>> {
  const { key, toCall, libraryOptions } = describeQuery(
    'queryOptions',
    fetcher,
    params,
    options as AnyOptions,
  )
  return withoutRefetchWhileHydrating({
    ...libraryOptions,
    key,
    query: ({ entry, signal }) => runQuery(toCall(entry.key, signal)) as Promise<never>,
  })
}

/** For Pinia Colada's `useInfiniteQuery`. Each page has `items` and what `pagination` has. */
export function infiniteQueryOptions<
  Op extends OperationTypes,
  Path extends string = never,
  Output = Untransformed,
  const Config extends PaginationConfig = PaginationConfig,
>(
  ...[fetcher, params, options]: InfiniteArguments<
    Op,
    ItemsOf<Op['data'], Config, Op>,
    Path,
    Output,
    Config
  >
): NoInfer<
  UseInfiniteQueryOptions<
    QueryPage<Shaped<ItemsOf<Op['data'], Config, Op>, Path, Output>>,
    ErrorOf<Op>,
    PageParam,
    undefined
  >
> {
  const paginated = { ...options, paginated: 'infinite' } as AnyOptions
  const { key, toCall, libraryOptions } = describeQuery(
    'infiniteQueryOptions',
    fetcher,
    params,
    paginated,
  )
  return withoutRefetchWhileHydrating({
    ...libraryOptions,
    key,
    initialPageParam: FIRST_PAGE,
    getNextPageParam: nextPageParam,
    query: ({ entry, signal, pageParam }) =>
      fetchPage(toCall(entry.key, signal), pageParam) as Promise<never>,
  })
}

/** For Pinia Colada's `useMutation`, whose `mutate` then takes the operation's params. */
export function mutationOptions<
  Op extends OperationTypes,
  Path extends string = never,
  Output = Untransformed,
>(
  fetcher: NamesOperation<Op>,
  options?: MutationCallOptions<Op, Path, Output>,
): NoInfer<UseMutationOptions<Shaped<Op['data'], Path, Output>, Variables<Op>, ErrorOf<Op>>> {
  const { key, run } = describeMutation(fetcher, options as AnyOptions)
  return { key, mutation: (params) => run(params) as Promise<never> }
}
