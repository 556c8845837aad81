import type { MaybeRefOrGetter } from 'vue'
import type { LifetimeOptions, PaginationOptions, RequestOptions } from '../app/types/options.ts'
import type { ShapeOptions } from '../app/types/composables.ts'
import type { PageParams } from '../app/types/pagination.ts'
import type {
  Arguments,
  NamesOperation,
  PartialParams,
  ReactiveParams,
  Source,
} from '../app/types/params.ts'
import type { OperationTypes } from '../core/types/operation.ts'

/** A call's options. `staleTime`, `gcTime` and `enabled` are passed on to the library. */
export type QueryCallOptions<
  Op extends OperationTypes,
  Data,
  Path extends string,
  Output,
  Enabled,
> = RequestOptions &
  ShapeOptions<NoInfer<Data>, Path, Output, Op, never> &
  LifetimeOptions & {
    enabled?: Enabled
    /** Sets apart two queries whose `transform` has the same source and not the same result. */
    key?: MaybeRefOrGetter<string>
  }

/** With `enabled`, the params may be incomplete until it is true. */
type Deferred<Op, Enabled> = [Enabled] extends [never] ? never : Source<PartialParams<Op>>

export type QueryArguments<Op extends OperationTypes, Path extends string, Output, Enabled> = [
  fetcher: NamesOperation<Op>,
  ...Arguments<
    Op,
    ReactiveParams<NoInfer<Op>> | Deferred<NoInfer<Op>, Enabled>,
    [options?: QueryCallOptions<Op, Op['data'], Path, Output, Enabled>]
  >,
]

export type InfiniteArguments<
  Op extends OperationTypes,
  Items,
  Path extends string,
  Output,
  Config,
> = [
  fetcher: NamesOperation<Op>,
  ...Arguments<
    Op,
    NoInfer<ReactiveParams<Op, never, never, PageParams<Config, Op>>>,
    [
      options?: QueryCallOptions<Op, Items, Path, Output, MaybeRefOrGetter<boolean>> &
        Omit<PaginationOptions<never, Config>, 'paginated'>,
    ],
    PageParams<Config, Op>
  >,
]

export type MutationCallOptions<
  Op extends OperationTypes,
  Path extends string,
  Output,
> = RequestOptions & ShapeOptions<NoInfer<Op['data']>, Path, Output, Op, never>

/** What `mutate` takes. It is optional for an operation that demands nothing. */
export type Variables<Op> =
  [] extends Arguments<Op, unknown, []>
    ? // eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- how both libraries say "optional"
      ReactiveParams<Op> | void
    : ReactiveParams<Op>
