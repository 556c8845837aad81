import { compilePattern } from '../../runtime/core/pattern.ts'
import type { Api, Operation, Schema } from '../../spec/model.ts'
import { toCamel, toIdentifier } from '../../spec/names.ts'
import { CONSTRAINTS } from '../../spec/schema-values.ts'
import { childrenOf, isSentIn, reachableFrom, resolveSchema } from '../../spec/shapes.ts'
import { withSubtypeProperties } from '../../spec/subtypes.ts'
import { Code, type Files, joinLines, literal, quote, RUNTIME } from '../code.ts'
import { typesOf } from '../composables.ts'
import { prefixOf } from '../settings.ts'
import { bodySchema } from './rows.ts'

/**
 * Names that differ only in their capitals would meet in camelCase, so those keep the operation's
 * own spelling.
 */
export function schemaNames(api: Api, apiName: string): Map<Operation, string> {
  const camel = (operation: Operation): string => toCamel(prefixOf(apiName) + operation.name)
  const uses = Map.groupBy(api.operations.filter(bodySchema), camel)
  const names = new Map<Operation, string>()
  for (const [shared, group] of uses) {
    for (const operation of group) {
      const stem = group.length > 1 ? `_${operation.name}` : shared
      names.set(operation, toIdentifier(`${stem}BodySchema`))
    }
  }
  return names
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

/** A schema's request side, with only what validation needs, and references as thunks. */
function describe(api: Api, written: Schema, warn: (message: string) => void): unknown {
  const schema = withOwnBounds(withSubtypeProperties(written, api.schemas), api)
  const {
    title: _title,
    description: _description,
    deprecated: _deprecated,
    readOnly: _readOnly,
    writeOnly: _writeOnly,
    default: _default,
    exact: _exact,
    subtypes: _subtypes,
    minProperties: _minProperties,
    maxProperties: _maxProperties,
    ...rules
  } = schema
  const child = (inner: Schema): unknown => describe(api, inner, warn)
  const usable = !schema.pattern || !!compilePattern(schema.pattern)
  if (!usable)
    warn(
      `The pattern ${quote(schema.pattern!)} is not a JavaScript regular expression, ` +
        'so forms do not check it. Rewrite it, or add the rule with createSchema.',
    )
  const others = othersOf(schema)
  return {
    ...rules,
    ref: schema.ref && new Code(`$${schema.ref}`),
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
      ?.filter((property) => isSentIn('request', property, api.schemas))
      .map(({ name, required, schema }) => ({ name, required, schema: child(schema) })),
  }
}

export function generateSchemas(api: Api, apiName: string, warn: (message: string) => void): Files {
  const names = [...schemaNames(api, apiName)]
  const bodies = names.map(([operation]) => bodySchema(operation)!)
  const used = [...reachableFrom(bodies, api.schemas)].sort()
  const rulesOf = (schema: Schema): string => literal(describe(api, schema, warn))
  return {
    'schemas.js': joinLines(
      `import { toZod } from '${RUNTIME}/connectors/zod'\n`,
      used.map((name) => `const $${name} = () => (${rulesOf(api.schemas.get(name)!)})`),
      '',
      names.map(
        ([operation, name]) =>
          `export const ${name} = /* @__PURE__ */ toZod(${rulesOf(bodySchema(operation)!)})`,
      ),
    ),
    'schemas.d.ts': joinLines(
      `import type { BodySchema } from '${RUNTIME}/connectors/types'`,
      "import type { $Operations } from './types.js'\n",
      names.map(
        ([operation, name]) => `export declare const ${name}: BodySchema<${typesOf(operation)}>`,
      ),
    ),
  }
}
