import * as z from 'zod'
import { canonical } from '../core/bounds.ts'
import { isDigits } from '../core/values.ts'
import { preOrder } from '../core/schemas/graph.ts'
import { requiredPositions, type Schema } from '../core/schema.ts'
import { compilePattern } from '../core/pattern.ts'
import { intersectionOf } from './intersection.ts'

/**
 * References are thunks, which allow recursion and let a bundler drop the schemas that nothing
 * uses.
 */
interface Thunk {
  (): Rules
}
type Rules = Schema<Thunk>

type Cache = WeakMap<Thunk, z.ZodType>

/** Each reference is built once for each way to parse: `exact` drops unknown keys, `open` not. */
const exact: Cache = /* @__PURE__ */ new WeakMap()
const open: Cache = /* @__PURE__ */ new WeakMap()
const targets = /* @__PURE__ */ new WeakMap<Thunk, Rules>()

/** References beyond this many are built when they are first parsed, which spares the stack. */
const MAX_EAGER_DEPTH = 50
let depth = 0

function formatSchema({ format }: Rules): z.ZodString | z.ZodStringFormat {
  switch (format) {
    case 'date-time':
      return z.iso.datetime({ offset: true, local: true })
    case 'date':
      return z.iso.date()
    case 'email':
      return z.email({ pattern: z.regexes.html5Email })
    case 'uuid':
      return z.guid()
    case 'uri':
    case 'url':
      return z.url()
    default:
      return z.string()
  }
}

/** The checks for the bounds that a schema has. */
function checks<Check>(...bounds: [number | undefined, (bound: number) => Check][]): Check[] {
  return bounds.flatMap(([bound, check]) => (bound === undefined ? [] : check(bound)))
}

/** A number input gives a number where the API wants its digits, and `String` may write `1e-7`. */
function toDecimalText(value: unknown): unknown {
  if (typeof value !== 'number' || !Number.isFinite(value)) return value
  return value.toLocaleString('en-US', { useGrouping: false, maximumSignificantDigits: 21 })
}

function stringSchema(rules: Rules): z.ZodType {
  const all = checks<z.core.$ZodCheck<string>>(
    [rules.minLength, z.minLength],
    [rules.maxLength, z.maxLength],
  )
  const pattern = rules.pattern && compilePattern(rules.pattern)
  if (pattern) all.push(z.regex(pattern))
  const text = formatSchema(rules).check(...all)
  return rules.format === 'decimal' ? z.preprocess(toDecimalText, text) : text
}

function numberSchema(rules: Rules): z.ZodType {
  const bounds = checks<z.core.$ZodCheck<number>>(
    [rules.minimum, z.gte],
    [rules.maximum, z.lte],
    [rules.exclusiveMinimum, z.gt],
    [rules.exclusiveMaximum, z.lt],
    [rules.multipleOf, z.multipleOf],
  )
  const number = z.number().check(...bounds)
  if (rules.type === 'number') return number
  // `z.int()` would refuse an int64 beyond 2^53, which the types allow.
  return number.refine(Number.isInteger, 'Invalid input: expected a whole number')
}

/** Its digits, within the format's range and the schema's bounds. A number input's value will do. */
function int64Schema(rules: Rules): z.ZodType {
  const bounds = checks<z.core.$ZodCheck<bigint>>(
    [rules.minimum, (bound) => z.gte(BigInt(Math.ceil(bound)))],
    [rules.maximum, (bound) => z.lte(BigInt(Math.floor(bound)))],
    [rules.exclusiveMinimum, (bound) => z.gt(BigInt(Math.floor(bound)))],
    [rules.exclusiveMaximum, (bound) => z.lt(BigInt(Math.ceil(bound)))],
    [
      Number.isInteger(rules.multipleOf) ? rules.multipleOf : undefined,
      (step) => z.multipleOf(BigInt(step)),
    ],
  )
  const integer = (rules.format === 'uint64' ? z.uint64() : z.int64()).check(...bounds)
  const digits = z.string().superRefine((text, context) => {
    if (!isDigits(text)) return context.addIssue('Invalid input: expected a whole number')
    for (const { message } of integer.safeParse(BigInt(text)).error?.issues ?? [])
      context.addIssue(message.replace('bigint', 'number'))
  })
  return z.preprocess((value) => (Number.isSafeInteger(value) ? String(value) : value), digits)
}

function hasNoDuplicates(items: unknown[]): boolean {
  const identities = items.map((item) => (item instanceof Blob ? item : canonical(item)))
  return new Set(identities).size === items.length
}

function tupleSchema(rules: Rules, cache: Cache): z.ZodType<unknown[]> {
  const positions = rules.prefixItems!.map((item, index) => {
    const type = build(item, cache)
    return index < requiredPositions(rules) ? type : type.optional()
  }) as [z.ZodType]
  return rules.items ? z.tuple(positions, build(rules.items, cache)) : z.tuple(positions)
}

