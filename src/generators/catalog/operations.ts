import { isJson, isText } from '../../runtime/core/media.ts'
import { isRead } from '../../runtime/core/operation.ts'
import {
  alternativesOf,
  isSentIn,
  propertiesOf,
  resolveSchema,
} from '../../runtime/core/schemas/index.ts'
import { isMultipart, isUrlencoded } from '../../spec/content.ts'
import type { Api, Operation, Property } from '../../spec/model.ts'
import { Code, literal } from '../code.ts'
import { bindingsOf } from '../composables.ts'
import type { Settings } from '../settings.ts'
import { outlineOf } from './outline.ts'
import { sampleOf } from './sample.ts'
import type { Input, OperationDetail, OperationSummary } from './types.ts'

const GROUPS = { path: 'path', query: 'query', header: 'headers', cookie: 'cookies' } as const

/** A stream has its own composable, and a write belongs in an event handler. */
function bestExport(operation: Operation, names: string[]): string {
  const starting = (start: string): string | undefined => names.find((it) => it.startsWith(start))
  return starting('useStream') ?? (isRead(operation) ? names[0]! : starting('$fetch')!)
}

export function summariseOperation(operation: Operation, settings: Settings): OperationSummary {
  const { id, method, path, summary, tags, deprecated } = operation
  const exports = bindingsOf(operation, settings).map(({ name }) => name)
  const composable = bestExport(operation, exports)
  return { api: settings.name, id, method, path, composable, exports, summary, tags, deprecated }
}

function kindOf(api: Api, { schema }: Property): Input['kind'] {
  const { type, items } = resolveSchema(schema, api.schemas)
  if (type === 'binary' || resolveSchema(items ?? {}, api.schemas).type === 'binary') return 'file'
  const isStructured = alternativesOf(schema, api.schemas).some(
    (each) => each.type === 'array' || each.type === 'object',
  )
  return isStructured ? 'json' : 'text'
}

function toInput(api: Api, property: Property, group: Input['group']): Input {
  const { name, required, schema } = property
  const { enum: values, type, description, default: fallback } = resolveSchema(schema, api.schemas)
  const kind = kindOf(api, property)
  const sample = sampleOf(schema, api.schemas)
  return {
    name,
    group,
    // A browser sends its own cookies.
    required: required && group !== 'cookies',
    kind,
    description,
    type: outlineOf(schema, api.schemas, 'request').replace(/\s+/g, ' '),
    choices: (type === 'boolean' && !values ? [true, false] : values)?.map(String),
    sample: kind === 'json' ? JSON.stringify(sample) : String(fallback ?? ''),
  }
}

function describeBody(api: Api, { body }: Operation): [OperationDetail['body'], Input[]] {
  const media = body?.content[0]
  if (!media) return [undefined, []]
  const { type: mediaType, schema } = media
  const type = outlineOf(schema, api.schemas, 'request')
  const described = { mediaType, type, required: body.required, sample: '' }
  const fields = propertiesOf(schema, api.schemas)
    .filter((field) => isMultipart(mediaType) && isSentIn('request', field, api.schemas))
    .map((field) => toInput(api, field, 'body'))
  if (fields.length) return [described, fields]
  if (!isJson(mediaType) && !isUrlencoded(mediaType) && !isMultipart(mediaType))
    return [{ ...described, kind: isText(mediaType) ? 'text' : 'file' }, []]
  const sample = JSON.stringify(sampleOf(schema, api.schemas), null, 2)
  return [{ ...described, kind: 'json', sample }, []]
}

function snippetOf(api: Api, operation: Operation, composable: string): string {
  const required = operation.parameters.filter((each) => each.required && each.in !== 'cookie')
  const groups = [...Map.groupBy(required, (each) => GROUPS[each.in])].map(
    ([group, members]): [string, unknown] => [
      group,
      Object.fromEntries(members.map(({ name, schema }) => [name, sampleOf(schema, api.schemas)])),
    ],
  )
  if (operation.body) groups.push(['body', new Code('body')])
  const params = groups.length ? literal(Object.fromEntries(groups)) : ''
  const call = `${composable}(${params.replace(/body: body \}$/, 'body }')})`
  if (composable.startsWith('useStream')) return `const { items, status } = ${call}`
  return `const ${composable.startsWith('$') ? 'result' : '{ data, error }'} = await ${call}`
}

export function describeOperation(
  api: Api,
  operation: Operation,
  settings: Settings,
): OperationDetail {
  const summary = summariseOperation(operation, settings)
  const [body, fields] = describeBody(api, operation)
  const parameters = operation.parameters.map((each) => toInput(api, each, GROUPS[each.in]))
  return {
    ...summary,
    description: operation.description,
    snippet: snippetOf(api, operation, summary.composable),
    security: operation.security.map((all) => all.map(({ scheme }) => scheme).join(' + ')),
    inputs: [...parameters, ...fields],
    body,
    replies: operation.responses.map(({ status, content: [media] }) => ({
      status,
      mediaType: media?.type,
      type: media && outlineOf(media.schema, api.schemas, 'response'),
    })),
  }
}
