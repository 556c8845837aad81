import { isJson } from './media.ts'
import type { ParameterLocation, Style } from './operation.ts'
import { isPlainObject, toList, toText } from './values.ts'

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

/**
 * `{ a: { b: [1] } }` under `name` becomes `name[a][b]` and `1`. Objects in a list are told apart
 * by index.
 */
function deepPairs(name: string, value: unknown): [string, string][] {
  if (Array.isArray(value))
    return value.flatMap((item, index) =>
      deepPairs(isPlainObject(item) ? `${name}[${index}]` : name, item),
    )
  if (isPlainObject(value))
    return Object.entries(value).flatMap(([key, item]) => deepPairs(`${name}[${key}]`, item))
  return value == null ? [] : [[name, toText(value)]]
}

/**
 * Writes a parameter as its `style` or `content` says:
 * https://spec.openapis.org/oas/v3.2.0#style-examples
 */
export function styled(
  name: string,
  input: unknown,
  { style, explode, allowReserved, contentType }: Style,
  location: ParameterLocation,
): string {
  const verbatim = location === 'header' || style === 'cookie'
  const escape: Escape = verbatim
    ? String
    : allowReserved
      ? escapeKeepingReserved(location)
      : encodeURIComponent
  const key = verbatim ? name : encodeURIComponent(name)
  const value = contentType && isJson(contentType) ? JSON.stringify(input) : input

  if (style === 'querystring') return escape(toText(value))
  if (style === 'deepObject')
    return deepPairs(name, value)
      .map(([path, text]) => `${encodeURIComponent(path)}=${escape(text)}`)
      .join('&')

  const write = (item: unknown): string => escape(toText(item))
  const pairs =
    isPlainObject(value) &&
    Object.entries(value).flatMap(([field, items]) =>
      toList(items).map((item) => [escape(field), write(item)]),
    )
  const items = pairs
    ? pairs.flatMap((pair) => (explode ? pair.join('=') : pair))
    : toList(value).map(write)
  if (!items.length) return ''

  const delimiter = style && DELIMITERS[style] ? escape(DELIMITERS[style]) : ','
  if (style === 'label') return `.${items.join(explode ? '.' : ',')}`
  if (style !== 'matrix' && (location === 'path' || location === 'header'))
    return items.join(delimiter)

  const named = (text: string): string => (style === 'matrix' && !text ? key : `${key}=${text}`)
  const fields = explode ? (pairs ? items : items.map(named)) : [named(items.join(delimiter))]
  return style === 'matrix'
    ? `;${fields.join(';')}`
    : fields.join(location === 'cookie' ? '; ' : '&')
}
