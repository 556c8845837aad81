import { isJson } from '../../runtime/core/media.ts'
import { propertiesOf, resolveSchema, visibleProperties } from '../../runtime/core/schemas/index.ts'
import { isMultipart, isUrlencoded } from '../../document/content.ts'
import { isParsed, successMedia } from '../../document/media-types.ts'
import type { Api, Operation, Property, Schema } from '../../document/model.ts'
import { segmentsOf } from './paths.ts'
import { BESIDE_ROWS, IDS, LIST_KEY, OUTCOMES, PAYLOADS, squash } from './words.ts'

export function responseSchema(operation: Operation): Schema | undefined {
  return successMedia(operation).find(isParsed)?.schema
}

/** Whether a reply is a row that has a field of the envelope's name, as in `{ id, name, data }`. */
export function isBareRow(api: Api, operation: Operation): boolean {
  const names = api.envelope ? propertyNames(api, responseSchema(operation)) : []
  const own = names.map(squash).filter((name) => !OUTCOMES.includes(name))
  return names.includes(api.envelope!) && own.length > 2 && own.some((name) => IDS.includes(name))
}

/** The property that the `envelope` option names, if this operation's reply has it. */
export function envelopeOf(api: Api, operation: Operation): Property | undefined {
  const reply = api.envelope && responseSchema(operation)
  if (!reply || isBareRow(api, operation)) return undefined
  return visibleProperties(reply, api.schemas).find(({ name }) => name === api.envelope)
}

/** What an operation answers with, inside any envelope. */
export function payloadSchema(api: Api, operation: Operation): Schema | undefined {
  return envelopeOf(api, operation)?.schema ?? responseSchema(operation)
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

/** Whether a body is a list of steps, as in RFC 6902. Some put that media type on any body. */
export function takesJsonPatch(api: Api, operation: Operation): boolean {
  const body = bodySchema(operation)
  if (!body || operation.method !== 'PATCH') return false
  const step = propertyNames(api, resolveSchema(body, api.schemas).items)
  if (step.includes('op') && step.includes('path')) return true
  const own = propertyNames(api, body)
  const isNoRow = !own.length || own.some((name) => /^(?:op|operations)$/i.test(name))
  return isNoRow && operation.body!.content[0]!.type.includes('json-patch')
}

export interface List {
  row: Schema
  /** Where the rows are, when they come in an object. */
  dataKey?: string
}

function below(name: string, list: List | undefined): List | undefined {
  return list && { row: list.row, dataKey: list.dataKey ? `${name}.${list.dataKey}` : name }
}

function findList(api: Api, schema: Schema, collection: string, depth = 0): List | undefined {
  const resolved = resolveSchema(schema, api.schemas)
  if (resolved.type === 'array') return { row: resolved.items ?? {} }
  if (depth > 1) return undefined

  const properties = propertiesOf(schema, api.schemas)
  const named = properties.filter(
    ({ name }) => LIST_KEY.test(name) || squash(name) === squash(collection),
  )
  const others = properties.filter(({ name }) => !BESIDE_ROWS.test(name))
  const candidates = others.length === 1 ? [...named, ...others] : named
  for (const { name, schema: inner } of candidates) {
    const list = below(name, findList(api, inner, collection, depth + 1))
    if (list) return list
  }
}

/** The rows of a reply that is a list, as opposed to an object that happens to have an array. */
export function listOf(
  api: Api,
  operation: Operation,
  collection = segmentsOf(operation).at(-1) ?? '',
): List | undefined {
  const envelope = envelopeOf(api, operation)
  if (envelope) return below(envelope.name, findList(api, envelope.schema, collection))
  const reply = responseSchema(operation)
  return reply && findList(api, reply, collection)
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

/** The property that seems to hold an item's row, beside others that only tell how the call went. */
export function findEnvelope(api: Api, item: Schema | undefined, row?: Schema): string | undefined {
  if (!item || findWrapper(api, item, row)) return undefined
  const properties = propertiesOf(item, api.schemas)
  const inRow = propertyNames(api, row)
  // An item with the row's own properties is that row, and may have a parent of its kind.
  if (properties.filter(({ name }) => inRow.includes(name)).length * 2 > properties.length)
    return undefined
  const rest = properties.filter(({ name }) => !OUTCOMES.includes(squash(name)))
  const payload = properties.find(({ name, schema }) => {
    if (inRow.includes(name) || !propertyNames(api, schema).length) return false
    const isRow = !!schema.ref && schema.ref === row?.ref
    return (
      isRow ||
      (PAYLOADS.includes(squash(name)) && rest.length <= 2 && rest.length < properties.length)
    )
  })
  return payload?.name
}
