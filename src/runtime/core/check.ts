import { brokenBound, fitsPattern } from './bounds.ts'
import { isDigits, isPlainObject, type Values } from './values.ts'
import { asWritten, type Schema } from './schema.ts'
import { isListed } from './schemas/enums.ts'
import { preOrder } from './schemas/graph.ts'
import type { Schemas } from './schemas/memory.ts'
import { type Direction, isSentIn, partsBelow, subtypesOf, targetOf } from './schemas/structure.ts'

export interface Issue {
  /** With dots, as in `tags.0.name`. Empty for the value itself. */
  path: string
  /** What was promised and what kind of value came. It never shows the value. */
  message: string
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

function fault(promised: string, came: string, path = ''): Issue {
  return { path, message: `Expected ${promised}, but got ${came}.` }
}

/** Adds the issues of the value under `key`. */
function addBelow(issues: Issue[], key: string | number, inner: Issue[]): void {
  for (const { path, message } of inner)
    issues.push({ path: path ? `${key}.${path}` : String(key), message })
}

/** Drops repeats, since several parts of an `allOf` may find the same issue. */
function distinct(issues: Issue[]): Issue[] {
  if (issues.length < 2) return issues
  const byText = new Map(issues.map((issue) => [`${issue.path} ${issue.message}`, issue]))
  return [...byText.values()].slice(0, MAX_ISSUES)
}

function listChoices(values: unknown[]): string {
  const shown = values.slice(0, MAX_CHOICES_SHOWN).map((value) => JSON.stringify(value))
  if (values.length === 1) return shown[0]!
  return `one of ${shown.join(', ')}${values.length > shown.length ? ', ...' : ''}`
}

function describe({ enum: values, type }: Schema): string {
  if (values) return listChoices(values)
  return type ? KINDS[type] : 'a value'
}

function wrongKind({ enum: values, type }: Schema, value: unknown): Issue | undefined {
  const kind = kindOf(value)
  if (values && !isListed(values, value))
    return fault(listChoices(values), `${KINDS[kind]} that is not listed`)
  if (type && !isOfType(kind, type)) return fault(KINDS[type], KINDS[kind])
}

/**
 * Finds where values depart from schemas. It remembers each composition's verdict on each value,
 * without which nested ones take exponential time, so a value must not change while the checker is
 * in use.
 */
export class Checker {
  private readonly schemas: Schemas
  private readonly direction: Direction
  private readonly strict: boolean
  private verdicts?: Map<unknown, Map<Schema, Issue[]>>

  /** `strict` also applies what types leave out: that one member of a `oneOf` fits, and `mustHave`. */
  constructor(schemas: Schemas, direction: Direction, strict = false) {
    this.schemas = schemas
    this.direction = direction
    this.strict = strict
  }

  /** At most 100 places. The value is not changed. */
  issuesOf(schema: Schema, value: unknown): Issue[] {
    if (schema.isInt64 && isDigits(value)) value = Number(value)
    const { ref, allOf, anyOf } = schema
    if (!ref && !allOf && !anyOf) return distinct(this.ownIssues(schema, value))
    const known = this.verdictsOn(value)
    if (known.has(schema)) return known.get(schema)!

    const issues: Issue[] = []
    for (const part of preOrder([schema], (each) => this.partsFor(each, value))) {
      // Other schemas lead to a named one too, and so do other branches of a union.
      const isShared = part !== schema && !part.ref && !part.allOf
      if (isShared && !known.has(part)) known.set(part, this.ownIssues(part, value))
      issues.push(...(isShared ? known.get(part)! : this.ownIssues(part, value)))
    }
    return known.set(schema, distinct(issues)).get(schema)!
  }

  private verdictsOn(value: unknown): Map<Schema, Issue[]> {
    this.verdicts ??= new Map()
    if (!this.verdicts.has(value)) this.verdicts.set(value, new Map())
    return this.verdicts.get(value)!
  }

  private partsFor(schema: Schema, value: unknown): Schema[] {
    if (value === null && schema.nullable) return []
    // A request's type takes a base as it is.
    const isAnySubtype = this.direction === 'response' && value !== null
    const subtypes = isAnySubtype && subtypesOf(schema, this.schemas)
    return subtypes ? [subtypes] : partsBelow(schema, this.schemas)
  }

