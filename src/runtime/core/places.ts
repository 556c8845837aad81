import { essence, streamFormat } from './media.ts'
import { isPlainObject, type Values } from './values.ts'

/**
 * Where a value has dates, or where it has int64 values. `true` marks the value itself, and `false`
 * says that it holds none. A thunk allows recursion.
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

type Outcome = Pick<Response, 'status' | 'ok'>

/** A success that the document does not list is typed as one that it does. */
function rulesOfStatus(rules: ReplyRules, { status, ok }: Outcome): ReplyRules[string] {
  const success = ok && Object.keys(rules).find((listed) => listed.startsWith('2'))
  return (
    rules[status] ?? rules[`${Math.floor(status / 100)}XX`] ?? rules[success || 'default'] ?? {}
  )
}

/** Servers mislabel, so another media type that is read the same way will do. */
export function ruleOfReply(
  rules: ReplyRules,
  response: Outcome,
  mediaType: string,
): PlaceRule | undefined {
  const byMedia = rulesOfStatus(rules, response)
  const isAlike = (listed: string): boolean => streamFormat(listed) === streamFormat(mediaType)
  return byMedia[essence(mediaType)] ?? byMedia[Object.keys(byMedia).find(isAlike) ?? '']
}

export function ruleOfKey(
  { fields, patterns, others }: Places,
  key: string,
): PlaceRule | undefined {
  if (fields && Object.hasOwn(fields, key)) return fields[key]
  return patterns?.find(([pattern]) => pattern.test(key))?.[1] ?? others
}

function isOfKind(value: unknown, { kind, values }: Variant): boolean {
  if (values) return values.includes(value)
  if (kind === 'day') return typeof value === 'string' && /^\d{4}-\d\d-\d\d$/.test(value)
  // Dates are made after int64 values have become text.
  if (kind === 'int64') return /^-?\d+$/.test(typeof value === 'string' ? value : '')
  if (kind === 'array') return Array.isArray(value)
  if (kind === 'object') return isPlainObject(value)
  return typeof value === (kind === 'date' ? 'string' : kind)
}

function withHighest(variants: Variant[], score: (variant: Variant) => number): Variant[] {
  const highest = Math.max(...variants.map(score))
  return variants.filter((variant) => score(variant) === highest)
}

function closestTo(object: Values, variants: Variant[]): Variant[] {
  const count = (keys: string[] = []): number =>
    keys.filter((key) => Object.hasOwn(object, key)).length
  const wrongTags = ({ tags = {} }: Variant): unknown[] =>
    Object.entries(tags).filter(
      ([key, values]) => object[key] != null && !values.includes(object[key]),
    )
  // Scores and not tests, since an API may have gained an enum value that its document lacks.
  const scores: ((variant: Variant) => number)[] = [
    (variant) => -wrongTags(variant).length,
    ({ required = [] }) => count(required) - required.length,
    ({ tags = {} }) => count(Object.keys(tags)),
    ({ own }) => count(own),
    ({ texts }) => count(texts),
  ]
  return scores.reduce(withHighest, variants)
}

/**
 * The members of a union that a value belongs to. A string that could be a date or plain text stays
 * text, since its look alone proves nothing.
 */
export function selectVariants(value: unknown, variants: Variant[]): Variant[] {
  const fitting = variants.filter((variant) => isOfKind(value, variant))
  if (isPlainObject(value)) return closestTo(value, fitting)
  return withHighest(fitting, ({ kind }) => Number(kind !== 'date'))
}
