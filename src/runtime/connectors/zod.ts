import * as z from 'zod'
import type { Schema } from '../core/schema.ts'
import { compilePattern } from './pattern.ts'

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

function stringSchema(rules: Rules): z.ZodType {
  const all = checks<z.core.$ZodCheck<string>>(
    [rules.minLength, z.minLength],
    [rules.maxLength, z.maxLength],
  )
  const pattern = rules.pattern && compilePattern(rules.pattern)
  if (pattern) all.push(z.regex(pattern))
  return formatSchema(rules).check(...all)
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

function hasNoDuplicates(items: unknown[]): boolean {
  const identities = items.map((item) => (item instanceof Blob ? item : JSON.stringify(item)))
  return new Set(identities).size === items.length
}

function arraySchema(rules: Rules, cache: Cache): z.ZodType {
  if (rules.prefixItems)
    return z.tuple(rules.prefixItems.map((item) => build(item, cache)) as [z.ZodType])
  const bounds = checks<z.core.$ZodCheck<unknown[]>>(
    [rules.minItems, z.minLength],
    [rules.maxItems, z.maxLength],
  )
  const array = z.array(build(rules.items ?? {}, cache)).check(...bounds)
  if (!rules.uniqueItems) return array
  return array.refine(hasNoDuplicates, 'Invalid input: expected no duplicates')
}

function objectSchema({ properties = [], additional }: Rules, cache: Cache): z.ZodType {
  const object = z.object(
    Object.fromEntries(
      properties.map(({ name, required, schema }) => {
        const type = build(schema, cache)
        return [name, required ? type.nonoptional() : type.optional()]
      }),
    ),
  )
  if (additional) return object.catchall(build(additional, cache))
  return cache === open ? object.loose() : object
}

function referredSchema(ref: Thunk, cache: Cache): z.ZodType {
  if (!cache.has(ref)) {
    // A schema that contains itself finds this while it is being built.
    const placeholder = z.lazy(() => cache.get(ref)!)
    cache.set(ref, placeholder)
    cache.set(ref, build(ref(), cache))
  }
  return cache.get(ref)!
}

function buildValue(rules: Rules, cache: Cache): z.ZodType {
  if (rules.ref) return referredSchema(rules.ref, cache)
  if (rules.allOf)
    return rules.allOf.map((part) => build(part, cache)).reduce((a, b) => z.intersection(a, b))
  // The first member that fits wins, and must not strip what a later one describes.
  if (rules.anyOf) return z.union(rules.anyOf.map((member) => build(member, open)))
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
