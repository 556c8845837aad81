import { holdsFile, isPlainObject, mapValues, type Values } from '../core/values.ts'
import type { ConnectorDefinition } from './definition.ts'

// A row keeps its type while it shows an update, whose body may write a field in another way.

function toDate(text: string): Date | null {
  return text ? new Date(text) : null
}

/** What a row shows of an update's body. A file shows only once the API has given it a URL. */
export function shownValues(body: unknown, { update, getAll, get }: ConnectorDefinition): Values {
  const { wrapper, fields } = update!
  const values = wrapper ? (body as Values | undefined)?.[wrapper] : body
  if (!isPlainObject(values)) return {}
  const hasDates = !!(getAll ?? get)?.operation.revive
  const isDate = (name: string): boolean =>
    fields.some(
      ({ key, type }) => type === 'datetime' && key === (wrapper ? `${wrapper}.` : '') + name,
    )

  const shown = Object.entries(values).filter(
    ([, value]) => value !== undefined && !holdsFile(value),
  )
  return mapValues(Object.fromEntries(shown), (value, name) => {
    if (value instanceof Date) return hasDates ? value : value.toJSON()
    return hasDates && typeof value === 'string' && isDate(name) ? toDate(value) : value
  })
}

function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value)
}

/**
 * `value`, converted to the type of `old`. If it cannot be, as with an id in place of an object,
 * `old` stays.
 */
export function inFormOf(old: unknown, value: unknown): unknown {
  if (old == null || value == null) return value
  if (old instanceof Date && typeof value === 'string') return toDate(value)
  if (value instanceof Date && typeof old === 'string') return value.toJSON()
  if (kindOf(old) !== kindOf(value)) return old
  if (isPlainObject(value))
    return { ...old, ...mapValues(value, (item, key) => inFormOf((old as Values)[key], item)) }
  if (!Array.isArray(value)) return value
  const [sample] = old as unknown[]
  if (sample == null || !value.length) return value
  return value.every((item) => kindOf(item) === kindOf(sample)) ? value : old
}
