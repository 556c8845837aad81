import type { ValidateMode } from '../../runtime/core/types/errors.ts'
import type { EntrySummary } from '../../runtime/devtools/entry.ts'

// What the dev server tells the DevTools page.

export interface Snapshot {
  revision: string
  /** Absent when the page has this revision already. */
  entries?: EntrySummary[]
  /** Changes when a document does. */
  documents: string
  /** Why the last save of a document could not be used. */
  failures: string[]
  appPath: string
}

export interface OperationSummary {
  api: string
  id: string
  method: string
  path: string
  /** The export that suits it best. */
  composable: string
  exports: string[]
  summary?: string
  tags: string[]
  deprecated: boolean
}

/** A parameter, or a field of a multipart body. */
export interface Input {
  name: string
  group: 'path' | 'query' | 'headers' | 'cookies' | 'body'
  required: boolean
  type: string
  /** How the form's text becomes a value. */
  kind: 'text' | 'json' | 'file'
  choices?: string[]
  description?: string
  /** The shape of a JSON value, or the default of any other. */
  sample: string
}

export interface OperationDetail extends OperationSummary {
  description?: string
  snippet: string
  /** It has no route, and only `useApiSession` calls it. */
  isOfSession: boolean
  security: string[]
  inputs: Input[]
  /** A multipart body's fields are among the inputs, and it then has no `kind`. */
  body?: {
    mediaType: string
    type: string
    required: boolean
    kind?: Input['kind']
    sample: string
  }
  replies: { status: string; mediaType?: string; type?: string }[]
}

export interface Inferences {
  hasConnectors: boolean
  connectors: {
    name: string
    idKey?: string
    parts: [part: string, operationId: string][]
    reasons: string[]
  }[]
  pagination: {
    operationId: string
    strategy: string
    sends: string[]
    reads: string[]
    reasons: string[]
  }[]
}

export interface DocumentReport extends Inferences {
  api: string
  location: string
  operationCount: number
  schemaCount: number
  validate: ValidateMode
  isMocked: boolean
  /** Why the last save could not be used. */
  failure?: string
  warnings: string[]
}
