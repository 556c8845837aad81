/** Where a value has dates. `true` is a date and `false` has none. A thunk allows recursion. */
export type DateRule = boolean | DatePlaces | (() => DateRule)

export interface DatePlaces {
  fields?: Record<string, DateRule>
  /** For keys that `fields` lacks: the first pattern that matches, and else `others`. */
  patterns?: [RegExp, DateRule][]
  others?: DateRule
  /** A tuple's first items. `items` is for the rest. */
  positions?: DateRule[]
  items?: DateRule
  all?: DateRule[]
  variants?: Variant[]
}

/** A member of a union, with what tells its values from the other members'. */
export interface Variant {
  /** `day` is a string with `format: date`. */
  kind: 'date' | 'day' | 'string' | 'number' | 'boolean' | 'array' | 'object'
  rule?: DateRule
  /** An enum's values. */
  values?: unknown[]
  /** The values of each property that is an enum. */
  tags?: Record<string, unknown[]>
  required?: string[]
  /** Its properties that some other member lacks. */
  own?: string[]
  /** Its properties that are text, where another member has a date. */
  texts?: string[]
}

/** An operation's rules by status, and then by media type. For a stream it is that of one item. */
export type ReplyDates = Record<string, Record<string, DateRule>>
