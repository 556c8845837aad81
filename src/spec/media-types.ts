import { essence, isJson } from '../runtime/core/media.ts'
import { byPreference, isMultipart } from './content.ts'
import type { Media, Operation, Schema } from './model.ts'
import { isUnknown } from './schema-reader.ts'
import { propertiesOf, resolveSchema, type Schemas } from './shapes.ts'

/** Frameworks write a wildcard, or JSON, where they do not know better. The schema then says what is meant. */
function concrete(media: Media, schemas: Schemas, direction: 'request' | 'response'): Media {
  const schema = resolveSchema(media.schema, schemas)
  const vague = essence(media.type) === '*/*'
  if (schema.type === 'binary' && isJson(media.type))
    return { ...media, type: 'application/octet-stream' }
  if (
    direction === 'request' &&
    ((vague && !isUnknown(schema) && schema.type !== 'binary') ||
      media.type === 'application/*+json')
  )
    return { ...media, type: 'application/json' }
  return media
}

/** In OpenAPI 3.1 a file part may be a property with no type, which only its `encoding` gives away. */
function markFileParts(media: Media, schemas: Schemas): Media {
  const isFile = (name: string, schema: Schema): boolean =>
    isUnknown(schema) &&
    /^(?:image|audio|video)\/|octet-stream|pdf|zip/.test(media.fields?.[name]?.contentType ?? '')
  const properties = isMultipart(media.type) ? propertiesOf(media.schema, schemas) : []
  if (!properties.some(({ name, schema }) => isFile(name, schema))) return media
  const marked = properties.map((property) =>
    isFile(property.name, property.schema)
      ? { ...property, schema: { ...property.schema, type: 'binary' as const } }
      : property,
  )
  return { ...media, schema: { type: 'object', properties: marked } }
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
