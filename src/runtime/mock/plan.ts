import type { ParameterLocation, Style } from '../core/operation.ts'
import type { Schema } from '../core/schema.ts'

export interface MockParameter extends Style {
  name: string
  in: ParameterLocation
  required: boolean
  /** Required too, though the app's calls may leave it out. */
  provided?: boolean
  schema: Schema
}

export interface MockMedia {
  type: string
  /** For a stream, the schema of one item. */
  schema: Schema
  eventName?: Schema
  fields?: Record<string, Style>
  examples?: [name: string, value: unknown][]
}

export interface MockResponse {
  /** `200`, `4XX` or `default`. */
  status: string
  content: MockMedia[]
  headers: [name: string, schema: Schema][]
}

/** Where a list takes its position, and where its reply tells about the page. */
export interface Paging {
  params: { page?: string; perPage?: string | false; offset?: string; cursor?: string }
  firstPage: number
  /** The size parameter's default. */
  perPage?: number
  inHeaders: boolean
  fields: Partial<Record<PageFact, string>>
}

export type PageFact =
  'total' | 'totalPages' | 'currentPage' | 'perPage' | 'nextCursor' | 'next' | 'hasMore'

/** What an operation does with the rows of a resource. */
export interface Role {
  /** An index into the plan's `resources`. */
  resource: number
  action: 'list' | 'get' | 'create' | 'update' | 'delete'
  /** The path parameters that say whose rows they are, as in `/users/{userId}/posts`. */
  parents: string[]
  /** Absent where the id comes in the body. */
  idParam?: string
  idKey?: string
  /** The dotted path of the rows, or of the one row, in a success. */
  replyKey?: string
  /** The property of the request's body that holds the row. */
  bodyKey?: string
  /** The properties that the request's body can set. */
  writable?: string[]
  /** Whether an update drops the optional properties that it leaves out. */
  replaces?: boolean
  /** A list's query parameters that name a property. */
  filters?: [parameter: string, property: string][]
  paging?: Paging
}

export interface MockResource {
  name: string
  /** A row as the list has it, and as it is read alone. A stored row has the properties of all. */
  shapes: Schema[]
  /** The properties that every row has. */
  required: string[]
  /** The properties that identify a row, each with its schema and that of its path parameter. */
  ids: [key: string, schemas: Schema[]][]
  /** The values that a list's filter names for a property, which rows must have to be found. */
  choices: [property: string, values: unknown[]][]
  /** Rows that the document's examples show. */
  examples: unknown[]
  /** With no list and nothing that creates a row, a client cannot learn which ids there are. */
  isUnlisted: boolean
}

export interface MockOperation {
  id: string
  /** The names of its SDK methods, which its handler may have. */
  names: string[]
  method: string
  path: string
  parameters: MockParameter[]
  body?: { required: boolean; content: MockMedia[] }
  responses: MockResponse[]
  role?: Role
}

/** The options that change how values are written. */
export interface Dialect {
  int64?: 'string'
  booleans?: 'numbers'
}

/** All that the mock knows of a document, as plain data. */
export interface MockPlan {
  /** The more specific of two paths comes first. */
  operations: MockOperation[]
  resources: MockResource[]
  schemas: [name: string, schema: Schema][]
  /** The paths of the document's servers, such as `/api/v3`. */
  basePaths: string[]
  dialect?: Dialect
}
