import type { Operation, ParameterLocation, Values } from './operation.ts'
import { isPlainObject, toList, toText } from './values.ts'

/**
 * One parameter on the wire. Lists and objects in a query are exploded, which is OpenAPI's default.
 */
export function writeParameter(
  operation: Operation,
  location: ParameterLocation,
  name: string,
  value: unknown,
): string {
  const styled =
    operation.styles?.[`${location} ${location === 'header' ? name.toLowerCase() : name}`]
  if (styled) return styled.write(name, value, styled, location)
  if (location === 'header') return toList(value).map(toText).join()
  if (location === 'path') return encodeURIComponent(toText(value))
  return (isPlainObject(value) ? Object.entries(value) : [[name, value] as const])
    .flatMap(([key, items]) =>
      toList(items).map((item) => `${encodeURIComponent(key)}=${encodeURIComponent(toText(item))}`),
    )
    .join(location === 'cookie' ? '; ' : '&')
}

export function writeParameters(
  operation: Operation,
  location: 'query' | 'cookie',
  values: Values,
): string[] {
  return Object.entries(values)
    .map(([name, value]) => (value == null ? '' : writeParameter(operation, location, name, value)))
    .filter(Boolean)
}

/**
 * With `lenient`, an unusable value leaves its placeholder, for a call that is not being sent yet.
 */
export function fillPath(operation: Operation, values: Values, lenient?: boolean): string {
  return operation.path.replace(/#.*/, '').replace(/\{([^}]+)\}/g, (placeholder, name: string) => {
    const value = values[name]
    const text =
      value == null || value === '' || Number.isNaN(value)
        ? ''
        : writeParameter(operation, 'path', name, value)
    // URL parsers resolve dot segments, which would send the request to another path.
    if (text && !/(?:^|\/)(?:\.|%2e){1,2}(?:\/|$)/i.test(text)) return text
    if (lenient) return placeholder
    throw new TypeError(`The path parameter "${name}" needs a value other than "", "." or "..".`)
  })
}

export function joinUrl(baseURL: string, path: string, query: string): string {
  return baseURL.replace(/\/+$/, '') + path + (query && (path.includes('?') ? '&' : '?') + query)
}