function arraySchema(rules: Rules, cache: Cache): z.ZodType {
  const bounds = checks<z.core.$ZodCheck<unknown[]>>(
    [rules.minItems, z.minLength],
    [rules.maxItems, z.maxLength],
  )
  const list = rules.prefixItems
    ? tupleSchema(rules, cache)
    : z.array(build(rules.items ?? {}, cache))
  const array = list.check(...bounds)
  if (!rules.uniqueItems) return array
  return array.refine(hasNoDuplicates, 'Invalid input: expected no duplicates')
}

/** Holds the value of each key that matches a pattern to that pattern's own schema. */
function checkPatterns(object: z.ZodObject, { patterns }: Rules, cache: Cache): z.ZodType {
  if (!patterns) return object
  const rules = patterns.map(({ pattern, schema }) => ({
    matcher: compilePattern(pattern),
    type: build(schema, cache),
  }))
  return object.superRefine((value, context) => {
    for (const [key, item] of Object.entries(value)) {
      const matching = rules.filter(({ matcher }) => matcher?.test(key))
      const issues = matching.flatMap(({ type }) => type.safeParse(item).error?.issues ?? [])
      for (const issue of issues) context.addIssue({ ...issue, path: [key, ...issue.path] })
    }
  })
}

function objectSchema(rules: Rules, cache: Cache): z.ZodType {
  const { properties = [], additional, keys } = rules
  const object = z.object(
    Object.fromEntries(
      properties.map(({ name, required, schema }) => {
        const type = build(schema, cache)
        return [name, required ? type.nonoptional() : type.optional()]
      }),
    ),
  )
  if (additional) return checkPatterns(object.catchall(build(additional, cache)), rules, cache)
  // In a map, a key that is not listed is the user's data, and must not be dropped in silence.
  if (keys) return object.strict()
  return cache === open ? object.loose() : object
}

function referredSchema(ref: Thunk, cache: Cache): z.ZodType {
  if (cache.has(ref)) return cache.get(ref)!
  if (depth > MAX_EAGER_DEPTH) return z.lazy(() => referredSchema(ref, cache))
  // A schema that contains itself finds this while it is being built.
  const placeholder = z.lazy(() => cache.get(ref)!)
  cache.set(ref, placeholder)
  depth++
  try {
    cache.set(ref, build(ref(), cache))
  } finally {
    depth--
  }
  return cache.get(ref)!
}

/**
 * Joins the schemas of an `allOf` or `anyOf`. Those that are lists of the same kind are opened, so
 * that one which is reached in many ways is parsed only once.
 */
function composedSchema(
  rules: Rules,
  kind: 'allOf' | 'anyOf',
  join: (list: Rules[]) => z.ZodType,
): z.ZodType {
  const targetOf = (ref: Thunk): Rules => targets.get(ref) ?? targets.set(ref, ref()).get(ref)!
  const opens = (each: Rules): boolean =>
    !each.nullable && !each.isDate && (each.ref ? opens(targetOf(each.ref)) : !!each[kind])
  if (!rules[kind]!.some(opens)) return join(rules[kind]!)

  const edgesOf = (each: Rules): Rules[] => {
    if (!opens(each)) return []
    return each.ref ? [targetOf(each.ref)] : each[kind]!
  }
  return z.lazy(() => join([...preOrder(rules[kind]!, edgesOf)].filter((each) => !opens(each))))
}

function buildValue(rules: Rules, cache: Cache): z.ZodType {
  if (rules.isDate) return rules.type ? z.union([z.date(), stringSchema(rules)]) : z.date()
  if (rules.isInt64) return int64Schema(rules)
  if (rules.ref) return referredSchema(rules.ref, cache)
  if (rules.allOf)
    return composedSchema(rules, 'allOf', (parts) =>
      intersectionOf(parts.map((part) => build(part, cache))),
    )
  // The first member that fits wins, and must not strip what a later one describes.
  if (rules.anyOf)
    return composedSchema(rules, 'anyOf', (members) =>
      z.union(members.map((member) => build(member, open))),
    )
  if (rules.enum) return z.literal(rules.enum as string[])

  switch (rules.type) {
    case 'string':
      return stringSchema(rules)
    case 'integer':
    case 'number':
      return numberSchema(rules)
    case 'array':
      return arraySchema(rules, cache)
    case 'object':
      return objectSchema(rules, cache)
    case 'binary':
      return z.instanceof(Blob, { error: 'Invalid input: expected a file' })
    case 'boolean':
      return z.boolean()
    case 'null':
      return z.null()
    case 'never':
      return z.never()
    default:
      return z.unknown()
  }
}

function build(rules: Rules, cache: Cache): z.ZodType {
  const type = buildValue(rules, cache)
  return rules.nullable ? type.nullable() : type
}

/**
 * A Zod schema for a request body. Parsing drops what the body does not describe, `readOnly` fields
 * included.
 */
export function toZod(rules: Rules): z.ZodType {
  return build(rules, exact)
}
