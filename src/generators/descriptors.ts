import { isJson, streamFormat } from '../runtime/core/media.ts'
import type { Style } from '../runtime/core/operation.ts'
import { isCredentialName } from '../runtime/core/values.ts'
import { byPreference, isMultipart, isUrlencoded } from '../spec/content.ts'
import {
  type Api,
  type Media,
  type Operation,
  type Parameter,
  type Schema,
  successesOf,
} from '../spec/model.ts'
import { isUnknown } from '../spec/schema-reader.ts'
import { resolveSchema } from '../spec/shapes.ts'
import { Code, joinLines, literal, RUNTIME } from './code.ts'
import { configKey, type Settings } from './settings.ts'

type Use = (helper: string) => Code

/**
 * The export of `operations.js` for an operation. The `$` keeps it apart from keywords and helpers.
 */
export function descriptorName({ name }: Operation): string {
  return `$${name}`
}

export function successMedia(operation: Operation): Media[] {
  return byPreference(successesOf(operation).flatMap(({ content }) => content))
}

export function streamMedia(operation: Operation): Media | undefined {
  return successMedia(operation).find(({ type }) => streamFormat(type))
}

function holds(api: Api, schema: Schema, test: (schema: Schema) => boolean): boolean {
  const resolved = resolveSchema(schema, api.schemas)
  return resolved.anyOf
    ? resolved.anyOf.every((member) => holds(api, member, test))
    : test(resolved)
}

function isScalar({ type, enum: values }: Schema): boolean {
  return !!values || (!!type && type !== 'object' && type !== 'array')
}

/** Whether the runtime's built-in way of writing the parameter is already right. */
function isPlain(
  api: Api,
  { in: location, style, explode, allowReserved, contentType, schema }: Parameter,
): boolean {
  if (allowReserved || contentType) return false
  if (style === 'form' && explode) return true
  return (
    (style === 'form' || style === 'simple') &&
    holds(
      api,
      schema,
      (value) => isScalar(value) || (location === 'header' && value.type === 'array'),
    )
  )
}

function styleOf({ style, explode, allowReserved, contentType }: Style, use: Use): unknown {
  if (style === 'querystring' && isUrlencoded(contentType ?? '')) return { write: use('formQuery') }
  return { write: use('styled'), style, explode: explode || undefined, allowReserved, contentType }
}

function encoderOf({ type, fields }: Media): string {
  if (isUrlencoded(type)) return fields ? 'styledUrlencoded' : 'urlencoded'
  return isMultipart(type) ? 'multipart' : isJson(type) ? 'json' : 'verbatim'
}

function decoderOf(api: Api, operation: Operation): string {
  const events = successMedia(operation).find(({ type }) => streamFormat(type) === 'events')
  if (!events || holds(api, events.schema, (schema) => !isUnknown(schema) && !isTextual(schema)))
    return 'jsonStream'
  return holds(api, events.schema, isTextual) ? 'textStream' : 'autoStream'
}

function isTextual({ type, enum: values }: Schema): boolean {
  return (
    type === 'string' || type === 'binary' || !!values?.every((value) => typeof value === 'string')
  )
}

function toRecord(entries: (readonly [string, unknown])[]): Record<string, unknown> | undefined {
  return entries.length ? Object.fromEntries(entries) : undefined
}

function describe(api: Api, operation: Operation, settings: Settings, use: Use): unknown {
  const { id, method, path, tags, parameters, body, responses, security } = operation
  const content = body?.content ?? []
  const exposes = responses.map(
    ({ status, headers }) => [status, headers.filter(isCredentialName)] as const,
  )
  return {
    api: new Code('api'),
    id,
    method,
    path,
    tags: tags.length ? tags : undefined,
    server: settings.routes ? undefined : operation.server,
    styles: toRecord(
      parameters
        .filter((parameter) => !isPlain(api, parameter))
        .map((parameter) => [
          `${parameter.in} ${parameter.in === 'header' ? parameter.name.toLowerCase() : parameter.name}`,
          styleOf(parameter, use),
        ]),
    ),
    encode: body && use('encodeBody'),
    bodies: toRecord(content.map((media) => [media.type, use(encoderOf(media))])),
    fields: toRecord(
      content.filter(({ fields }) => fields).map(({ type, fields }) => [type, fields]),
    ),
    accept: successMedia(operation)[0]?.type,
    stream: streamMedia(operation) && use(decoderOf(api, operation)),
    security: security.length ? security : undefined,
    exposes: exposes.some(([, names]) => names.length) ? toRecord(exposes) : undefined,
  }
}

/**
 * Plain literals, which a bundler drops when nothing calls them. `annotation` types each, for
 * TypeScript output.
 */
export function generateDescriptors(api: Api, settings: Settings, annotation = ''): string {
  const helpers = new Set<string>()
  const use: Use = (helper) => new Code((helpers.add(helper), helper))
  const descriptors = api.operations.map(
    (operation) =>
      `export const ${descriptorName(operation)}${annotation} = ${literal(describe(api, operation, settings, use))}`,
  )
  const info = {
    name: settings.name,
    baseKey: configKey(settings.name, 'BaseUrl'),
    // Behind server routes the API's address is private, and this file reaches the browser.
    server: settings.routes ? undefined : api.server,
    routes: settings.routes,
    secured: api.operations.some(({ security }) => security.length) || undefined,
  }
  return joinLines(
    helpers.size > 0 &&
      `import { ${[...helpers].sort().join(', ')} } from '${RUNTIME}/core/index'\n`,
    `export const api = ${literal(info)}\n`,
    descriptors,
  )
}