  /** The issues by a schema's own keywords. `issuesOf` follows `ref` and `allOf`. */
  private ownIssues(schema: Schema, value: unknown): Issue[] {
    if (value === null && schema.nullable) return []
    const wrong = wrongKind(schema, value)
    if (wrong) return [wrong]

    const issues = schema.anyOf ? [...this.unionIssues(schema, value)] : []
    const bound = brokenBound(value, schema)
    if (bound) issues.push(fault(bound, `${KINDS[kindOf(value)]} that breaks this`))
    if (Array.isArray(value)) this.checkArray(schema, value, issues)
    else if (isPlainObject(value)) this.checkObject(schema, value, issues)
    return issues.length > MAX_ISSUES ? issues.slice(0, MAX_ISSUES) : issues
  }

  private unionIssues({ anyOf: members = [], exclusive }: Schema, value: unknown): Issue[] {
    const failures: Issue[][] = []
    for (const member of members) {
      const issues = this.issuesOf(member, value)
      if (!issues.length) break
      failures.push(issues)
    }
    let fitting = Number(failures.length < members.length)
    if (fitting && this.strict && exclusive)
      fitting = members.filter((each) => !this.issuesOf(asWritten(each), value).length).length
    if (fitting === 1) return []

    // The member that is of the right kind and has the fewest faults is probably the one meant.
    const inside = failures.filter((issues) => issues.every(({ path }) => path))
    const nearest = inside.sort((a, b) => a.length - b.length)[0]
    if (nearest && !fitting) return nearest
    const came = `${KINDS[kindOf(value)]} that fits ${fitting || 'none'}`
    return [fault(`one of ${members.length} alternatives`, came)]
  }

  private checkArray({ prefixItems, items }: Schema, list: unknown[], issues: Issue[]): void {
    if (!prefixItems && !items) return
    for (const [index, item] of list.entries()) {
      if (issues.length >= MAX_ISSUES) return
      const schema = prefixItems?.[index] ?? items ?? { type: 'never' }
      addBelow(issues, index, this.issuesOf(schema, item))
    }
  }

  private checkObject(rules: Schema, value: Values, issues: Issue[]): void {
    for (const property of rules.properties ?? []) {
      const { name, schema, required } = property
      const item = Object.hasOwn(value, name) ? value[name] : undefined
      if (item === undefined && !required) continue
      if (!isSentIn(this.direction, property, this.schemas)) {
        // A request may repeat what it has read, and servers ignore that.
        if (item !== undefined && this.direction === 'response')
          issues.push(fault('nothing, since it is writeOnly', KINDS[kindOf(item)], name))
      } else if (item === undefined)
        issues.push(fault(describe(targetOf(schema, this.schemas)), 'nothing', name))
      else addBelow(issues, name, this.issuesOf(schema, item))
    }
    if (rules.additional !== undefined || rules.keys) this.checkOthers(rules, value, issues)
    for (const name of (this.strict && rules.mustHave) || [])
      if (!Object.hasOwn(value, name)) issues.push(fault('a value', 'nothing', name))
  }

  private checkOthers(rules: Schema, value: Values, issues: Issue[]): void {
    const { properties = [], additional, patterns = [], keys } = rules
    const named = new Set(properties.map(({ name }) => name))
    for (const [key, item] of Object.entries(value)) {
      if (issues.length >= MAX_ISSUES) return
      if (named.has(key) || item === undefined) continue
      const matching = patterns.filter(({ pattern }) => fitsPattern(key, pattern))
      if (keys && this.issuesOf(keys, key).length)
        issues.push(fault('no property of this name', KINDS[kindOf(item)], key))
      else if (matching.length)
        for (const { schema } of matching) addBelow(issues, key, this.issuesOf(schema, item))
      else if (additional) addBelow(issues, key, this.issuesOf(additional, item))
      else if (additional === false)
        issues.push(fault('no such property', KINDS[kindOf(item)], key))
    }
  }
}
