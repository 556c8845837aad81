import type { ZodType } from 'zod'
import type { Operation } from '../core/operation.ts'
import type { Values } from '../core/values.ts'
import type { Column, Field } from './types.ts'

export interface PartDefinition {
  operation: Operation
  /** The path parameter that takes an item's id. Without one, the id travels in the body. */
  idParam?: string
  /** The property of a row that holds that id. */
  idKey?: string
  /** The query parameters that it requires, which it takes from the connector's params. */
  query?: string[]
}

export interface ListDefinition extends PartDefinition {
  dataKey?: string
  columns: Column[]
}

export interface ItemDefinition extends PartDefinition {
  fields: Field[]
  /** The property that wraps the item, as in `{ article: { ... } }`. */
  wrapper?: string
}

export interface FormDefinition extends ItemDefinition {
  schema?: ZodType
  defaults?: Values
  /** The paths in the body that take a file or a list of them. `*` is every item of a list. */
  files?: string[]
  /** The PATCH beside a PUT that requires a file, for an edit that keeps the file. */
  partial?: Operation
  /** The body is a JSON Patch, while the form holds the row. */
  sendsPatch?: boolean
}

/** What generated code says about one resource. */
export interface ConnectorDefinition {
  name: string
  /** Its key in `connectors.resources`. */
  configKey: string
  /** The property in which replies have their rows. */
  envelope?: string
  idKey?: string
  getAll?: ListDefinition
  get?: ItemDefinition
  create?: FormDefinition
  update?: FormDefinition
  delete?: PartDefinition
}
