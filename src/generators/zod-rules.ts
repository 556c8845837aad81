import { compilePattern } from '../runtime/connectors/pattern.ts'
import type { Api, Schema } from '../spec/model.ts'
import { CONSTRAINTS } from '../spec/schema-values.ts'
import { childrenOf, type Direction, isSentIn, resolveSchema } from '../spec/shapes.ts'
import { withSubtypeProperties } from '../spec/subtypes.ts'
import { Code, quote } from './code.ts'

interface Context {
  api: Api
  direction: Direction
  /** What follows the `$` in the name of a reference's thunk. */
  nameOf: (reference: Schema, direction: Direction) => string
  warn?: (message: string) => void
}

/** The rule for properties that an object does not name. Without one, parsing drops them. */
function othersOf({ type, properties, additional }: Schema): Schema | undefined {
  if (additional) return additional
  const isFreeForm = type === 'object' && additional === undefined && !properties?.length
  return isFreeForm ? {} : undefined
}

/** With a single pattern and no other rule, `additional` says the same. */
function needsPatterns({ patterns, additional }: Schema): boolean {
  return !!patterns && JSON.stringify(additional) !== JSON.stringify(patterns[0]!.schema)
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

/** One side of a schema, with only what validation needs, and references as thunks. */
export function describeRules(written: Schema, context: Context): unknown {
  const { api, direction, nameOf, warn } = context
  const whole = direction === 'request' ? withSubtypeProperties(written, api.schemas) : written
  const schema = withOwnBounds(whole, api)
  if (schema.isDate) return dateRules(schema, direction)
  const {
    title: _title,
    description: _description,
    deprecated: _deprecated,
    readOnly: _readOnly,
    writeOnly: _writeOnly,
    default: _default,
    enumNames: _enumNames,
    exact: _exact,
    subtypes: _subtypes,
    minProperties: _minProperties,
    maxProperties: _maxProperties,
    ...rules
  } = schema
  const child = (inner: Schema): unknown => describeRules(inner, context)
  const usable = !schema.pattern || !!compilePattern(schema.pattern)
  if (!usable)
    warn?.(
      `The pattern ${quote(schema.pattern!)} is not a JavaScript regular expression, ` +
        'so forms do not check it. Rewrite it, or add the rule with createSchema.',
    )
  const others = othersOf(schema)
  return {
    ...rules,
    ref: schema.ref && new Code(`$${nameOf(schema, direction)}`),
    pattern: usable ? schema.pattern : undefined,
    allOf: schema.allOf?.map(child),
    anyOf: schema.anyOf?.map(child),
    prefixItems: schema.prefixItems?.map(child),
    items: schema.items && child(schema.items),
    additional: others && child(others),
    keys: schema.keys && schema.additional === false ? {} : undefined,
    patterns: needsPatterns(schema)
      ? schema.patterns!.map(({ pattern, schema }) => ({ pattern, schema: child(schema) }))
      : undefined,
    properties: schema.properties
      ?.filter((property) => isSentIn(direction, property, api.schemas))
      .map(({ name, required, schema }) => ({ name, required, schema: child(schema) })),
  }
}
