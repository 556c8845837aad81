import type { WireOptions } from '../request.ts'
import type { DeclaredOutcomes, Failures, SuccessStatus } from './errors.ts'
import type {
  AcceptOf,
  ContentTypeOf,
  DataOf,
  Demands,
  HeaderValue,
  Negotiation,
  OperationTypes,
  Params,
} from './operation.ts'

type HeaderSource = Record<string, HeaderValue> | Headers | [string, string][]

/** What a custom `fetch` takes beyond what the SDK fills in. */
type FetchOptions<Init> = Omit<NonNullable<Init>, 'method' | 'headers' | 'body'>

export type SdkConfig<Init = RequestInit> = Partial<FetchOptions<RequestInit>> &
  Pick<WireOptions, 'querySerializer'> & {
    /** Defaults to the document's server. */
    baseURL?: string
    /** Sent with every request. A function is called before each. */
    headers?: HeaderSource | (() => HeaderSource | Promise<HeaderSource>)
    /** Replaces the global `fetch`. Its extra options become options of every call. */
    fetch?: (url: string, init: Init) => Promise<Response>
  }

export type SdkOptions<Init = RequestInit, ContentType = string, Accept = string> = Partial<
  FetchOptions<Init>
> &
  WireOptions & {
    baseURL?: string
    headers?: (Negotiation<ContentType, Accept> & Record<string, HeaderValue>) | Headers
  }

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
    ? [params?: Params<Op, ContentType, Accept>, options?: SdkOptions<Init, ContentType, Accept>]
    : [params: Params<Op, ContentType, Accept>, options?: SdkOptions<Init, ContentType, Accept>]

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
    params: Routes[Route] extends infer Op ? Params<Op, ContentType, Accept> : never,
    options?: SdkOptions<Init, ContentType, Accept>,
  ): Promise<SdkResult<At<Routes, Route>, Accept>>
  <Route extends keyof Routes>(
    route: Route &
      (unknown extends Demands<Routes[Route]> ? unknown : 'this operation needs params'),
  ): Promise<SdkResult<At<Routes, Route>>>
}
