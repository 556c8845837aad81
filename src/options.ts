import type { DeepArrays } from './runtime/core/operation.ts'
import type { ValidateMode } from './runtime/core/types/errors.ts'
import type { MockSettings } from './runtime/mock/types.ts'
import type { Patch } from './document/document-types.ts'
import type { OperationInfo } from './document/model.ts'

export const GENERATORS = ['useFetch', 'useAsyncData', 'connectors', 'nuxtServer'] as const
export const CONNECTOR_PARTS = ['getAll', 'get', 'create', 'update', 'delete'] as const

export type Generator = (typeof GENERATORS)[number]
export type ConnectorPart = (typeof CONNECTOR_PARTS)[number]

export interface ServerOptions {
  /**
   * Where route files are written, inside `server/api` or `server/routes`.
   * @default 'server/api', or 'server/api/<name>' for a named API
   */
  dir?: string
  /** Writes an auth context and transformers once, and runs them for every request. */
  bff?: boolean
  /** The operations that may use the secret for a visitor who is not signed in. `['**']` is all. */
  public?: string[]
  /** Globs as for `include`. These operations get no route, while `useOpenApi` keeps them. */
  exclude?: string[]
  /** The name of the security scheme that takes the secret. By default each operation's own. */
  scheme?: string
  /** Other sites whose pages may send writes, such as `https://admin.example.com`. */
  origins?: string[]
  /**
   * In bytes.
   * @default 104857600 (100 MB)
   */
  maxBodySize?: number
  /**
   * How long the API may take to start its answer, in milliseconds.
   * @default 30000
   */
  timeout?: number
  /** More request headers to pass on to the API. */
  forwardHeaders?: string[]
  /** Lets cookies cross in both directions. */
  forwardCookies?: boolean
}

/** Each operation is named by its operationId, or as `'POST /login'`. */
export interface SessionOptions {
  /** Answers with the tokens. Without it, the app's own handler calls `setApiSession`. */
  signIn?: string
  /** Swaps the refresh token for a new access token. */
  refresh?: string
  /** Tells the API of a sign-out. */
  signOut?: string
  /** Answers with the visitor, which becomes `user`. */
  user?: string
  /** Where the reply of `signIn` has them, such as `data.jwt`. By default, under their usual names. */
  fields?: { accessToken?: string; refreshToken?: string; expiresIn?: string }
  /**
   * The name of the security scheme that takes the token.
   * @default the document's bearer or OAuth scheme
   */
  scheme?: string
  /** Goes before the token, such as `'Token '` for an API key in `Authorization`. */
  prefix?: string
  /**
   * How long a sign-in lasts, in seconds.
   * @default 2592000 (30 days)
   */
  maxAge?: number
  /** `false` lets the cookie travel over plain HTTP outside dev. */
  secure?: boolean
}

export interface ResourceOptions {
  /** An operationId or `'GET /path'` for each part. `false` removes an inferred part. */
  operations?: Partial<Record<ConnectorPart, string | false>>
  /** The property of a row that holds its id. */
  idKey?: string
}

export interface ConnectorsOptions {
  /**
   * `hybrid` lays `resources` over what is inferred. `manual` infers nothing.
   * @default 'hybrid'
   */
  strategy?: 'hybrid' | 'manual'
  /** By name: `pets` is `usePetsConnector`. */
  resources?: Record<string, ResourceOptions>
}

/** The call options that can be written as JSON and do not change a call's type. */
export interface CallDefaults {
  baseURL?: string
  headers?: Record<string, string>
  query?: Record<string, unknown>
  credentials?: 'omit' | 'same-origin' | 'include'
  cache?: 'default' | 'no-store' | 'reload' | 'no-cache' | 'force-cache' | 'only-if-cached'
  mode?: 'cors' | 'no-cors' | 'same-origin'
  redirect?: 'follow' | 'error' | 'manual'
  priority?: 'auto' | 'high' | 'low'
  referrerPolicy?: string
  keepalive?: boolean
  timeout?: number
  retry?: number | false
  retryDelay?: number
  retryStatusCodes?: number[]
  ignoreResponseError?: boolean
  validate?: ValidateMode
  skipGlobalCallbacks?: boolean | ('onRequest' | 'onSuccess' | 'onError' | 'onFinish')[]
  server?: boolean
  lazy?: boolean
  immediate?: boolean
  deep?: boolean
  dedupe?: 'cancel' | 'defer'
  watch?: false
  initialPerPage?: number
  paginationConfig?: Record<string, unknown>
  /** Only writes take it. */
  invalidate?: string | string[]
  /** Only reads take these five. */
  staleTime?: number
  gcTime?: number
  refetchOnFocus?: boolean
  refetchOnReconnect?: boolean
  refetchInterval?: number | false
}

