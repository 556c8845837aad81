import type { Ref } from 'vue'
import type {
  BinaryBody,
  BodyOf,
  Demands,
  Flat,
  Group,
  HeaderObject,
  HeaderValue,
  Negotiation,
  OperationTypes,
  WithNullableQuery,
} from '../../core/types/operation.ts'

export type Source<T> = T | Readonly<Ref<T>> | (() => T)

type Fields<T> = { [Key in keyof T]: Reactive<T[Key]> }
type Nested<T> = T extends BinaryBody | Date | FormData | URLSearchParams
  ? T
  : T extends readonly (infer Item)[]
    ? readonly Reactive<Item>[]
    : T extends object
      ? Fields<T>
      : T

/** `T`, with a ref or a getter allowed at any level. */
export type Reactive<T> = Nested<T> | Readonly<Ref<Nested<T>>> | (() => Nested<T>)

type Loose<T> = { [Key in keyof T]?: T[Key] | null }
type Waive<T, Names> = [Names] extends [never]
  ? T
  : T extends BinaryBody | FormData | URLSearchParams | readonly unknown[]
    ? T
    : Omit<T, Names & string> & Partial<Pick<T, Names & keyof T>>

export type HeadersInput<Declared, ContentType, Accept> = Source<
  Declared &
    Negotiation<ContentType, Accept> &
    (Record<string, Source<HeaderValue | object>> | HeaderObject)
>

type Shared<Op, ContentType, Accept, Waived> = {
  headers?: HeadersInput<Fields<Waive<Group<Op, 'headers'>, Waived>>, ContentType, Accept>
  body?: Reactive<Waive<BodyOf<Op, NoInfer<ContentType>>, Waived>>
}

type Groups = 'path' | 'query' | 'cookies'

/** The params of a call that is sent as it stands. `Waived` names what pagination supplies. */
export type ReactiveParams<Op, ContentType = never, Accept = never, Waived = never> = Source<
  Fields<Flat<WithNullableQuery<Op>>> & {
    [Name in keyof Op & Groups]?: Reactive<
      Name extends 'query' ? Waive<WithNullableQuery<Op>[Name], Waived> : Op[Name]
    >
  } & Shared<Op, ContentType, Accept, Waived> &
    Demands<Op, Waived>
>

/** Params that are completed later: by `execute()`, or before `enabled` turns true. */
export type PartialParams<Op, ContentType = never, Accept = never> = Fields<Loose<Flat<Op>>> & {
  [Name in keyof Op & Groups]?: Reactive<Loose<Op[Name]>>
} & Pick<Shared<Op, ContentType, Accept, never>, 'body'> & {
    headers?: HeadersInput<Fields<Loose<Group<Op, 'headers'>>>, ContentType, Accept>
  }

/** Params may be left out when the operation demands none. */
export type Arguments<Op, Params, Rest extends unknown[], Waived = never> =
  unknown extends Demands<Op, Waived> ? [params?: Params, ...Rest] : [params: Params, ...Rest]

declare const _types: unique symbol

/** Carries an operation's types on its `$fetchX`, for functions that take one as an argument. */
export interface NamesOperation<Op extends OperationTypes> {
  readonly [_types]?: Op
}
