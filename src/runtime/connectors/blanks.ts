import { readField, withField } from '../core/fields.ts'
import { isPlainObject } from '../core/values.ts'
import type { Field, FieldType } from './types.ts'

type FieldRules = Pick<Field, 'key' | 'type' | 'format' | 'required' | 'fields'>

/** Whether a schema has no complaint about one field of `values`. */
export type Accepts = (values: unknown, key: string) => boolean

export interface UpdateContext {
  /** The item as the API has it, when that is known. */
  stored: unknown
  /**
   * In the model `undefined` is a cleared input. In data given to `execute` it is "do not send".
   */
  isModel: boolean
  /** The schemas to ask, in order. */
  judges: Accepts[]
}

const TEXT: FieldType[] = ['string', 'password']
const FORMATTED_TEXT: FieldType[] = ['email', 'url', 'date', 'datetime', 'enum']

export function isBlank(value: unknown): boolean {
  return value == null || value === ''
}

/** Whether the key is there, even if its value is `undefined`. */
export function hasField(values: unknown, key: string): boolean {
  if (!isPlainObject(values)) return false
  const [first = '', ...rest] = key.split('.')
  return Object.hasOwn(values, key) || (rest.length > 0 && hasField(values[first], rest.join('.')))
}

/** An int64 is typed in as text, but an empty one is no number. */
function withKind(field: FieldRules): FieldRules {
  return field.format === 'int64' ? { ...field, type: 'number' } : field
}

/** The values that can mean "nothing" in a type of field, the best first. */
function emptyValuesOf(type: FieldType): unknown[] {
  if (TEXT.includes(type)) return ['', null]
  if (FORMATTED_TEXT.includes(type)) return [null, '']
  return type === 'array' ? [null, []] : [null]
}

/** `values` with the first of `candidates` that a schema takes for the field, if any does. */
function withAccepted(
  values: unknown,
  key: string,
  candidates: unknown[],
  judges: Accepts[],
): unknown {
  const attempts = candidates.map((candidate) => withField(values, key, candidate))
  for (const accepts of judges) {
    const accepted = attempts.find((attempt) => accepts(attempt, key))
    if (accepted) return accepted
  }
}

/** An emptied input gives `''`, which for a number, a date or a choice means "none". */
export function settleForCreate(values: unknown, fields: FieldRules[], judges: Accepts[]): unknown {
  for (const { key, type, required, fields: inner = [] } of fields.map(withKind)) {
    const value = readField(values, key)
    // Typing in an optional group and erasing it again must not make its other fields required.
    const isErased = !required && isPlainObject(value) && Object.values(value).every(isBlank)
    if (isErased && inner.some((field) => field.required && !hasField(values, field.key)))
      values = withField(values, key, undefined)
    if (TEXT.includes(type) || value !== '') continue
    const candidates = required ? emptyValuesOf(type) : []
    values = withAccepted(values, key, candidates, judges) ?? withField(values, key, undefined)
  }
  return values
}

/** The values inside a stored object, which an update can empty as well. */
function nestedFields(stored: unknown, parent: string): FieldRules[] {
  const object = readField(stored, parent)
  if (!isPlainObject(object)) return []
  return Object.entries(object).flatMap(([name, value]) => {
    const key = `${parent}.${name}`
    const type = typeof value === 'string' ? 'string' : 'object'
    return [{ key, type, required: false }, ...nestedFields(stored, key)]
  })
}

function settleField(values: unknown, field: FieldRules, context: UpdateContext): unknown {
  const { key, type, required } = field
  const { stored, isModel, judges } = context
  const value = readField(values, key)
  const before = readField(stored, key)
  const wasCleared = isModel && !isBlank(before) && hasField(values, key)
  if (!isBlank(value) || (value === undefined && !wasCleared)) return values

  const isUntouched = value === before
  const own = isUntouched || value === null ? [value] : []
  const others = isUntouched && !required ? [] : emptyValuesOf(type)
  const settled = withAccepted(values, key, [...own, ...others], judges)
  if (settled) return settled

  // Text stays, so that the schema can say in its own words why it may not be empty.
  if (required) return TEXT.includes(type) ? values : withField(values, key, undefined)
  const wasBlank = stored !== undefined && isBlank(before)
  if (wasBlank) return withField(values, key, undefined)
  // Left out, the field would keep its old value. Left in, it fails validation and shows an error.
  return withField(values, key, value ?? null)
}

/** Gives each emptied field a value that says so, since an API keeps what an update leaves out. */
export function settleForUpdate(
  values: unknown,
  fields: FieldRules[],
  context: UpdateContext,
): unknown {
  const all = fields.flatMap((field) => [
    withKind(field),
    ...nestedFields(context.stored, field.key),
  ])
  return all.reduce((settled, field) => settleField(settled, field, context), values)
}
