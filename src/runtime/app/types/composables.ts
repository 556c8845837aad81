import type { ComputedRef, MaybeRefOrGetter, Ref } from 'vue'
import type { ErrorOf } from '../../core/types/errors.ts'
import type {
  AcceptOf,
  BodyOf,
  ContentTypeOf,
  DataOf,
  Demands,
  OperationTypes,
} from '../../core/types/operation.ts'
import type {
  LifetimeOptions,
  PaginationOptions,
  RefetchOptions,
  RequestOptions,
  RunOptions,
  StateOptions,
  StreamOptions,
} from './options.ts'
import type { ApiCallbacks, Awaitable } from './callbacks.ts'
import type {
  InfinitePagination,
  ItemsOf,
  PageParams,
  Pagination,
  PaginationConfig,
} from './pagination.ts'
import type { Arguments, NamesOperation, PartialParams, ReactiveParams, Source } from './params.ts'
import type { Picked, PickPath } from './pick.ts'

declare const _untransformed: unique symbol

/** Stands for "no `transform`". TypeScript also settles on it for a callback above `transform`, and then shows this name. */
export interface WriteTransformAboveTheCallbacks {
  [_untransformed]: true
}
export type Untransformed = WriteTransformAboveTheCallbacks

export type Shaped<Data, Path, Output> = [Output, Untransformed] extends [Untransformed, Output]
  ? Picked<Data, Path>
  : Output

type SentBody<Op, ContentType> = Op extends { bodyRequired: true }
  ? BodyOf<Op, ContentType>
  : BodyOf<Op, ContentType> | undefined

export interface ShapeOptions<
  Data,
  Path extends string,
  Output,
  Op extends OperationTypes,
  ContentType,
> extends ApiCallbacks<
  NoInfer<Shaped<Data, Path, Output>>,
  ErrorOf<Op>,
  unknown,
  SentBody<Op, NoInfer<ContentType>>,
  // TypeScript then ignores what a callback returns, which may be the call's own `refresh()`.
  void
> {
  /** Dotted paths to keep. Arrays are mapped at any depth, and the rest never reaches the payload. */
  pick?: readonly PickPath<Data, Path>[]
  /** Runs after `pick`, and may be async. */
  transform?: (data: NoInfer<Picked<Data, Path>>) => Awaitable<Output>
}

export interface RawResponse<Data = unknown> {
  data: Data
  headers: Headers
  status: number
  statusText: string
}

export interface ApiState<Data, Failure, Overrides> {
  data: Ref<Data>
  error: Ref<Failure | undefined>
  pending: Ref<boolean>
  status: Ref<'idle' | 'pending' | 'success' | 'error'>
  /** Runs the request with the params' current values. */
  refresh: (options?: RunOptions | Event) => Promise<void>
  /** Runs the request. Params given here override the call's own, for this run. */
  execute: (overrides?: (Overrides & RunOptions) | Event) => Promise<void>
  clear: () => void
}

type Paging = boolean | 'infinite'
type WithPagination<Paged> = [Paged] extends [false]
  ? unknown
  : { pagination: ComputedRef<Paged extends 'infinite' ? InfinitePagination : Pagination> }
type Loaded<Op extends OperationTypes, Accept, Paged, Config> = [Paged] extends [false]
  ? DataOf<Op, Accept>
  : ItemsOf<DataOf<Op, Accept>, Config, Op>
type Presented<Data, Raw> = Raw extends true ? RawResponse<Data> : Data
export type WithOrWithoutAwait<State> = State & Promise<State>

/** A write is not cached, unless it is a paginated search. */
type Uncached<Op, Paged = false> = [Op, Paged] extends [{ write: true }, false]
  ? { [Name in keyof (LifetimeOptions & RefetchOptions)]?: never }
  : unknown

/** `default: () => []` says nothing about the items. */
type WithDefault<Data, Default> = [Default] extends [Data] ? Data : Data | Default

