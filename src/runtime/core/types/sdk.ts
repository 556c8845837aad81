import type { WireBody } from '../operation.ts'
import type { Values } from '../values.ts'
import type { WireOptions } from '../request.ts'
import type { DeclaredOutcomes, Failures, SuccessStatus } from './errors.ts'
import type {
  AcceptOf,
  AnyHeaders,
  BodyOf,
  ContentTypeOf,
  DataOf,
  Demands,
  Group,
  HeaderObject,
  HeaderValue,
  Negotiation,
  OperationTypes,
  Params,
  WithNullableQuery,
} from './operation.ts'

type HeaderSource = Record<string, HeaderValue> | HeaderObject | Headers | [string, string][]

/**
 * What the SDK reads of a response. Those of node-fetch and undici are not the DOM's `Response`.
 */
type Fetched = Pick<Response, 'ok' | 'status' | 'arrayBuffer'> & { headers: Pick<Headers, 'get'> }

type Serializers<Query = Values, Body = unknown> = {
  /** Writes the whole query string, in place of the document's styles. */
  querySerializer?: (query: Query) => string
  /** Writes the body, in place of its media type's encoder. */
  bodySerializer?(body: Body): WireBody
}

/** What a custom `fetch` takes beyond what the SDK fills in. */
type FetchOptions<Init> = Omit<NonNullable<Init>, 'method' | 'headers' | 'body'>

export type SdkConfig<Init = RequestInit> = Partial<FetchOptions<RequestInit>> &
  Serializers & {
    /** Defaults to the document's server. */
    baseURL?: string
    /** Sent with every request. A function is called before each. */
    headers?: HeaderSource | (() => HeaderSource | Promise<HeaderSource>)
    /** Replaces the global `fetch`. Its extra options become options of every call. */
    fetch?: (url: string, init: Init) => Promise<Fetched>
  }

export type SdkOptions<
  Init = RequestInit,
  ContentType = string,
  Accept = string,
  Query = Values,
  Body = unknown,
> = Partial<FetchOptions<Init>> &
  Omit<WireOptions, keyof Serializers> &
  Serializers<Query, Body> & {
    baseURL?: string
    headers?:
      (Negotiation<ContentType, Accept> & (Record<string, HeaderValue> | HeaderObject)) | Headers
  }

type CallParams<Op, ContentType, Accept> = Params<
  WithNullableQuery<Op>,
  ContentType,
  Accept,
  AnyHeaders | HeaderObject
>

type CallOptions<Op, Init, ContentType, Accept> = SdkOptions<
  Init,
  ContentType,
  Accept,
  Group<WithNullableQuery<Op>, 'query'> & Values,
  Exclude<BodyOf<Op, NoInfer<ContentType>>, FormData | URLSearchParams>
>

export interface SdkReply<Ok = boolean, Status = number, Data = unknown> {
  ok: Ok
  status: Status
  data: Data
  headers: Headers
  /** Its body has been read, unless it is a stream. */
  response: Response
}

type Replies<Outcome, Ok, Negotiated = never> = Outcome extends {
  status: infer Status
  data: infer Data
}
  ? SdkReply<
      Ok,
      Status,
      [Negotiated] extends [never] ? Data : [Data] extends [null] ? null : Negotiated
    >
  : never

/** `default` describes successes only where the document names no other. */
type Successes<Op extends OperationTypes> = [
  DeclaredOutcomes<Omit<Op['responses'], 'default'>, SuccessStatus>,
] extends [never]
  ? { status: SuccessStatus; data: Op['data'] }
  : DeclaredOutcomes<Omit<Op['responses'], 'default'>, SuccessStatus>

/** A union that `status` or `ok` narrows. */
export type SdkResult<Op extends OperationTypes, Accept = never> =
  | Replies<Successes<Op>, true, [Accept] extends [never] ? never : NonNullable<DataOf<Op, Accept>>>
  | Replies<Failures<Op['responses']>, false>

type Arguments<Op, Init, ContentType, Accept> =
  unknown extends Demands<Op>
    ? [
        params?: CallParams<Op, ContentType, Accept>,
        options?: CallOptions<Op, Init, ContentType, Accept>,
      ]
    : [
        params: CallParams<Op, ContentType, Accept>,
        options?: CallOptions<Op, Init, ContentType, Accept>,
      ]

export type SdkMethod<Op extends OperationTypes, Init> = <
  ContentType extends ContentTypeOf<Op> = never,
  Accept extends AcceptOf<Op> = never,
>(
  ...args: Arguments<Op, Init, ContentType, Accept>
) => Promise<SdkResult<Op, Accept>>

type At<Routes, Route extends keyof Routes> = Extract<Routes[Route], OperationTypes>

export interface SdkRequest<Routes, Init> {
  <
    Route extends keyof Routes,
    ContentType extends ContentTypeOf<Routes[Route]> = never,
    Accept extends AcceptOf<Routes[Route]> = never,
  >(
    route: Route,
    // Deferred, or TypeScript expands the params of every route at once, which is too much for a
    // large API.
    params: Routes[Route] extends infer Op ? CallParams<Op, ContentType, Accept> : never,
    options?: Routes[Route] extends infer Op ? CallOptions<Op, Init, ContentType, Accept> : never,
  ): Promise<SdkResult<At<Routes, Route>, Accept>>
  /** For options that are typed as `SdkOptions`, and so know nothing of the operation. */
  <
    Route extends keyof Routes,
    ContentType extends ContentTypeOf<Routes[Route]> = never,
    Accept extends AcceptOf<Routes[Route]> = never,
  >(
    route: Route,
    params: Routes[Route] extends infer Op ? Params<Op, ContentType, Accept> : never,
    options?: SdkOptions<Init, ContentType, Accept>,
  ): Promise<SdkResult<At<Routes, Route>, Accept>>
  <Route extends keyof Routes>(
    route: Route &
      (unknown extends Demands<Routes[Route]> ? unknown : 'this operation needs params'),
  ): Promise<SdkResult<At<Routes, Route>>>
}
