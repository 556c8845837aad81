import type { Values } from '../../core/values.ts'
import { membersOf, type Shape } from '../../core/schemas/index.ts'
import type { MockParameter } from '../plan.ts'
import { MockRefusal } from '../refusal.ts'
import type { Match } from '../router.ts'
import type { Maker } from '../values/maker.ts'
import { coerce, delimiterOf, nest, parseIfJson } from './coerce.ts'

export type Params = Record<'path' | 'query' | 'header', Values>

function decode(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    throw new MockRefusal(400, 'The path has a broken % escape. Write a percent sign as %25.')
  }
}

/** Items as an object: `a,1,b,2`, or with `explode` `a=1,b=2`. */
function toObject(items: string[], explode?: boolean): Values {
  if (explode) return nest(items.map((item) => item.split(/=(.*)/s, 2) as [string, string]))
  return nest(
    items.flatMap((key, index) =>
      index % 2 ? [] : [[key, items[index + 1]] as [string, unknown]],
    ),
  )
}

function fromText(
  parameter: MockParameter,
  shapes: Shape[],
  text: string,
  delimiter: string,
): unknown {
  if (parameter.contentType) return parseIfJson(text)
  const items = text.split(delimiter)
  if (shapes.every(({ type }) => type === 'object')) return toObject(items, parameter.explode)
  const isList = shapes.some(({ type }) => type === 'array')
  if (!isList || (shapes.length > 1 && items.length === 1)) return text
  return parameter.in === 'header' ? items.map((item) => item.trim()) : items
}

function fromPath(parameter: MockParameter, shapes: Shape[], written: string): unknown {
  const { style, explode, name } = parameter
  const text = decode(written)
  if (style === 'label') return fromText(parameter, shapes, text.slice(1), explode ? '.' : ',')
  if (style !== 'matrix') return fromText(parameter, shapes, text, ',')
  const bare = text.replaceAll(`;${name}=`, ';').slice(1)
  return fromText(parameter, shapes, bare, explode ? ';' : ',')
}

function fromQuery(parameter: MockParameter, shapes: Shape[], query: URLSearchParams): unknown {
  const { name, style, explode, contentType } = parameter
  if (style === 'querystring') return shapes[0]!.type === 'object' ? nest(query) : String(query)
  const texts = query.getAll(name)
  if (texts.length > 1) return texts
  if (texts.length && explode && !contentType) return texts[0]
  if (texts.length) return fromText(parameter, shapes, texts[0]!, delimiterOf(parameter))

  const bracketed = [...query].filter(([key]) => key.startsWith(`${name}[`))
  if (bracketed.length)
    return nest(bracketed.map(([key, text]) => [`value${key.slice(name.length)}`, text])).value
  // The properties of an exploded object stand in the query under their own names.
  const members = shapes.flatMap((shape) => [...membersOf(shape).keys()])
  const own = [...query].filter(([key]) => members.includes(key))
  const mayBeEmpty = parameter.required && shapes.some(({ type }) => type === 'object')
  return own.length || mayBeEmpty ? nest(own) : undefined
}

/** The declared values that a request has, with the document's types. Cookies are not read. */
export function readParams(
  maker: Maker,
  match: Match,
  query: URLSearchParams,
  headers: Headers,
): Params {
  function read(parameter: MockParameter): unknown {
    const shapes = maker.alternativesOf([parameter.schema])
    if (parameter.in === 'query') return fromQuery(parameter, shapes, query)
    if (parameter.in === 'path')
      return fromPath(parameter, shapes, match.values.get(parameter.name) ?? '')
    const text = headers.get(parameter.name)
    return text === null ? undefined : fromText(parameter, shapes, text, ',')
  }

  const params: Params = { path: {}, query: {}, header: {} }
  for (const parameter of match.operation.parameters) {
    if (parameter.in === 'cookie') continue
    const value = read(parameter)
    if (value === undefined) continue
    const typed = parameter.contentType ? value : coerce(maker, [parameter.schema], value)
    params[parameter.in] = { ...params[parameter.in], [parameter.name]: typed }
  }
  return params
}
