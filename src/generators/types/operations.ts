import { isRead } from '../../runtime/core/operation.ts'
import { isJson, isText, streamFormat } from '../../runtime/core/media.ts'
import { type Direction, isUnknown, resolveSchema } from '../../runtime/core/schemas/index.ts'
import { isMultipart, isUrlencoded } from '../../document/content.ts'
import {
  type Api,
  type ApiResponse,
  type Media,
  type Operation,
  PARAM_GROUPS,
  type Parameter,
  type Schema,
  successesOf,
} from '../../document/model.ts'
import { propertyKey, quote } from '../code.ts'
import { isParsed, successMedia } from '../../document/media-types.ts'
import { paginationFields } from '../pagination.ts'
import { commentOf, type TypePrinter, union } from './printer.ts'

/** The names of one operation's exported types. */
export type Aliases = Record<'Params' | 'Response' | 'Error' | 'Body', string>

type Entry = [key: string, type: string]

function record(entries: Entry[]): string {
  // A status stays a number.
  const keyOf = (key: string): string => (/^\d+$/.test(key) ? key : propertyKey(key))
  return `{ ${entries.map(([key, type]) => `${keyOf(key)}: ${type}`).join(', ')} }`
}

function isEmpty({ method }: Operation, { status, content }: ApiResponse): boolean {
  return method === 'HEAD' || status === '204' || !content.length
}

/** Only these promise that there is no body. */
const NO_BODY = new Set(['202', '204', '205', 'default'])

/**
 * Frameworks write a bare 200 or 201 for a handler that they know nothing about, so its data is
 * `unknown`. Beside a described success it counts as empty, since `unknown` would swallow that
 * one's type.
 */
function isUndescribed(operation: Operation, { status }: ApiResponse): boolean {
  return operation.method !== 'HEAD' && !NO_BODY.has(status) && !successMedia(operation).length
}

/** Writes what the runtime's types need to know about each operation. */
export class OperationTypes {
  private readonly api: Api
  private readonly printer: TypePrinter

  constructor(api: Api, printer: TypePrinter) {
    this.api = api
    this.printer = printer
  }

  /** Text is never parsed, so only a schema that describes text says more than `string`. */
  private textType(schema: Schema, direction: Direction): string {
    const values = resolveSchema(schema, this.api.schemas).enum
    return values?.every((value) => typeof value === 'string')
      ? this.printer.typeOf(schema, direction)
      : 'string'
  }

  private bodyType({ type, schema }: Media): string {
    const resolved = resolveSchema(schema, this.api.schemas)
    if (isJson(type)) return this.printer.typeOf(schema, 'request')
    if (isMultipart(type) || isUrlencoded(type))
      return this.printer.typeOf(isUnknown(resolved) ? { type: 'object' } : schema, 'request')
    if (isText(type)) return this.textType(schema, 'request')
    return resolved.type === 'binary' ? '$.BinaryBody' : 'string | $.BinaryBody'
  }

  private streamItemType({ type, schema, eventName }: Media): string {
    const kind = resolveSchema(schema, this.api.schemas).type
    if (streamFormat(type) !== 'events') {
      // Such a schema describes the stream's bytes, not an item.
      const isRaw = kind === 'binary' || kind === 'string'
      return isRaw ? 'unknown' : this.printer.typeOf(schema, 'response')
    }
    const name = eventName ? ` & { event: ${this.textType(eventName, 'response')} }` : ''
    const data = kind === 'binary' ? 'string' : this.printer.typeOf(schema, 'response')
    return `$.ServerSentEvent<${data}>${name}`
  }

  private dataType(media: Media): string {
    if (streamFormat(media.type)) return `globalThis.AsyncIterable<${this.streamItemType(media)}>`
    if (isParsed(media)) return this.printer.typeOf(media.schema, 'response')
    return isText(media.type) ? this.textType(media.schema, 'response') : 'globalThis.Blob'
  }

