import { essence, isJson } from '../runtime/core/media.ts'
import {
  type Direction,
  isUnknown,
  propertiesOf,
  resolveSchema,
  type Schemas,
} from '../runtime/core/schemas/index.ts'
import { byPreference, isMultipart } from './content.ts'
import { type Media, type Operation, type Schema, successesOf } from './model.ts'

const FILE_TYPE = /^(?:image|audio|video)\/|octet-stream|pdf|zip/

/**
 * Frameworks write a wildcard, or JSON, where they do not know better. The schema then says what is
 * meant.
 */
function concrete(media: Media, schemas: Schemas, direction: Direction): Media {
  const schema = resolveSchema(media.schema, schemas)
  const isFile = schema.type === 'binary'
  if (isFile && isJson(media.type)) return { ...media, type: 'application/octet-stream' }
  if (direction === 'response') return media

  const describesData = !isFile && !isUnknown(schema)
  const meansJson =
    media.type === 'application/*+json' || (essence(media.type) === '*/*' && describesData)
  return meansJson ? { ...media, type: 'application/json' } : media
}

/**
 * In OpenAPI 3.1 a file part may be a property with no type, which only its `encoding` gives away.
 */
function markFileParts(media: Media, schemas: Schemas): Media {
  const isFile = (name: string, schema: Schema): boolean =>
    isUnknown(schema) && FILE_TYPE.test(media.fields?.[name]?.contentType ?? '')
  const properties = isMultipart(media.type) ? propertiesOf(media.schema, schemas) : []
  if (!properties.some(({ name, schema }) => isFile(name, schema))) return media
  const marked = properties.map((property) =>
    isFile(property.name, property.schema)
      ? { ...property, schema: { ...property.schema, type: 'binary' as const } }
      : property,
  )
  return { ...media, schema: { type: 'object', properties: marked } }
}

/** Whether a reply is parsed as JSON, and so follows its schema. Frameworks write JSON as a wildcard. */
export function isParsed({ type }: Media): boolean {
  return isJson(type) || essence(type) === '*/*'
}

export function successMedia(operation: Operation): Media[] {
  return byPreference(successesOf(operation).flatMap(({ content }) => content))
}

/** Puts each list of media types in its final form and order, which needs the schemas resolved. */
export function settleMediaTypes({ body, responses }: Operation, schemas: Schemas): void {
  if (body)
    body.content = byPreference(
      body.content.map((media) => markFileParts(concrete(media, schemas, 'request'), schemas)),
    )
  for (const response of responses)
    response.content = byPreference(
      response.content.map((media) => concrete(media, schemas, 'response')),
    )
}
