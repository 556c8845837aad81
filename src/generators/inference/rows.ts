import { isJson } from '../../runtime/core/media.ts'
import { propertiesOf, resolveSchema, visibleProperties } from '../../runtime/core/schemas/index.ts'
import { isMultipart, isUrlencoded } from '../../spec/content.ts'
import type { Api, Operation, Property, Schema } from '../../spec/model.ts'
import { successMedia } from '../../spec/media-types.ts'

const LIST_KEYS =
  /^(?:data|items|results|content|records|rows|value|values|member|hydra:member|_embedded)$/
const META_KEYS =
  /count|total|page|pagination|next|prev|link|meta|limit|offset|cursor|more|size|success|status|message|^@/i

/** For comparing names across snake_case, camelCase and kebab-case. */
export function squash(name: string): string {
  return name.replace(/[^a-z\d]/gi, '').toLowerCase()
}

export function segmentsOf({ path }: Operation): string[] {
  return path
    .replace(/[?#].*/, '')
    .replace(/\.(?:json|\{format\})$/, '')
    .split('/')
    .filter(Boolean)
}

export function responseSchema(operation: Operation): Schema | undefined {
  return successMedia(operation).find(({ type }) => isJson(type) || type === '*/*')?.schema
}

/** The default body's schema, when it is one that a form can fill. */
export function bodySchema({ body }: Operation): Schema | undefined {
  const media = body?.content[0]
  return media && (isJson(media.type) || isUrlencoded(media.type) || isMultipart(media.type))
    ? media.schema
    : undefined
}

export function propertyNames(api: Api, schema: Schema | undefined): string[] {
  return schema ? visibleProperties(schema, api.schemas).map(({ name }) => name) : []
}

export interface List {
  row: Schema
  /** Where the rows are, when they come in an envelope. */
  dataKey?: string
}

/** The rows of a response that is a list, as opposed to an object that happens to have an array. */
export function findList(
  api: Api,
  schema: Schema | undefined,
  collection: string,
  depth = 0,
): List | undefined {
  if (!schema) return undefined
  const resolved = resolveSchema(schema, api.schemas)
  if (resolved.type === 'array') return { row: resolved.items ?? {} }
  if (depth > 1) return undefined

  const properties = propertiesOf(schema, api.schemas)
  const named = properties.filter(
    ({ name }) => LIST_KEYS.test(name) || squash(name) === squash(collection),
  )
  const others = properties.filter(({ name }) => !META_KEYS.test(name))
  const candidates = others.length === 1 ? [...named, ...others] : named
  for (const { name, schema: inner } of candidates) {
    const list = findList(api, inner, collection, depth + 1)
    if (list) return { row: list.row, dataKey: list.dataKey ? `${name}.${list.dataKey}` : name }
  }
}

/** The one property that wraps a whole item, as in `{ article: { ... } }`. */
export function findWrapper(
  api: Api,
  schema: Schema | undefined,
  row?: Schema,
): Property | undefined {
  const properties = schema ? propertiesOf(schema, api.schemas) : []
  const candidates =
    properties.length > 1
      ? properties.filter(({ name }) => !/^(?:meta|links|success|message)$/.test(name))
      : properties
  const [only] = candidates
  if (candidates.length !== 1 || !visibleProperties(only!.schema, api.schemas).length)
    return undefined
  const isRowField = propertyNames(api, row).includes(only!.name)
  return isRowField ? undefined : only
}

/** The row's property that a path parameter names: `slug` for `{slug}`, `id` for `{petId}`. */
export function findIdKey(names: string[], parameter: string): string | undefined {
  const wanted = squash(parameter)
  const suffix = /(?:uuid|guid|slug|name|key|code|number|id|pk)$/.exec(wanted)?.[0]
  const generic = /^(?:uuid|guid|id|pk)$/.test(suffix ?? '') ? ['id', 'pk', 'uuid', 'guid'] : []
  if (!names.length) return generic.length ? 'id' : parameter
  return [wanted, suffix, ...generic]
    .map((candidate) => names.find((name) => squash(name) === candidate))
    .find(Boolean)
}
