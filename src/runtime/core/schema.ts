export interface Property<Ref = string> {
  name: string
  schema: Schema<Ref>
  required: boolean
  /** Known only from `required`; another part of a composition describes it. */
  implied?: boolean
  /** Known only from a branch, such as `then`. Any other description of it wins. */
  conditional?: boolean
  /** Added to a union's member, to hold the discriminator's values that select it. */
  tag?: boolean
}

/**
 * JSON Schema in one spelling. A schema is a `ref`, a composition, an `enum`, a `type`, or empty
 * for any value.
 */
export interface Schema<Ref = string> {
  ref?: Ref
  /** The `ref` means that schema itself, and not its `subtypes`. */
  exact?: boolean
  allOf?: Schema<Ref>[]
  /** Also stands for `oneOf`. */
  anyOf?: Schema<Ref>[]
  enum?: unknown[]
  /** What `x-enum-varnames` or `x-enumNames` calls the values. */
  enumNames?: [value: unknown, name: string][]
  type?:
    'string' | 'number' | 'integer' | 'boolean' | 'object' | 'array' | 'binary' | 'null' | 'never'
  nullable?: boolean
  /** A date-time that the `dates` option makes a Date. */
  isDate?: boolean
  /** An integer that the `int64` option makes a string. References to one have it too. */
  isInt64?: boolean
  properties?: Property<Ref>[]
  /** The value of any property that is not named, those of `patterns` included. */
  additional?: Schema<Ref> | false
  patterns?: { pattern: string; schema: Schema<Ref> }[]
  /** What `propertyNames` allows. */
  keys?: Schema<Ref>
  /** In a tuple, those after `prefixItems`. Without it, the tuple ends there. */
  items?: Schema<Ref>
  prefixItems?: Schema<Ref>[]
  /** On a named base with a discriminator: the union of the schemas that extend it. */
  subtypes?: Schema<Ref>

  // These four exist only while a document is being read.
  discriminator?: {
    property: string
    mapping: [value: string, target: Ref][]
    /** The schema for a value that selects no other. */
    fallback?: Ref
    place: string
  }
  /** The schemas that hold only in some cases. */
  conditional?: Schema<Ref>[]
  dynamicRef?: { name: string; place: string }
  dynamicAnchors?: [name: string, schema: Schema<Ref>][]

  // These three are read only for the mock, since no type can say them.
  examples?: unknown[]
  /** The `anyOf` was a `oneOf`. */
  exclusive?: boolean
  /** The names in `required` that the object does not describe. */
  mustHave?: string[]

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
  minProperties?: number
  maxProperties?: number
}

/** How many of a tuple's positions must be there: all, unless `minItems` says fewer. */
export function requiredPositions({ prefixItems = [], minItems }: Schema<unknown>): number {
  return Math.min(minItems ?? Infinity, prefixItems.length)
}

/** A union's member as the document has it, without the tag that its discriminator adds. */
export function asWritten<Ref>(member: Schema<Ref>): Schema<Ref> {
  const [written, added] = member.allOf ?? []
  return { ...(added?.properties?.[0]?.tag ? written : member), exact: true }
}

/** What the document promises of one operation's replies. */
export interface ReplyPlan {
  /** By status (`200`, `4XX`, `default`), then by media type. For a stream it is one item's. */
  statuses: Record<string, [mediaType: string, schema: Schema][]>
  /** The named schemas that those lead to. */
  schemas: [name: string, schema: Schema][]
}
