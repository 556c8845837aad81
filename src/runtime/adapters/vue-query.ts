import type {
  InfiniteData,
  InfiniteQueryObserverOptions,
  MutationObserverOptions,
  QueryKey,
  QueryObserverOptions,
} from '@tanstack/vue-query'
import { computed, type ComputedRef, type MaybeRefOrGetter } from 'vue'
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

/** `throwOnError` is never set. It is the option from which TanStack infers the error's type. */
type Passed = 'queryFn' | 'throwOnError'
interface Keyed {
  queryKey: ComputedRef<QueryKey>
}

export type QueryOptions<Data, Failure> = Keyed &
  Pick<QueryObserverOptions<Data, Failure, Data, Data, QueryKey>, Passed>

export type InfiniteQueryOptions<Page, Failure> = Keyed &
  Pick<
    InfiniteQueryObserverOptions<Page, Failure, InfiniteData<Page>, QueryKey, PageParam>,
    Passed | 'initialPageParam' | 'getNextPageParam'
  >

export type MutationOptions<Data, Failure, Params> = Pick<
  MutationObserverOptions<Data, Failure, Params>,
  'mutationKey' | 'mutationFn' | 'throwOnError'
>

/** For TanStack's `useQuery`. */
export function queryOptions<
  Op extends OperationTypes,
  Path extends string = never,
  Output = Untransformed,
  Enabled extends MaybeRefOrGetter<boolean> = never,
>(
  ...[fetcher, params, options]: QueryArguments<Op, Path, Output, Enabled>
): NoInfer<QueryOptions<Shaped<Op['data'], Path, Output>, ErrorOf<Op>>> {
  const { key, toCall, libraryOptions } = describeQuery(
    'queryOptions',
    fetcher,
    params,
    options as AnyOptions,
    true,
  )
  return withoutRefetchWhileHydrating({
    ...libraryOptions,
    queryKey: computed(key),
    queryFn: ({ queryKey, signal }) => runQuery(toCall(queryKey, signal)) as Promise<never>,
  })
}

/** For TanStack's `useInfiniteQuery`. Each page has `items` and what `pagination` has. */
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
  InfiniteQueryOptions<
    QueryPage<Shaped<ItemsOf<Op['data'], Config, Op>, Path, Output>>,
    ErrorOf<Op>
  >
> {
  const paginated = { ...options, paginated: 'infinite' } as AnyOptions
  const { key, toCall, libraryOptions } = describeQuery(
    'infiniteQueryOptions',
    fetcher,
    params,
    paginated,
    true,
  )
  return withoutRefetchWhileHydrating({
    ...libraryOptions,
    queryKey: computed(key),
    initialPageParam: FIRST_PAGE,
    getNextPageParam: nextPageParam,
    queryFn: ({ queryKey, signal, pageParam }) =>
      fetchPage(toCall(queryKey, signal), pageParam) as Promise<never>,
  })
}

/** For TanStack's `useMutation`, whose `mutate` then takes the operation's params. */
export function mutationOptions<
  Op extends OperationTypes,
  Path extends string = never,
  Output = Untransformed,
>(
  fetcher: NamesOperation<Op>,
  options?: MutationCallOptions<Op, Path, Output>,
): NoInfer<MutationOptions<Shaped<Op['data'], Path, Output>, ErrorOf<Op>, Variables<Op>>> {
  const { key, run } = describeMutation(fetcher, options as AnyOptions)
  return { mutationKey: key, mutationFn: (params) => run(params) as Promise<never> }
}
