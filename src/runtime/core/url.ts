import { flatten } from './brackets.ts'
import type { Operation, ParameterLocation } from './operation.ts'
import { isPlainObject, toList, type Values } from './values.ts'
import { toText } from './text.ts'

/** URL parsers resolve these, which would send the request to another path. */
const DOT_SEGMENT = /(?:^|\/)(?:\.|%2e){1,2}(?:\/|$)/i

/**
 * One parameter on the wire. Lists and objects in a query are exploded, which is OpenAPI's default.
 * A field of such an object gives way to a value of the same name in `siblings`, so that the `page`
 * of pagination and that of `pageable: { page }` are not both sent. An object that the document
 * does not declare would lose its name that way, so it is written as `filters[title][$eq]=a`.
 */
export function writeParameter(
  operation: Operation,
  location: ParameterLocation,
  name: string,
  value: unknown,
  siblings: Values = {},
): string {
  const key = location === 'header' ? name.toLowerCase() : name
  const styled = operation.styles?.[`${location} ${key}`]
  if (styled) return styled.write(name, value, styled, location)

  const write = (item: unknown): string => toText(item, name)
  if (location === 'header') return toList(value).map(write).join()
  if (location === 'path') return encodeURIComponent(write(value))

  let fields: [string, unknown][] = [[name, value]]
  if (isPlainObject(value))
    fields =
      location === 'query' && !operation.query?.includes(name)
        ? flatten(name, value, operation.api.deepArrays ?? 'indices')
        : Object.entries(value).filter(([field]) => !/string|number/.test(typeof siblings[field]))
  const pairs = fields.flatMap(([field, items]) =>
    toList(items).map((item) => `${encodeURIComponent(field)}=${encodeURIComponent(write(item))}`),
  )
  return pairs.join(location === 'cookie' ? '; ' : '&')
}

export function writeParameters(
  operation: Operation,
  location: 'query' | 'cookie',
  values: Values,
): string[] {
  return Object.entries(values)
    .filter(([, value]) => value != null)
    .map(([name, value]) => writeParameter(operation, location, name, value, values))
    .filter(Boolean)
}

/**
 * With `lenient`, an unusable value leaves its placeholder, for a call that is not being sent yet.
 */
export function fillPath(operation: Operation, values: Values, lenient?: boolean): string {
  return operation.path.replace(/#.*/, '').replace(/\{([^}]+)\}/g, (placeholder, name: string) => {
    const value = values[name]
    const isMissing = value == null || value === '' || Number.isNaN(value)
    try {
      const text = isMissing ? '' : writeParameter(operation, 'path', name, value)
      if (text && !DOT_SEGMENT.test(text)) return text
      throw new TypeError(`The path parameter "${name}" needs a value other than "", "." or "..".`)
    } catch (error) {
      // The same error is thrown again if the call is sent.
      if (lenient) return placeholder
      throw error
    }
  })
}

export function joinUrl(baseURL: string, path: string, query: string): string {
  const separator = path.includes('?') ? '&' : '?'
  return baseURL.replace(/\/+$/, '') + path + (query && separator + query)
}
