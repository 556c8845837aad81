import type { Credential } from '../../core/credentials.ts'
import type { ApiError } from '../../core/types/errors.ts'
import type { HeaderValue } from '../../core/types/operation.ts'

export type Awaitable<T> = T | Promise<T>

export interface ApiRequestInfo {
  /** The API's name in `apis`, or `default`. */
  api: string
  operationId: string
  method: string
  /** The document's path with its values filled in, without base URL or query. */
  url: string
}

export interface ApiContext extends ApiRequestInfo {
  /** Absent when no response came. Its body has been read. */
  response?: Response
}

export interface ApiRequestContext<Body = unknown> extends ApiRequestInfo {
  headers: Record<string, string>
  query: Record<string, unknown>
  /** Another name for `query`. */
  params: Record<string, unknown>
  body: Body
}

/** `headers` and `query` are merged in. A copy of what was received, made with spread or rest, replaces it. */
export interface ApiRequestChanges {
  headers?: Record<string, HeaderValue> | Headers
  query?: Record<string, unknown>
  /** An alias of `query`. */
  params?: Record<string, unknown>
  body?: unknown
}

export interface ApiFinishContext<Data = unknown, Failure = ApiError> extends ApiContext {
  success: boolean
  aborted: boolean
  data?: Data
  error?: Failure
}

export interface ApiCallbacks<
  Data = unknown,
  Failure = ApiError,
  Extra = unknown,
  Body = unknown,
  Result = unknown,
> {
  /** Runs before the request, and may return changes to it. A throw stops it. */
  onRequest?: (
    context: ApiRequestContext<Body> & Extra,
    // eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- most callbacks return nothing
  ) => Awaitable<ApiRequestChanges | boolean | string | number | null | void>
  /** Receives the data after `pick` and `transform`. */
  onSuccess?: (data: Data, context: ApiContext & { response: Response } & Extra) => Result
  onError?: (error: Failure, context: ApiContext & Extra) => Result
  /** Follows every `onRequest`, also when the request is cancelled. */
  onFinish?: (context: ApiFinishContext<Data, Failure> & Extra) => Result
}

export type CallbackStage = keyof ApiCallbacks

/** Global callbacks. One that returns `false` suppresses the local callback of its stage. All filters must match. */
export interface ApiCallbackRule extends ApiCallbacks {
  /** minimatch globs on `url`. */
  patterns?: readonly string[]
  methods?: readonly string[]
  apis?: readonly string[]
}

export interface ApiAuth {
  /** The value for a security scheme of the document, or nothing when there is none. */
  credential?: (scheme: string, context: ApiRequestInfo) => Awaitable<Credential | null | undefined>
  /** Renews the credential after a 401. Throw or return `false` when that failed. */
  refresh?: (context: ApiRequestInfo) => unknown
}