export interface MockOptions extends MockSettings {
  /** Globs as for the API's `include`. The other operations go to the real API. */
  include?: string[]
  /** These operations go to the real API. */
  exclude?: string[]
  /** Keeps the mock in a production build, for a demo or a browser test. */
  production?: boolean
}

export interface ApiOptions {
  /**
   * The OpenAPI document: a path (aliases work), a URL, or a URL with headers.
   * @default openapi.yaml, openapi.yml or openapi.json in the root
   */
  input?: string | { url: string; headers?: Record<string, string> }
  /** OpenAPI Overlays that correct the document, in order: paths (aliases work) or URLs. */
  overlays?: string[]
  /** Runs after the overlays, sync or async. It changes the parsed document, or returns another. */
  patch?: Patch
  /** @default ['useFetch', 'useAsyncData'] */
  generators?: Generator[]
  /**
   * Globs over `findPets*` (operationId), `tag:pet` or `/pet/**` (path). Only these operations are
   * generated.
   */
  include?: string[]
  /** Globs as for `include`. These operations are left out. */
  exclude?: string[]
  /**
   * Renames, as in `{ 'GET /pet/{petId}': 'pet' }`, or a function that returns a name or nothing.
   * `'short'` drops what frameworks add to an operationId.
   */
  names?: 'short' | Record<string, string> | ((operation: OperationInfo) => string | undefined)
  /**
   * Makes `format: date-time` a `Date` in replies. Requests take a `Date` or a string.
   * @default false
   */
  dates?: boolean
  /** Makes each `int64` and `uint64` integer a string in the app, so that it keeps every digit. */
  int64?: 'string'
  /** Sends the booleans of a query or a form as `1` and `0`. */
  booleans?: 'numbers'
  /**
   * Required query parameters and headers that `defaults`, a header provider or a rule supplies.
   * Calls may leave them out.
   */
  provided?: string[]
  /**
   * What every path starts with, such as `/api`. It moves from the paths to the end of the base
   * URL, so server routes and transformers do without it.
   */
  basePath?: string
  /**
   * The property that holds the row or the rows, for an API that wraps every reply, as in
   * `{ code, msg, data }`. Connectors and the mock look inside it.
   */
  envelope?: string
  /** A folder of yours for the generated code, in place of Nuxt's build directory. */
  output?: string
  /**
   * Either way, everything can be imported from `#openapi`.
   * @default true
   */
  autoImport?: boolean
  /**
   * How a list inside a `deepObject` is written: `f[tags][]=a` for `brackets`, `f[tags][0]=a` for
   * `indices`, `f[tags]=a` for `repeat`.
   * @default 'repeat', or 'indices' in a document that puts `deepObject` on a list
   */
  deepArrays?: DeepArrays
  /**
   * Call options by the globs of `include`, as in `{ 'tag:pet': { staleTime: 60_000 } }`. Later
   * entries win, and a call's own win over all.
   */
  defaults?: Record<string, CallDefaults>
  /**
   * Checks responses against the document. `'warn'` is for dev alone, and `'error'` fails the call,
   * also in production. At the top level it is for every API that has none of its own.
   * @default 'warn'
   */
  validate?: ValidateMode
  /** For the `nuxtServer` generator. */
  server?: ServerOptions
  /** Signs visitors in with the API's own operations, and keeps their tokens on the server. */
  session?: SessionOptions
  /** For the `connectors` generator. */
  connectors?: ConnectorsOptions
  /**
   * Answers requests with made-up data in dev and tests, as `NUXT_OPENAPI_MOCK=1` does. At the top
   * level it is for every API that has none of its own.
   */
  mock?: boolean | MockOptions
}

export interface ModuleOptions extends ApiOptions {
  /** More APIs, by name. The name goes into every export, config key and route. */
  apis?: Record<string, ApiOptions>
}
