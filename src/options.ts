import type { DeepArrays } from './runtime/core/operation.ts'
import type { OperationInfo } from './spec/model.ts'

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

export interface ApiOptions {
  /**
   * The OpenAPI document: a path (aliases work), a URL, or a URL with headers.
   * @default openapi.yaml, openapi.yml or openapi.json in the root
   */
  input?: string | { url: string; headers?: Record<string, string> }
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
   */
  names?: Record<string, string> | ((operation: OperationInfo) => string | undefined)
  /**
   * What every path starts with, such as `/api`. It moves from the paths to the end of the base
   * URL, so server routes and transformers do without it.
   */
  basePath?: string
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
  /** For the `nuxtServer` generator. */
  server?: ServerOptions
  /** For the `connectors` generator. */
  connectors?: ConnectorsOptions
}

export interface ModuleOptions extends ApiOptions {
  /** More APIs, by name. The name goes into every export, config key and route. */
  apis?: Record<string, ApiOptions>
}
