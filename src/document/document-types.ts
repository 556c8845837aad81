/** A part of a document. What `patch` names most has a type, and the rest is `unknown`. */
export interface DocumentPart {
  [key: string]: unknown
}

export interface DocumentSchema extends DocumentPart {
  type?: string | string[]
  format?: string
  required?: string[]
  properties?: Record<string, DocumentSchema>
  items?: DocumentSchema
}

export interface DocumentParameter extends DocumentPart {
  name?: string
  in?: string
  required?: boolean
  schema?: DocumentSchema
}

export interface DocumentContent extends DocumentPart {
  content?: Record<string, DocumentPart & { schema?: DocumentSchema }>
}

export interface DocumentOperation extends DocumentPart {
  operationId?: string
  tags?: string[]
  parameters?: DocumentParameter[]
  requestBody?: DocumentContent
  responses?: Record<string, DocumentContent>
}

type Method = 'get' | 'put' | 'post' | 'delete' | 'options' | 'head' | 'patch' | 'trace' | 'query'

export interface DocumentPath extends DocumentPart, Partial<Record<Method, DocumentOperation>> {
  parameters?: DocumentParameter[]
}

/** The entry file as it was parsed, in its own version of OpenAPI and with its `$ref`s. */
export interface OpenApiDocument extends DocumentPart {
  info?: DocumentPart
  servers?: (DocumentPart & { url: string })[]
  paths?: Record<string, DocumentPath>
  components?: DocumentPart & { schemas?: Record<string, DocumentSchema> }
  definitions?: Record<string, DocumentSchema>
}

/** Changes the document, or returns another. */
export type Patch = (document: OpenApiDocument) => unknown