/** The type of `useFetchX` and `useAsyncDataX`, and with `Raw` of `useAsyncDataXRaw`. */
export type UseOperation<Op extends OperationTypes, Raw extends boolean = false> = <
  ContentType extends ContentTypeOf<Op> = never,
  Accept extends AcceptOf<Op> = never,
  Path extends string = never,
  Output = Untransformed,
  Default = undefined,
  Paged extends Paging = false,
  const Config extends PaginationConfig = PaginationConfig,
  Immediate extends boolean = true,
  Enabled extends MaybeRefOrGetter<boolean> = never,
>(
  ...args: Arguments<
    Op,
    | ReactiveParams<
        Op,
        ContentType,
        Accept,
        [Paged] extends [false] ? never : PageParams<Config, Op>
      >
    | ([Immediate, Enabled, Paged] extends [true, never, false]
        ? never
        : Deferred<Op, ContentType, Accept, Immediate, Enabled, Config>),
    [
      options?: RequestOptions<ContentType, Accept> &
        ShapeOptions<NoInfer<Loaded<Op, Accept, Paged, Config>>, Path, Output, Op, ContentType> &
        StateOptions<
          Presented<Shaped<Loaded<Op, Accept, Paged, Config>, Path, Output>, Raw>,
          Default
        > &
        LifetimeOptions &
        RefetchOptions<
          | Presented<NoInfer<Shaped<Loaded<Op, Accept, Paged, Config>, Path, Output>>, Raw>
          | undefined
        > &
        Uncached<Op, Paged> &
        PaginationOptions<Paged, Config> & { immediate?: Immediate; enabled?: Enabled },
      key?: MaybeRefOrGetter<string>,
    ]
  >
) => WithOrWithoutAwait<
  ApiState<
    WithDefault<Presented<Shaped<Loaded<Op, Accept, Paged, Config>, Path, Output>, Raw>, Default>,
    ErrorOf<Op>,
    PartialParams<Op, ContentType, Accept>
  > &
    WithPagination<Paged>
>

/** What a call that is not sent at once, or that pagination completes, may pass for params. */
type Deferred<Op, ContentType, Accept, Immediate, Enabled, Config> = [Immediate, Enabled] extends [
  true,
  never,
]
  ? unknown extends Demands<Op, PageParams<Config, Op>>
    ? undefined
    : never
  : Source<PartialParams<Op, ContentType, Accept>> | undefined

/** The type of `$fetchX`. */
export interface FetchOperation<Op extends OperationTypes> extends NamesOperation<Op> {
  <
    ContentType extends ContentTypeOf<Op> = never,
    Accept extends AcceptOf<Op> = never,
    Path extends string = never,
    Output = Untransformed,
  >(
    ...args: Arguments<
      Op,
      ReactiveParams<Op, ContentType, Accept>,
      [
        options?: RequestOptions<ContentType, Accept> &
          ShapeOptions<NoInfer<DataOf<Op, Accept>>, Path, Output, Op, ContentType> &
          (Op extends { write: true } ? unknown : LifetimeOptions),
      ]
    >
  ): Promise<NoInfer<Shaped<DataOf<Op, Accept>, Path, Output>>>
}

export type StreamStatus = 'idle' | 'connecting' | 'open' | 'closed' | 'error'

export interface ApiStream<Item, Failure> {
  /** The newest `limit` items, oldest first. */
  items: Ref<Item[]>
  latest: Ref<Item | undefined>
  status: Ref<StreamStatus>
  error: Ref<Failure | undefined>
  /** Connects, or connects again. Resolves when the stream ends. */
  open: () => Promise<void>
  close: () => void
}

type ItemOf<Stream> = Stream extends AsyncIterable<infer Item> ? Item : never

/** The type of `useStreamX`. */
export type UseStream<Op extends OperationTypes> = (
  ...args: Arguments<
    Op,
    ReactiveParams<Op>,
    [
      options?: RequestOptions &
        StreamOptions &
        ApiCallbacks<unknown, ErrorOf<Op>> & { watch?: false },
    ]
  >
) => ApiStream<ItemOf<DataOf<Op, '*/*'>>, ErrorOf<Op>>