  /** A success comes in the first media type, which is what the default `accept` asks for. */
  private successType(operation: Operation, response: ApiResponse): string {
    if (isUndescribed(operation, response)) return 'unknown'
    return isEmpty(operation, response) ? 'null' : this.dataType(response.content[0]!)
  }

  /** A failure may come in any of its media types. */
  private failureType({ content }: ApiResponse): string {
    if (!content.length) return 'unknown'
    const parsed = content.filter(isParsed)
    return parsed.length ? union(parsed.map((media) => this.dataType(media))) : 'string'
  }

  /** The data of a call that asks for one media type with `accept`. */
  private acceptedType(operation: Operation, mediaType: string): string {
    const variants = successesOf(operation)
      .filter((response) => !isEmpty(operation, response))
      .flatMap(({ content }) => content.filter(({ type }) => type === mediaType))
    return variants.length ? union(variants.map((variant) => this.dataType(variant))) : 'null'
  }

  private parameterField({ name, in: location, required, schema }: Parameter): string {
    const indent = '      '
    // A browser sends its own cookies.
    const mark = required && location !== 'cookie' ? '' : '?'
    const type = this.printer.typeOf(schema, 'request', indent)
    return `${commentOf(schema, indent)}${indent}${propertyKey(name)}${mark}: ${type}\n`
  }

  private groups({ parameters }: Operation): string[] {
    return [...Map.groupBy(parameters, (parameter) => parameter.in)].map(([location, members]) => {
      const fields = members.map((parameter) => this.parameterField(parameter))
      return `${PARAM_GROUPS[location]}: {\n${fields.join('')}    }`
    })
  }

  private bodyFields({ body }: Operation, alias: string): string[] {
    if (!body) return []
    const types = body.content.map((media) => this.bodyType(media))
    const bodies = body.content.map(({ type }, index): Entry => [
      type,
      types[index] === types[0] ? alias : types[index]!,
    ])
    const fields = [`bodies: ${record(bodies)}`, `contentType: ${quote(body.content[0]!.type)}`]
    if (body.required) fields.push('bodyRequired: true')
    return fields
  }

  private responseFields(operation: Operation, data: string, alias: string): string[] {
    const aliased = (type: string): string => (type === data ? alias : type)
    const byMedia = successMedia(operation).map(({ type }): Entry => [
      type,
      aliased(this.acceptedType(operation, type)),
    ])
    const byStatus = operation.responses.map((response): Entry => [
      response.status,
      response.status.startsWith('2')
        ? aliased(this.successType(operation, response))
        : this.failureType(response),
    ])
    const fields = [`data: ${alias}`]
    if (byMedia.length) fields.push(`media: ${record(byMedia)}`)
    fields.push(`responses: ${byStatus.length ? record(byStatus) : 'object'}`)
    return fields
  }

  /** The operation's exported aliases, and its entry in `$Operations`, which refers to them. */
  declare(operation: Operation, aliases: Aliases): { exported: string[]; entry: string } {
    const { body } = operation
    const key = quote(operation.name)
    const successes = successesOf(operation).map((each) => this.successType(operation, each))
    const data = successes.length ? union(successes) : 'unknown'

    const exported = [`export type ${aliases.Params} = $.Params<$Operations[${key}]>`]
    if (body) exported.push(`export type ${aliases.Body} = ${this.bodyType(body.content[0]!)}`)
    exported.push(`export type ${aliases.Response} = ${data}`)
    exported.push(`export type ${aliases.Error} = $.ErrorOf<$Operations[${key}]>`)

    const fields = [
      ...(isRead(operation) ? [] : ['write: true']),
      ...this.groups(operation),
      ...this.bodyFields(operation, aliases.Body),
      ...this.responseFields(operation, data, aliases.Response),
      ...paginationFields(this.api, operation),
    ]
    if (this.api.dates) fields.push('dates: true')
    const lines = fields.map((field) => `    ${field}\n`)
    return { exported, entry: `  ${key}: {\n${lines.join('')}  }` }
  }
}
