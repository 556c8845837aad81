import type { FilterRule } from '../runtime/app/url/filter-values.ts'
import { alternativesOf, meaningOf, mergedOf, valuesOf } from '../runtime/core/schemas/index.ts'
import { type Api, type Operation, routeOf, type Schema } from '../document/model.ts'
import { descriptorName } from './descriptors.ts'

/** An entry of `filterRules` as JSON, by its operation's descriptor. */
export type FilterEntries = Map<string, string>

const DAY = String.raw`\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])`
const FORMATS = new Map<string | undefined, string>([
  ['date', `^${DAY}$`],
  ['date-time', String.raw`^${DAY}T\d\d:\d\d(?::[\d.]+)?(?:Z|[+-]\d\d:\d\d)?$`],
  ['uuid', String.raw`^[\da-fA-F]{8}(?:-[\da-fA-F]{4}){3}-[\da-fA-F]{12}$`],
  ['email', '^[^@ ]+@[^@ ]+$'],
])

function numberRule(schema: Schema): FilterRule {
  const { type, minimum, maximum, exclusiveMinimum, exclusiveMaximum } = schema
  const step = (bound: number): number =>
    type === 'integer' ? 1 : Math.max(Math.abs(bound) * Number.EPSILON, Number.MIN_VALUE)
  return {
    type: type === 'integer' ? type : 'number',
    min: exclusiveMinimum === undefined ? minimum : exclusiveMinimum + step(exclusiveMinimum),
    max: exclusiveMaximum === undefined ? maximum : exclusiveMaximum - step(exclusiveMaximum),
  }
}

function valueRule({ schemas }: Api, written: Schema): FilterRule | undefined {
  const values = valuesOf(written, schemas)
  if (values) return { values }
  const schema = mergedOf(meaningOf(written, schemas), schemas)
  const { type, format, pattern, minLength, maxLength } = schema
  if (type === 'object' || type === 'array') return undefined
  if (type === 'boolean') return { type }
  if (type === 'integer' || type === 'number') return numberRule(schema)
  const patterns = [pattern, FORMATS.get(format)].filter((each) => each !== undefined)
  return { min: minLength, max: maxLength, patterns: patterns.length ? patterns : undefined }
}

/** How a query parameter is read from a URL. An object has no rule, and cannot be a filter. */
export function filterRuleOf(api: Api, schema: Schema): FilterRule | undefined {
  const list = alternativesOf(schema, api.schemas).find(({ type }) => type === 'array')
  const rule = valueRule(api, list ? (list.items ?? {}) : schema)
  return rule && list ? { ...rule, isList: true } : rule
}

function describe(api: Api, { parameters }: Operation): object {
  const query = parameters.filter((parameter) => parameter.in === 'query')
  return Object.fromEntries(query.map(({ name, schema }) => [name, filterRuleOf(api, schema)]))
}

/** What `useApiFilters` knows. It is apart from the descriptors, so other apps carry none of it. */
export function generateFilters(api: Api, apiName: string): FilterEntries {
  const entries = api.operations.flatMap((operation): [string, string][] => {
    const rules = JSON.stringify(describe(api, operation))
    const key = JSON.stringify(`${apiName} ${routeOf(operation)}`)
    return rules === '{}' ? [] : [[descriptorName(operation), `${key}:${rules}`]]
  })
  return new Map(entries)
}
