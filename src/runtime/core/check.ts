import { brokenBound, fitsPattern } from './bounds.ts'
import type { Values } from './operation.ts'
import { asWritten, type Schema } from './schema.ts'
import { isPlainObject } from './values.ts'

export interface Issue {
  /** With dots, as in `tags.0.name`. Empty for the value itself. */
  path: string
  /** What was promised and what kind of value came. It never shows the value. */
  message: string
}

/** Requests need no `readOnly` property, and responses must have no `writeOnly` one. */
export type Direction = 'request' | 'response'

export interface CheckOptions<Ref> {
  /** The schema that a `ref` stands for. */
  resolve?: (ref: Ref) => Schema<Ref>
  /** Also applies what types leave out: that only one member of a `oneOf` fits, and `mustHave`. */
  strict?: boolean
}

interface Check<Ref> extends CheckOptions<Ref> {
  direction: Direction
  issues: Issue[]
  /** Each union's verdict on each object. Without it, nested unions take exponential time. */
  verdicts: Map<object, Map<unknown, { path: string; issues: Issue[] }>>
}

const MAX_ISSUES = 100
const MAX_CHOICES_SHOWN = 10

const KINDS = {
  string: 'a string',
  number: 'a number',
  integer: 'an integer',
  boolean: 'a boolean',
  object: 'an object',
  array: 'an array',
  binary: 'a file',
  null: 'null',
  never: 'nothing',
}

type Kind = keyof typeof KINDS

function kindOf(value: unknown): Kind {
  if (value === null) return 'null'
  if (value === undefined) return 'never'
  if (Array.isArray(value)) return 'array'
  if (typeof value === 'object') return value instanceof Blob ? 'binary' : 'object'
  return Number.isInteger(value) ? 'integer' : (typeof value as Kind)
}

/** JSON has no files, so there a `binary` is a string. */
function isOfType(kind: Kind, type: Kind): boolean {
  if (type === 'number' && kind === 'integer') return true
  return kind === type || (type === 'binary' && kind === 'string')
}

function report<Ref>({ issues }: Check<Ref>, path: string, promised: string, came: string): void {
  if (issues.length < MAX_ISSUES)
    issues.push({ path, message: `Expected ${promised}, but got ${came}.` })
}

function below(path: string, key: string | number): string {
  return path ? `${path}.${key}` : String(key)
}

function listChoices(values: unknown[]): string {
  const shown = values.slice(0, MAX_CHOICES_SHOWN).map((value) => JSON.stringify(value))
  if (values.length === 1) return shown[0]!
  return `one of ${shown.join(', ')}${values.length > shown.length ? ', ...' : ''}`
}

/** Whether a property does not travel in this direction. */
function isWithheld<Ref>(check: Check<Ref>, schema: Schema<Ref>): boolean {
  if (check.direction === 'request' ? schema.readOnly : schema.writeOnly) return true
  return schema.ref !== undefined && isWithheld(check, check.resolve!(schema.ref))
}

function describe<Ref>(check: Check<Ref>, schema: Schema<Ref>): string {
  if (schema.ref !== undefined) return describe(check, check.resolve!(schema.ref))
  if (schema.enum) return listChoices(schema.enum)
  return schema.type ? KINDS[schema.type] : 'a value'
}

function checkOthers<Ref>(
  check: Check<Ref>,
  { properties = [], additional, patterns = [], keys }: Schema<Ref>,
  value: Values,
  path: string,
): void {
  const named = new Set(properties.map(({ name }) => name))
  for (const [key, item] of Object.entries(value)) {
    if (named.has(key) || item === undefined) continue
    const at = below(path, key)
    const matching = patterns.filter(({ pattern }) => fitsPattern(key, pattern))
    if (keys && issuesOf(check, keys, key, at).length)
      report(check, at, 'no property of this name', KINDS[kindOf(item)])
    else if (matching.length) for (const { schema } of matching) visit(check, schema, item, at)
    else if (additional) visit(check, additional, item, at)
    else if (additional === false) report(check, at, 'no such property', KINDS[kindOf(item)])
  }
}

function checkObject<Ref>(
  check: Check<Ref>,
  rules: Schema<Ref>,
  value: Values,
  path: string,
): void {
  for (const { name, schema, required } of rules.properties ?? []) {
    const item = Object.hasOwn(value, name) ? value[name] : undefined
    if (item === undefined && !required) continue
    const at = below(path, name)
    if (isWithheld(check, schema)) {
      // A request may repeat what it has read, and servers ignore that.
      if (item !== undefined && check.direction === 'response')
        report(check, at, 'nothing, since it is writeOnly', KINDS[kindOf(item)])
    } else if (item === undefined) report(check, at, describe(check, schema), 'nothing')
    else visit(check, schema, item, at)
  }
  if (rules.additional !== undefined || rules.keys) checkOthers(check, rules, value, path)
}

