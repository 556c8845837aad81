import type { ParameterLocation, SecurityScheme, Style } from '../runtime/core/operation.ts'
import type { Schema } from '../runtime/core/schema.ts'

export type { Property, Schema } from '../runtime/core/schema.ts'

export interface Parameter extends Style {
  name: string
  in: ParameterLocation
  required: boolean
  /** The API requires it, but the option of this name lets a call leave it out. */
  provided?: boolean
  schema: Schema
}

/** The key of a call's params under which each location's values go. */
export const PARAM_GROUPS = {
  path: 'path',
  query: 'query',
  header: 'headers',
  cookie: 'cookies',
} as const

export interface Media {
  type: string
  /** For a stream, the schema of one item. For server-sent events, that of an event's `data`. */
  schema: Schema
  /** The names that server-sent events may have. */
  eventName?: Schema
  /** A form's `encoding`. */
  fields?: Record<string, Style>
  /** A response's, by name. Read only for the mock. */
  examples?: [name: string, value: unknown][]
}

export interface Body {
  required: boolean
  /** The default comes first. */
  content: Media[]
}

export interface ResponseHeader {
  required: boolean
  schema: Schema
}

export interface ApiResponse {
  /** `200`, `4XX` or `default`. */
  status: string
  /** The default comes first. */
  content: Media[]
  /** Lower-case names. */
  headers: string[]
  /** By those names. Read only when `loadApi` is asked to, since no generated code needs them. */
  headerSchemas?: Map<string, ResponseHeader>
}

/** What filters and the `names` option know about an operation. */
export interface OperationInfo {
  operationId?: string
  method: string
  path: string
  /** The path as the document has it, where the `basePath` option has shortened it. */
  fullPath?: string
  tags: string[]
}

export interface Operation extends OperationInfo {
  /** The operationId, or a name made of method and path. */
  id: string
  /** Unique, in PascalCase. */
  name: string
  summary?: string
  description?: string
  deprecated: boolean
  /** When it will be removed, from `x-sunset`. */
  sunset?: string
  server?: string
  /** Its own or its path's servers, as written. Empty where the document's apply. */
  servers: string[]
  parameters: Parameter[]
  body?: Body
  responses: ApiResponse[]
  security: SecurityScheme[][]
  /** `{}` is among its alternatives, so it also serves a caller without credentials. */
  isSecurityOptional?: boolean
  /** The scopes that each alternative of `security` asks for. */
  scopes: string[][]
}

/** A document, with every difference between OpenAPI's versions settled. */
export interface Api {
  /** The default base URL. */
  server?: string
  /** Every server, as written. */
  servers: string[]
  operations: Operation[]
  /** Every operation of the document, also those that filters left out. */
  declared: OperationInfo[]
  /** The security schemes that a request can carry, also those that no operation asks for. */
  schemes: SecurityScheme[]
  /** By type name, which is what a schema's `ref` holds. */
  schemas: Map<string, Schema>
  /** Whether date-times are marked with `isDate`. */
  dates?: boolean
  /** Set if integers are marked with `isInt64`. */
  int64?: 'string'
  /** How booleans are written in a query or a form, if not as `true` and `false`. */
  booleans?: 'numbers'
  /** The property in which replies have their rows, by the option of that name. */
  envelope?: string
  /** The whole document, where filters left something out and connectors need their names. */
  unfiltered?: Api
  warnings: string[]
}

export function routeOf({ method, path }: Pick<OperationInfo, 'method' | 'path'>): string {
  return `${method} ${path}`
}

/** Options name an operation by its id or by its route. */
export function isNamed(operation: Operation, name: string | undefined): boolean {
  return operation.id === name || routeOf(operation) === name
}

/** `default` describes successes only where the document names no other. */
export function successesOf({ responses }: Operation): ApiResponse[] {
  const named = responses.filter(({ status }) => status.startsWith('2'))
  return named.length ? named : responses.filter(({ status }) => status === 'default')
}

/** By code point, so that output does not depend on the machine's locale. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0
  return a < b ? -1 : 1
}
