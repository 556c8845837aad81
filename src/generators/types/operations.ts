import { essence, isJson, isText, streamFormat } from '../../runtime/core/media.ts'
import { isMultipart, isUrlencoded } from '../../spec/content.ts'
import {
  type Api,
  type ApiResponse,
  type Media,
  type Operation,
  type Schema,
  successesOf,
} from '../../spec/model.ts'
import { isUnknown } from '../../spec/schema-reader.ts'
import { type Direction, resolveSchema } from '../../spec/shapes.ts'
import { docComment, propertyKey, quote } from '../code.ts'
import { successMedia } from '../descriptors.ts'
import type { TypePrinter } from './printer.ts'

/** The names of one operation's exported types. */
export type Aliases = Record<'Params' | 'Response' | 'Error' | 'Body', string>

const GROUPS = { path: 'path', query: 'query', header: 'headers', cookie: 'cookies' }

function union(types: string[]): string {
  return [...new Set(types)].join(' | ')
}

function record(entries: [string, string][]): string {
  return `{ ${entries.map(([key, type]) => `${/^\d+$/.test(key) ? key : propertyKey(key)}: ${type}`).join(', ')} }`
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

  private dataType({ type, schema, eventName }: Media): string {
    const resolved = resolveSchema(schema, this.api.schemas)
    const described = (): string => this.printer.typeOf(schema, 'response')
    const stream = streamFormat(type)
    if (stream === 'events') {
      const name = eventName ? ` & { event: ${this.textType(eventName, 'response')} }` : ''
      return `globalThis.AsyncIterable<$.ServerSentEvent<${resolved.type === 'binary' ? 'string' : described()}>${name}>`
    }
    if (stream)
      return `globalThis.AsyncIterable<${resolved.type === 'binary' || resolved.type === 'string' ? 'unknown' : described()}>`
    if (isJson(type) || essence(type) === '*/*') return described()
    return isText(type) ? this.textType(schema, 'response') : 'globalThis.Blob'
  }

  /** The default `accept` picks one media type, and a failure may come in any. */
  private responseType({ content }: ApiResponse, isSuccess: boolean): string {
    if (!content[0]) return isSuccess ? 'null' : 'unknown'
    if (isSuccess) return this.dataType(content[0])
    const parsed = content.filter(({ type }) => isJson(type) || essence(type) === '*/*')
    return parsed.length ? union(parsed.map((media) => this.dataType(media))) : 'string'
  }

  private groups({ parameters }: Operation): string[] {
    return [...Map.groupBy(parameters, (parameter) => parameter.in)].map(([location, members]) => {
      const fields = members.map(({ name, required, schema }) => {
        const comment = docComment(
          [schema.description, schema.deprecated && '@deprecated'],
          '      ',
        )
        // A browser sends its own cookies.
        return `${comment}      ${propertyKey(name)}${required && location !== 'cookie' ? '' : '?'}: ${this.printer.typeOf(schema, 'request')}\n`
      })
      return `${GROUPS[location]}: {\n${fields.join('')}    }`
    })
  }

  /** The operation's exported aliases, and its entry in `$Operations`, which refers to them. */
  declare(operation: Operation, aliases: Aliases): { exported: string[]; entry: string } {
    const { name, body, responses } = operation
    const successes = successesOf(operation)
    const isEmpty = (response: ApiResponse): boolean =>
      operation.method === 'HEAD' || response.status === '204' || !response.content.length
    const successType = (response: ApiResponse): string =>
      isEmpty(response) ? 'null' : this.responseType(response, true)
    const data = union(successes.map(successType)) || 'unknown'
    const sent = body && this.bodyType(body.content[0]!)
    const named = (type: string): string => (type === data ? aliases.Response : type)

    const media = successMedia(operation).map(({ type }): [string, string] => {
      const variants = successes
        .filter((response) => !isEmpty(response))
        .flatMap(({ content }) => content.filter((each) => each.type === type))
      return [type, named(union(variants.map((variant) => this.dataType(variant))) || 'null')]
    })
    const byStatus = responses.map((response): [string, string] => [
      response.status,
      response.status.startsWith('2')
        ? named(successType(response))
        : this.responseType(response, false),
    ])
    const bodies = body?.content.map((each): [string, string] => [
      each.type,
      this.bodyType(each) === sent ? aliases.Body : this.bodyType(each),
    ])

    const fields = [
      ...this.groups(operation),
      ...(bodies ? [`bodies: ${record(bodies)}`, `contentType: ${quote(bodies[0]![0])}`] : []),
      ...(body?.required ? ['bodyRequired: true'] : []),
      `data: ${aliases.Response}`,
      ...(media.length ? [`media: ${record(media)}`] : []),
      `responses: ${byStatus.length ? record(byStatus) : 'object'}`,
    ]
    return {
      entry: `  ${quote(name)}: {\n${fields.map((field) => `    ${field}\n`).join('')}  }`,
      exported: [
        `export type ${aliases.Params} = $.Params<$Operations[${quote(name)}]>`,
        ...(sent ? [`export type ${aliases.Body} = ${sent}`] : []),
        `export type ${aliases.Response} = ${data}`,
        `export type ${aliases.Error} = $.ErrorOf<$Operations[${quote(name)}]>`,
      ],
    }
  }
}
