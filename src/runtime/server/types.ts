import type { H3Event } from 'h3'
import type { ReplyRules } from '../core/places.ts'
import type { CredentialSource, SecretRule, Secured } from './credentials.ts'

/** The event of an h3 handler, or of one from `nuxt/server`. */
export type ServerEvent = H3Event | { req: Request; url: URL; context: object }

export interface Visitor {
  isAuthenticated: boolean
}

/** What `getAuthContext` is told about a request. */
export interface AuthRequest {
  api: string
  operationId: string
  method: string
  /** As the document has it, such as `/pet/{petId}`. */
  path: string
  tags: string[]
  /** Whether the server holds a credential for this visitor. */
  isSignedIn: boolean
}

/** What the proxy knows about one operation. */
export interface ProxyOperation extends Secured {
  /** Method and path, as in `GET /pet/{petId}`. */
  route: string
  server?: string
  write?: boolean
  /** Listed in `server.public`. */
  public?: boolean
  /** More specific paths of the document that a path value could spell. */
  rivals?: string[]
  tags?: string[]
  requestHeaders?: string[]
  responseHeaders?: string[]
  /** The JSON media type of a success, when the document declares one. */
  json?: string
  /** Declares only successes that are not JSON, such as a download. */
  opaque?: boolean
  /** Where its replies have int64 values, which a transformer gets as strings. */
  int64?: ReplyRules
  transform?: (data: unknown, event: H3Event, visitor: Visitor) => unknown
}

export interface ProxyConfig extends SecretRule {
  api: string
  prefix: string
  baseKey: string
  secretKey: string
  origins?: string[]
  maxBodySize?: number
  timeout?: number
  forwardHeaders?: string[]
  forwardCookies?: boolean
  getAuthContext?: (event: H3Event, request: AuthRequest) => Visitor | Promise<Visitor>
  credentials?: CredentialSource
}

/**
 * The part of a web `Request` that the proxy reads. A real one would normalise the path before it
 * is checked.
 */
export interface Incoming {
  method: string
  /** As sent, from the document's path onward. */
  path: string
  search: string
  headers: Pick<Headers, 'get'>
  /** Asked for after `getAuthContext`, which may have read it. */
  body: () => AsyncIterable<Uint8Array> | undefined
}

/** The part of a web `Response` that the proxy writes. */
export interface Outgoing {
  status: number
  headers: [string, string][]
  body: ReadableStream<Uint8Array> | Uint8Array | string | null
}

/** Where a request goes, and what must not come back. */
export interface Upstream {
  baseURL: string
  /** The browser's name for `baseURL`. */
  publicBase: string
  secret?: string
  /** The credentials that were sent, which an error may repeat. */
  hidden: string[]
  /** The reply is one visitor's. */
  isSignedIn?: boolean
  /** The reply is read and changed, so it has to be the whole JSON. */
  isTransformed?: boolean
}

type OnlyJson<Data> = Exclude<Data, Blob | AsyncIterable<unknown> | null>

type DatesAsText<Data> = Data extends Date
  ? string
  : Data extends object
    ? { [Key in keyof Data]: DatesAsText<Data[Key]> }
    : Data

/** The JSON that operations answer with. It is passed on as JSON, so its dates stay text. */
export type JsonData<Op> = Op extends { data: infer Data }
  ? Op extends { dates: true }
    ? DatesAsText<OnlyJson<Data>>
    : OnlyJson<Data>
  : never
