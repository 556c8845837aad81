import { isJson, isText, streamFormat } from '../runtime/core/media.ts'
import type { ApiInfo, DeepArrays } from '../runtime/core/operation.ts'
import {
  alternativesOf,
  isUnknown,
  propertiesOf,
  resolveSchema,
} from '../runtime/core/schemas/index.ts'
import { isCredentialName } from '../runtime/core/values.ts'
import { isMultipart, isUrlencoded } from '../document/content.ts'
import {
  type Api,
  type Media,
  type Operation,
  type Parameter,
  type Schema,
  successesOf,
} from '../document/model.ts'
import { isParsed, successMedia } from '../document/media-types.ts'
import { Code, literal, literalFields, RUNTIME } from './code.ts'
import { arraysOf, fieldStylesOf, inferDeepArrays } from './encodings.ts'
import { departuresOf } from './pagination.ts'
import { PlaceRules } from './places/index.ts'
import { DATES, RECEIVED_INT64, SENT_INT64 } from './places/marks.ts'
import type { Descriptor, Operations } from './scripts.ts'
import { configKey, type Settings } from './settings.ts'

interface Context {
  api: Api
  settings: Settings
  deepArrays?: DeepArrays
  rules: Partial<Record<'dates' | 'int64' | 'sentInt64', PlaceRules>>
  /** Refers to an export of the runtime, and has it imported. */
  use: (helper: string) => Code
}

/**
 * The export of `operations.js` for an operation. The `$` keeps it apart from keywords and helpers.
 */
export function descriptorName({ name }: Operation): string {
  return `$${name}`
}

export function streamMedia(operation: Operation): Media | undefined {
  return successMedia(operation).find(({ type }) => streamFormat(type))
}

export function headerNames({ parameters }: Operation): string[] {
  return parameters.filter((each) => each.in === 'header').map(({ name }) => name.toLowerCase())
}

function holds(api: Api, schema: Schema, test: (schema: Schema) => boolean): boolean {
  return alternativesOf(schema, api.schemas).every(test)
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
  if (style !== 'form' && style !== 'simple') return false
  const isHeaderList = ({ type }: Schema): boolean => location === 'header' && type === 'array'
  return holds(api, schema, (value) => isScalar(value) || isHeaderList(value))
}

function styleOf(parameter: Parameter, { use, deepArrays, rules }: Context): unknown {
  const { style, explode, allowReserved, contentType } = parameter
  if (style === 'querystring' && isUrlencoded(contentType ?? '')) return { write: use('formQuery') }
  const int64 =
    (isJson(contentType ?? '') && rules.sentInt64?.ruleOf(parameter.schema)) || undefined
  return {
    write: use(int64 ? 'styledInt64' : 'styled'),
    int64,
    style,
    explode: explode || undefined,
    allowReserved,
    contentType,
    arrays: arraysOf(parameter, deepArrays),
  }
}

function stylesOf({ parameters }: Operation, context: Context): unknown {
  const styled = parameters.filter((parameter) => !isPlain(context.api, parameter))
  return toRecord(
    styled.map((parameter) => {
      const name = parameter.in === 'header' ? parameter.name.toLowerCase() : parameter.name
      return [`${parameter.in} ${name}`, styleOf(parameter, context)]
    }),
  )
}

