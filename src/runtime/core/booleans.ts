import { selectMediaType } from './body.ts'
import { holdsFile, isPlainObject, mapValues } from './values.ts'
import { essence, isJson } from './media.ts'
import type { FieldStyle, Preparer, Style } from './operation.ts'

const FORM = /^multipart\/|urlencoded$/

function toNumbers(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(toNumbers)
  if (isPlainObject(value)) return mapValues(value, toNumbers)
  return typeof value === 'boolean' ? Number(value) : value
}

/** JSON has booleans of its own. */
function inParameter(value: unknown, { contentType = '' }: Style = {}): unknown {
  return isJson(contentType) ? value : toNumbers(value)
}

/** A form writes an object as JSON, unless it has a style or a file. */
function inField(value: unknown, rules: FieldStyle = {}): unknown {
  if (rules.style || holdsFile(value)) return toNumbers(value)
  const inItem = (item: unknown): unknown =>
    typeof item === 'boolean' ? inParameter(item, rules) : item
  return Array.isArray(value) ? value.map(inItem) : inItem(value)
}

/** Gives a query and a form `1` and `0` for their booleans. */
export const booleansAsNumbers: Preparer = (operation, parts) => {
  const { styles, bodies, fields } = operation
  const query = mapValues(parts.query, (value, name) =>
    inParameter(value, styles?.[`query ${name}`]),
  )
  if (!bodies || !isPlainObject(parts.body)) return { ...parts, query }

  const [, requested] =
    Object.entries(parts.headers).find(([name]) => /^content-type$/i.test(name)) ?? []
  const type = selectMediaType(operation, parts.body, requested as string | undefined)
  if (!FORM.test(essence(type))) return { ...parts, query }
  const body = mapValues(parts.body, (value, name) => inField(value, fields?.[type]?.[name]))
  return { ...parts, query, body }
}
