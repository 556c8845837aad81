import { placeholdersIn } from '../../runtime/core/operation.ts'
import { resolveSchema } from '../../runtime/core/schemas/index.ts'
import type { Api, Operation, Parameter } from '../../document/model.ts'

export const isParameter = (segment = ''): boolean => segment.includes('{')

/** A path's segments as written. A write may have its row's id in a query: `/pets?id=eq.{id}`. */
export function segmentsOf({ method, path }: Operation): string[] {
  const [, route = '', query = ''] = /^([^?#]*)([^#]*)/.exec(path)!
  const segments = route
    .replace(/\.(?:json|\{format\})$/, '')
    .split('/')
    .filter(Boolean)
  const [id, ...others] = /^(?:PUT|PATCH|DELETE)$/.test(method) ? placeholdersIn(query) : []
  return id && !others.length && !isParameter(segments.at(-1)) ? [...segments, `{${id}}`] : segments
}

export function pathParameter({ parameters }: Operation, name?: string): Parameter | undefined {
  return parameters.find((each) => each.in === 'path' && each.name === name)
}

/** The pattern of a segment that is one parameter. */
export function patternOf(api: Api, operation: Operation, segment = ''): string | undefined {
  const parameter = pathParameter(operation, /^\{([^}]+)\}$/.exec(segment)?.[1])
  return parameter && resolveSchema(parameter.schema, api.schemas).pattern
}

/** The segments that a pattern such as `shelves/[^/]+` spells out, if that is all that it says. */
function spelledBy(pattern: string | undefined, segment: string): string[] | undefined {
  const bare = pattern?.replace(/^\^|\$$/g, '').replaceAll('\\/', '/')
  const parts = bare?.replace(/\[\^\/\][+*]/g, '*').split('/') ?? []
  if (parts.length < 2 || !parts.every((part) => /^(?:\*|[\w-]+)$/.test(part))) return undefined
  return parts.map((part) => (part === '*' ? segment : part))
}

/** Whether a parameter's value is a whole path, such as `shelves/1/books/2`. */
export function holdsPath(api: Api, operation: Operation, name: string): boolean {
  return !!spelledBy(patternOf(api, operation, `{${name}}`), name)
}

/** The segments that a request has: `/v1/{name}` may stand for `/v1/shelves/{name}`. */
export function routeSegmentsOf(api: Api, operation: Operation): string[] {
  return segmentsOf(operation).flatMap(
    (segment) => spelledBy(patternOf(api, operation, segment), segment) ?? segment,
  )
}

/** Equal for paths that differ only in what they call their parameters. */
export function shapeOf(segments: string[]): string {
  return segments.map((segment) => (/^\{[^}]+\}$/.test(segment) ? '{}' : segment)).join('/')
}