function encoderOf({ type, fields }: Media): string {
  if (isUrlencoded(type)) return fields ? 'styledUrlencoded' : 'urlencoded'
  if (isMultipart(type)) return 'multipart'
  return isJson(type) ? 'json' : 'verbatim'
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

function isTypedAsBlob(api: Api, media: Media): boolean {
  const { type, schema } = media
  if (streamFormat(type)) return false
  return isParsed(media) ? holds(api, schema, ({ type }) => type === 'binary') : !isText(type)
}

function blobsOf(api: Api, operation: Operation): true | string[] | undefined {
  const successes = successesOf(operation).filter(({ content }) => content.length)
  const offered = successes.flatMap(({ content }) => content)
  if (offered.length && offered.every((media) => isTypedAsBlob(api, media))) return true

  const isBlobInEach = (type: string): boolean =>
    successes.every(({ content }) =>
      content.some((media) => media.type === type && isTypedAsBlob(api, media)),
    )
  const types = successMedia(operation).map(({ type }) => type)
  return toOptional(types.filter(isBlobInEach))
}

/** Declared response headers that are named like credentials, by status. */
function exposesOf({ responses }: Operation): unknown {
  const byStatus = responses.map(
    ({ status, headers }) => [status, headers.filter(isCredentialName)] as const,
  )
  return byStatus.some(([, names]) => names.length) ? toRecord(byStatus) : undefined
}

function toOptional<Item>(list: Item[]): Item[] | undefined {
  return list.length ? list : undefined
}

function toRecord(entries: (readonly [string, unknown])[]): Record<string, unknown> | undefined {
  const present = entries.filter(([, value]) => value !== undefined)
  return present.length ? Object.fromEntries(present) : undefined
}

function providedOf({ parameters }: Operation): string[][] | undefined {
  const provided = parameters.filter((parameter) => parameter.provided)
  return toOptional(provided.map((each) => [each.in === 'query' ? 'query' : 'headers', each.name]))
}

/** In a form, only an object is written as JSON, which is where a string differs from a number. */
function sentInt64Of({ type, schema }: Media, { api, rules }: Context): unknown {
  if (!rules.sentInt64) return undefined
  const isObject = (each: Schema): boolean =>
    !holds(api, each, (value) =>
      isScalar(value.items ? resolveSchema(value.items, api.schemas) : value),
    )
  const isForm = isMultipart(type) || isUrlencoded(type)
  const hasJson = isForm
    ? alternativesOf(schema, api.schemas)
        .flatMap((each) => propertiesOf(each, api.schemas))
        .some((field) => isObject(field.schema))
    : isJson(type)
  return (hasJson && rules.sentInt64.ruleOf(schema)) || undefined
}

function describe(operation: Operation, context: Context): object {
  const { api, settings, deepArrays, use } = context
  const { id, method, path, tags, body, security } = operation
  const query = operation.parameters.filter((parameter) => parameter.in === 'query')
  const byMediaType = (describeMedia: (media: Media) => unknown): unknown =>
    body && toRecord(body.content.map((media) => [media.type, describeMedia(media)]))
  // fetch cannot send a body with these, whatever the document asks.
  const needsBody = body?.required && method !== 'GET' && method !== 'HEAD'
  const dates = context.rules.dates?.describe(operation)
  const int64 = context.rules.int64?.describe(operation)
  const sentInt64 = byMediaType((media) => sentInt64Of(media, context))
  const provided = providedOf(operation)
  const preparers = [provided && 'requireProvided', api.booleans && 'booleansAsNumbers']
  return {
    api: new Code('api'),
    id,
    method,
    path,
    tags: toOptional(tags),
    query: toOptional(query.map(({ name }) => name)),
    pagination: departuresOf(api, operation),
    server: settings.routes ? undefined : operation.server,
    styles: stylesOf(operation, context),
    headers: settings.routes ? toOptional(headerNames(operation)) : undefined,
    bodyRequired: needsBody || undefined,
    encode: body && use(sentInt64 ? 'encodeInt64Body' : 'encodeBody'),
    sentInt64,
    bodies: byMediaType((media) => use(encoderOf(media))),
    fields: byMediaType((media) => toRecord(fieldStylesOf(api, media, deepArrays))),
    accept: successMedia(operation)[0]?.type,
    blobs: blobsOf(api, operation),
    stream: streamMedia(operation) && use(decoderOf(api, operation)),
    dates,
    revive: dates && use('reviveDates'),
    int64,
    parser: int64 && use('int64Parser'),
    provided,
    prepare: toOptional(preparers.filter((name) => name !== undefined).map(use)),
    security: toOptional(security),
    exposes: exposesOf(operation),
  }
}

function describeApi(api: Api, settings: Settings): ApiInfo {
  const { name, routes, forwardHeaders, forwardCookies } = settings
  return {
    name,
    baseKey: configKey(name, 'BaseUrl'),
    // Behind server routes the API's address is private, and this file reaches the browser.
    server: routes ? undefined : api.server,
    routes,
    forwardHeaders: forwardHeaders?.map((header) => header.toLowerCase()),
    forwardCookies,
    deepArrays: settings.deepArrays,
    secured: api.operations.some(({ security }) => security.length) || undefined,
  }
}

export function generateDescriptors(
  api: Api,
  settings: Settings,
  /** Gives the fields that depend on the module's options. */
  configure?: (operation: Operation) => object,
): Operations {
  const helpers = new Set<string>()
  const context: Context = {
    api,
    settings,
    deepArrays: settings.deepArrays ?? inferDeepArrays(api),
    rules: {
      ...(api.dates && { dates: new PlaceRules(api, DATES) }),
      ...(api.int64 && {
        int64: new PlaceRules(api, RECEIVED_INT64),
        sentInt64: new PlaceRules(api, SENT_INT64),
      }),
    },
    use(helper) {
      helpers.add(helper)
      return new Code(helper)
    },
  }
  const rules = Object.values(context.rules)
  const descriptors = new Map<string, Descriptor>()
  for (const operation of api.operations) {
    const fields = { ...describe(operation, context), ...configure?.(operation) }
    const needs = ['api', ...rules.flatMap((each) => each.takeNeeds())]
    descriptors.set(descriptorName(operation), { fields: literalFields(fields), needs })
  }
  const shared = new Map(rules.flatMap((each) => [...each.declarations()]))
  shared.set('api', { value: literal(describeApi(api, settings)), needs: [] })
  const names = [...helpers].sort().join(', ')
  const imports = names ? [`import { ${names} } from '${RUNTIME}/core/index'`] : []
  return { imports, shared, descriptors }
}
