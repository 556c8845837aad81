export interface Property<Ref = string> {
  name: string
  schema: Schema<Ref>
  required: boolean
  /** Known only from `required`; another part of a composition describes it. */
  implied?: boolean
}

/**
 * JSON Schema in one spelling. A schema is a `ref`, a composition, an `enum`, a `type`, or empty
 * for any value.
 */
export interface Schema<Ref = string> {
  ref?: Ref
  allOf?: Schema<Ref>[]
  /** Also stands for `oneOf`. */
  anyOf?: Schema<Ref>[]
  enum?: unknown[]
  type?:
    'string' | 'number' | 'integer' | 'boolean' | 'object' | 'array' | 'binary' | 'null' | 'never'
  nullable?: boolean
  properties?: Property<Ref>[]
  additional?: Schema<Ref> | false
  items?: Schema<Ref>
  prefixItems?: Schema<Ref>[]
  discriminator?: { property: string; mapping: [value: string, target: Ref][] }

  title?: string
  description?: string
  deprecated?: boolean
  default?: unknown
  readOnly?: boolean
  writeOnly?: boolean

  format?: string
  pattern?: string
  minLength?: number
  maxLength?: number
  minimum?: number
  maximum?: number
  exclusiveMinimum?: number
  exclusiveMaximum?: number
  multipleOf?: number
  minItems?: number
  maxItems?: number
  uniqueItems?: boolean
}