function checkArray<Ref>(
  check: Check<Ref>,
  rules: Schema<Ref>,
  list: unknown[],
  path: string,
): void {
  const { prefixItems, items } = rules
  for (const [index, item] of list.entries()) {
    const schema = prefixItems?.[index] ?? items ?? (prefixItems && { type: 'never' })
    if (schema) visit(check, schema, item, below(path, index))
  }
}

function issuesOf<Ref>(
  check: Check<Ref>,
  schema: Schema<Ref>,
  value: unknown,
  path: string,
): Issue[] {
  const issues: Issue[] = []
  visit({ ...check, issues }, schema, value, path)
  return issues
}

function judgeUnion<Ref>(
  check: Check<Ref>,
  union: Schema<Ref>,
  value: unknown,
  path: string,
): Issue[] {
  const failures: Issue[][] = []
  for (const member of union.anyOf!) {
    const issues = issuesOf(check, member, value, path)
    if (!issues.length) break
    failures.push(issues)
  }
  let fitting = Number(failures.length < union.anyOf!.length)
  if (fitting && check.strict && union.exclusive)
    fitting = union.anyOf!.filter(
      (each) => !issuesOf(check, asWritten(each), value, path).length,
    ).length
  if (fitting === 1) return []

  // The member that is of the right kind and has the fewest faults is probably the one meant.
  const inside = failures.filter((issues) => issues.every((issue) => issue.path !== path))
  const nearest = inside.sort((a, b) => a.length - b.length)[0]
  if (nearest && !fitting) return nearest
  const came = `${KINDS[kindOf(value)]} that fits ${fitting || 'none'}`
  return [
    { path, message: `Expected one of ${union.anyOf!.length} alternatives, but got ${came}.` },
  ]
}

function checkUnion<Ref>(
  check: Check<Ref>,
  union: Schema<Ref>,
  value: unknown,
  path: string,
): void {
  const known = check.verdicts.get(union) ?? new Map()
  let verdict = known.get(value)
  if (verdict?.path !== path) {
    verdict = { path, issues: judgeUnion(check, union, value, path) }
    if (typeof value === 'object') check.verdicts.set(union, known.set(value, verdict))
  }
  check.issues.push(...verdict.issues.slice(0, MAX_ISSUES - check.issues.length))
}

function checkReference<Ref>(
  check: Check<Ref>,
  from: Schema<Ref>,
  value: unknown,
  path: string,
): void {
  if (!check.resolve) throw new TypeError('The schema has a ref. Pass the option resolve.')
  const target = check.resolve(from.ref!)
  // A request's type takes a base as it is.
  const isAnySubtype = target.subtypes && !from.exact && check.direction === 'response'
  if (isAnySubtype && value !== null) visit(check, target.subtypes!, value, path)
  else visit(check, target, value, path)
}

function visit<Ref>(check: Check<Ref>, schema: Schema<Ref>, value: unknown, path: string): void {
  if (check.issues.length >= MAX_ISSUES || (value === null && schema.nullable)) return
  const kind = kindOf(value)
  if (schema.enum && !schema.enum.includes(value))
    return report(check, path, listChoices(schema.enum), `${KINDS[kind]} that is not listed`)
  if (schema.type && !isOfType(kind, schema.type))
    return report(check, path, KINDS[schema.type], KINDS[kind])

  if (schema.ref !== undefined) checkReference(check, schema, value, path)
  for (const part of schema.allOf ?? []) visit(check, part, value, path)
  if (schema.anyOf) checkUnion(check, schema, value, path)
  const bound = brokenBound(value, schema)
  if (bound) report(check, path, bound, `${KINDS[kind]} that breaks this`)
  if (Array.isArray(value)) checkArray(check, schema, value, path)
  if (!isPlainObject(value)) return
  checkObject(check, schema, value, path)
  for (const name of (check.strict && schema.mustHave) || [])
    if (!Object.hasOwn(value, name)) report(check, below(path, name), 'a value', 'nothing')
}

/** Where a value departs from its schema, in at most 100 places. The value is not changed. */
export function checkValue<Ref = string>(
  schema: Schema<Ref>,
  value: unknown,
  direction: Direction,
  options: CheckOptions<Ref> = {},
): Issue[] {
  const issues = issuesOf(
    { ...options, direction, issues: [], verdicts: new Map() },
    schema,
    value,
    '',
  )
  if (issues.length < 2) return issues
  // Several parts of an `allOf` may say the same.
  return [...new Map(issues.map((issue) => [`${issue.path} ${issue.message}`, issue])).values()]
}
