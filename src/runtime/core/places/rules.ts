/**
 * Where a value has dates, or where it has int64 values. `true` is one and `false` has none. A thunk
 * allows recursion.
 */
export type PlaceRule = boolean | Places | (() => PlaceRule)

export interface Places {
  fields?: Record<string, PlaceRule>
  /** For keys that `fields` lacks: the first pattern that matches, and else `others`. */
  patterns?: [RegExp, PlaceRule][]
  others?: PlaceRule
  /** A tuple's first items. `items` is for the rest. */
  positions?: PlaceRule[]
  items?: PlaceRule
  all?: PlaceRule[]
  variants?: Variant[]
}

/** A member of a union, with what tells its values from the other members'. */
export interface Variant {
  /** `day` is a string with `format: date`. */
  kind: 'date' | 'day' | 'int64' | 'string' | 'number' | 'boolean' | 'array' | 'object'
  rule?: PlaceRule
  /** An enum's values. */
  values?: unknown[]
  /** The values of each property that is an enum. */
  tags?: Record<string, unknown[]>
  required?: string[]
  /** Its properties that some other member lacks. */
  own?: string[]
  /** Its properties that are text, where another member has a marked value. */
  texts?: string[]
}

/** An operation's rules by status, and then by media type. For a stream it is that of one item. */
export type ReplyRules = Record<string, Record<string, PlaceRule>>
