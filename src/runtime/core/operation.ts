import type { ReplyPlan } from './schema.ts'
import type { PlaceRule, ReplyRules } from './places.ts'
import type { PaginationConfig } from './types/pagination.ts'
import type { Values } from './values.ts'

/** `BodyInit`, which only the DOM's types have by that name. */
export type WireBody = NonNullable<RequestInit['body']>

/** What an API's operations have in common. */
export interface ApiInfo {
  name: string
  /** The runtime config key that holds the base URL. */
  baseKey: string
  /** The document's root server. */
  server?: string
  /** Where the generated server routes are mounted, when there are any. */
  routes?: string
  /** `server.forwardHeaders`, in lower case. */
  forwardHeaders?: string[]
  forwardCookies?: boolean
  /** Whether any operation asks for credentials. */
  secured?: boolean
  /** How a list is written inside a query's object that the document does not declare. */
  deepArrays?: DeepArrays
}

/** How a parameter or form field is written, in the document's own terms. */
export interface Style {
  style?: string
  explode?: boolean
  allowReserved?: boolean
  contentType?: string
  arrays?: DeepArrays
}

/** How a `deepObject` writes a list: `a[]=1`, `a[0]=1` or `a=1`. */
export type DeepArrays = 'brackets' | 'indices' | 'repeat'

export interface FieldStyle extends Style {
  /** A form sends `null` in such a field as an empty value, and otherwise leaves it out. */
  nullable?: boolean
}

export type ParameterLocation = 'path' | 'query' | 'header' | 'cookie'

export interface StyledParameter extends Style {
  /** Where one that is written as JSON has int64 values. */
  int64?: PlaceRule
  write: (name: string, value: unknown, style: Style, location: ParameterLocation) => string
}

export type BodyEncoder = (
  body: unknown,
  mediaType: string,
  fields?: Record<string, FieldStyle>,
) => WireBody

/** The id of the last event that was read, which a new connection goes on from. */
export interface StreamPosition {
  id?: string
}

/** Gives nothing for a media type that is no stream. */
export type StreamDecoder = (
  response: Response,
  mediaType: string,
  operation: Operation,
  position?: StreamPosition,
) => AsyncIterable<unknown> | undefined

/** Gives a decoded body the values that JSON cannot hold. */
export type Reviver = (
  operation: Operation,
  data: unknown,
  response: Response,
  mediaType: string,
  responseType?: string,
) => unknown

/** Gives the function that parses one reply's JSON. With `isList`, a stream's items come as one. */
export type ReplyParser = (
  operation: Operation,
  response: Response,
  mediaType: string,
  parse: (text: string) => unknown,
  isList?: boolean,
) => (text: string) => unknown

/** Checks or changes a call's values, just before they are written. */
export type Preparer = (operation: Operation, parts: RequestParts) => RequestParts

export interface SecurityScheme {
  scheme: string
  type: 'bearer' | 'basic' | 'header' | 'query' | 'cookie'
  /** The header, query parameter or cookie that carries an API key. */
  name?: string
}

/**
 * One operation, as generated code describes it. It refers to the encoders
 * that it needs, so a bundle holds only those of the operations it calls.
 */
export interface Operation {
  api: ApiInfo
  id: string
  method: string
  path: string
  tags?: string[]
  /** The names of its query parameters, by which pagination tells what the API takes. */
  query?: string[]
  /** How its pagination differs from the defaults, as the document shows it. */
  pagination?: PaginationConfig
  /** Set when it differs from the API's. */
  server?: string
  /** Keyed by location and name (`query ids`). Plain values need no entry. */
  styles?: Record<string, StyledParameter>
  /** Its header parameters, in lower case. Only set behind server routes. */
  headers?: string[]
  bodyRequired?: boolean
  /** Encoders by media type; the first is the default. */
  bodies?: Record<string, BodyEncoder>
  /** A form's `encoding`, by media type. */
  fields?: Record<string, Record<string, FieldStyle>>
  encode?: (operation: Operation, body: unknown, headers: Headers, serialized?: boolean) => WireBody
  accept?: string
  /** The `accept` values for which a success is typed only as a Blob. `true` is all of them. */
  blobs?: true | string[]
  stream?: StreamDecoder
  /** Where its replies have dates, with the `dates` option. `revive` reads it. */
  dates?: ReplyRules
  revive?: Reviver
  /** Where its replies have int64 values, with the option of that name. `parser` reads it. */
  int64?: ReplyRules
  parser?: ReplyParser
  /** The same for its body, by media type. `encode` reads it. */
  sentInt64?: Record<string, PlaceRule>
  /** The required parameters that the option `provided` names. */
  provided?: [group: 'query' | 'headers', name: string][]
  prepare?: Preparer[]
  /** Alternatives, each a set of schemes that are needed together. */
  security?: SecurityScheme[][]
  /** It needs the API's session, so it is not loaded again after a sign-out. */
  needsSession?: boolean
  /** Declared response headers that are named like credentials, by status. */
  exposes?: Record<string, string[]>
  /** Added by a build in which its responses are checked. */
  replies?: () => Promise<{ default: ReplyPlan }>
  /** From the module option `defaults`. `params` holds its headers and query. */
  defaults?: { options?: Values; params?: Values }
}

/** A call's values, sorted by where they go. */
export interface RequestParts {
  path: Values
  query: Values
  headers: Values
  cookies: Values
  body?: unknown
}

export function isBlobOnly({ blobs }: Operation, accept: string): boolean {
  return blobs === true || !!blobs?.includes(accept)
}

export function isRead({ method }: { method: string }): boolean {
  return /^(?:GET|HEAD|QUERY)$/.test(method)
}

/** The parts of an operation that is written as `GET /pet/{petId}`. */
export function splitRoute(route: string): [method: string, path: string] {
  const space = route.indexOf(' ')
  return [route.slice(0, space), route.slice(space + 1)]
}

/** The names in a path's braces, in order. */
export function placeholdersIn(path: string): string[] {
  return [...path.matchAll(/\{([^}]+)\}/g)].map(([, name]) => name!)
}
