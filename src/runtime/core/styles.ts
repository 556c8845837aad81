import { flatten } from './brackets.ts'
import { isJson } from './media.ts'
import type { DeepArrays, ParameterLocation, Style } from './operation.ts'
import { toJson, toText } from './text.ts'
import { isContainer, isPlainObject, toList } from './values.ts'

type Escape = (text: string) => string

const DELIMITERS: Record<string, string> = {
  spaceDelimited: ' ',
  pipeDelimited: '|',
  tabDelimited: '\t',
}

/** Leaves reserved characters and existing escapes alone, except those that would end the value. */
function escapeKeepingReserved(location: ParameterLocation): Escape {
  const unsafe =
    location === 'path'
      ? /%(?![\da-f]{2})|[^\w%.~:/@!$&'()*+,;=-]+/gi
      : /%(?![\da-f]{2})|[^\w%.~:/?@!$'()*,;=[\]-]+/gi
  return (text) => text.replace(unsafe, encodeURIComponent)
}

function escapeFor({ style, allowReserved }: Style, location: ParameterLocation): Escape {
  if (location === 'header' || style === 'cookie') return String
  return allowReserved ? escapeKeepingReserved(location) : encodeURIComponent
}

function writeDeepObject(
  name: string,
  value: unknown,
  escape: Escape,
  arrays?: DeepArrays,
): string {
  // A bare list that repeats its name would be the form style, so it gets indices.
  const notation = arrays ?? (Array.isArray(value) ? 'indices' : 'repeat')
  return flatten(name, value, notation)
    .filter(([, item]) => item != null)
    .map(([path, item]) => `${encodeURIComponent(path)}=${escape(toText(item, path))}`)
    .join('&')
}

/** A list's items, or an object's keys and values: in turn, or with `explode` as `key=value`. */
export function itemsOf(name: string, value: unknown, escape: Escape, explode?: boolean): string[] {
  if (!isPlainObject(value)) return toList(value).map((item) => escape(toText(item, name)))
  const pairs = Object.entries(value).flatMap(([key, items]) =>
    toList(items).map((item) => [escape(key), escape(toText(item, `${name}.${key}`))]),
  )
  return explode ? pairs.map((pair) => pair.join('=')) : pairs.flat()
}

/** The server would split an item that holds the separator of its list. */
export function refuseSeparator(name: string, items: string[], separator: string): void {
  if (!items.some((item) => item.includes(separator))) return
  throw new TypeError(
    `An item of "${name}" holds "${decodeURIComponent(separator)}", which its style puts between items. ` +
      'Remove it, or pass the whole value as one string.',
  )
}

/**
 * Writes a parameter as its `style` or `content` says:
 * https://spec.openapis.org/oas/v3.2.0#style-examples
 */
export function styled(
  name: string,
  input: unknown,
  rules: Style,
  location: ParameterLocation,
): string {
  const { style = '', explode, contentType, arrays } = rules
  const escape = escapeFor(rules, location)
  const value = contentType && isJson(contentType) ? toJson(input, name) : input
  if (style === 'querystring') return escape(toText(value, name))
  if (style === 'deepObject') return writeDeepObject(name, value, escape, arrays)

  const items = itemsOf(name, value, escape, explode)
  if (!items.length) return ''
  const delimiter = DELIMITERS[style] ? escape(DELIMITERS[style]) : ','
  // A header's items may hold commas, inside quotes.
  if (location === 'header') return items.join(delimiter)

  const join = (separator: string): string => {
    if (isContainer(value)) refuseSeparator(name, items, separator)
    return items.join(separator)
  }
  if (style === 'label') return `.${join(explode ? '.' : ',')}`
  if (style !== 'matrix' && location === 'path') return join(delimiter)

  const key = style === 'cookie' ? name : encodeURIComponent(name)
  const named = (text: string): string => (style === 'matrix' && !text ? key : `${key}=${text}`)
  let fields = items
  if (!explode) fields = [named(join(delimiter))]
  else if (!isPlainObject(value)) fields = items.map(named)

  if (style === 'matrix') return `;${fields.join(';')}`
  return fields.join(location === 'cookie' ? '; ' : '&')
}
