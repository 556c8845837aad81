import { compilePattern } from '../runtime/core/pattern.ts'
import {
  childrenOf,
  type Direction,
  hasOnlyOnePattern,
  isSentIn,
  mergedOf,
  resolveSchema,
} from '../runtime/core/schemas/index.ts'
import type { Api, Schema } from '../document/model.ts'
import { CONSTRAINTS } from '../document/schema-values.ts'
import { withSubtypeProperties } from '../document/subtypes.ts'
import { Code, quote } from './code.ts'

interface Context {
  api: Api
  direction: Direction
  /** What follows the `$` in the name of a reference's thunk. */
  nameOf: (reference: Schema, direction: Direction) => string
  warn?: (message: string) => void
}

/** A pattern has to compile first, and the number of properties is not checked. */
const NOT_COPIED = ['pattern', 'minProperties', 'maxProperties']
/** The keywords that validation takes as they are. */
const COPIED = new Set(
  ['type', 'enum', 'nullable', ...CONSTRAINTS].filter((key) => !NOT_COPIED.includes(key)),
)
const LISTS = ['allOf', 'anyOf', 'prefixItems'] as const

/** The rule for properties that an object does not name. Without one, parsing drops them. */
function othersOf({ type, properties, additional }: Schema): Schema | undefined {
  if (additional) return additional
  const isFreeForm = type === 'object' && additional === undefined && !properties?.length
  return isFreeForm ? {} : undefined
}

/** Bounds beside a `$ref` to a plain value apply to that value. */
function withOwnBounds(schema: Schema, { schemas }: Api): Schema {
  if (!schema.ref || !Object.keys(schema).some((key) => CONSTRAINTS.has(key))) return schema
  const resolved = resolveSchema(schema, schemas)
  // Anything else may contain itself, which only a reference can say.
  const value = resolved.type === 'array' ? resolved.items : resolved
  const isPlain = value && !childrenOf(value).length && !resolved.prefixItems
  const refersOn = value?.ref && Object.keys(value).some((key) => CONSTRAINTS.has(key))
  return isPlain && !refersOn ? resolved : schema
}

/** A reply has a Date, and a request takes its text as well. */
function dateRules({ nullable }: Schema, direction: Direction): Schema {
  const text: Schema = direction === 'request' ? { type: 'string', format: 'date-time' } : {}
  return { ...text, isDate: true, nullable }
}

function int64Rules(schema: Schema, { schemas }: Api): Schema {
  const rules = Object.entries(mergedOf(schema, schemas)).filter(([key]) => COPIED.has(key))
  return { ...Object.fromEntries(rules), isInt64: true }
}

/** One side of a schema, with only what validation needs, and references as thunks. */
export function describeRules(written: Schema, context: Context): unknown {
  const { api, direction, nameOf, warn } = context
  const whole = direction === 'request' ? withSubtypeProperties(written, api.schemas) : written
  const schema = withOwnBounds(whole, api)
  if (schema.isDate) return dateRules(schema, direction)
  if (schema.isInt64) return int64Rules(schema, api)
  const child = (inner: Schema): unknown => describeRules(inner, context)
  const usable = !schema.pattern || !!compilePattern(schema.pattern)
  if (!usable)
    warn?.(
      `The pattern ${quote(schema.pattern!)} is not a JavaScript regular expression, ` +
        'so forms do not check it. Rewrite it, or add the rule with createSchema.',
    )
  // Built key by key, since this runs for every schema of the document at each cold start.
  const rules: Record<string, unknown> = {}
  for (const key of Object.keys(schema) as (keyof Schema)[])
    if (COPIED.has(key)) rules[key] = schema[key]
  const { ref, pattern, items, properties } = schema
  const others = othersOf(schema)
  if (ref) rules.ref = new Code(`$${nameOf(schema, direction)}`)
  if (pattern && usable) rules.pattern = pattern
  for (const key of LISTS) if (schema[key]) rules[key] = schema[key].map(child)
  if (items) rules.items = child(items)
  if (others) rules.additional = child(others)
  if (schema.keys && schema.additional === false) rules.keys = {}
  if (schema.patterns && !hasOnlyOnePattern(schema, api.schemas))
    rules.patterns = schema.patterns.map((each) => ({ ...each, schema: child(each.schema) }))
  if (properties)
    rules.properties = properties
      .filter((property) => isSentIn(direction, property, api.schemas))
      .map(({ name, required, schema }) => ({ name, required, schema: child(schema) }))
  return rules
}
