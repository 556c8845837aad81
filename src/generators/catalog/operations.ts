import { isJson, isText } from '../../runtime/core/media.ts'
import { isRead } from '../../runtime/core/operation.ts'
import {
  alternativesOf,
  isSentIn,
  propertiesOf,
  resolveSchema,
} from '../../runtime/core/schemas/index.ts'
import { isMultipart, isUrlencoded } from '../../document/content.ts'
import { type Api, type Operation, PARAM_GROUPS, type Property } from '../../document/model.ts'
import { bindingsOf } from '../composables.ts'
import type { Settings } from '../settings.ts'
import { outlineOf } from './outline.ts'
import { Sampler } from './sample.ts'
import { sessionRoleOf, snippetOf, type WithRowId } from './snippet.ts'
import type { Input, OperationDetail, OperationSummary } from './types.ts'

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

function toInput(api: Api, sampler: Sampler, property: Property, group: Input['group']): Input {
  const { name, required, schema } = property
  const { enum: values, type, description, default: fallback } = resolveSchema(schema, api.schemas)
  const kind = kindOf(api, property)
  const sample = kind === 'json' && sampler.sampleOf(schema, name)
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

function describeBody(
  api: Api,
  sampler: Sampler,
  { body }: Operation,
): [OperationDetail['body'], Input[]] {
  const media = body?.content[0]
  if (!media) return [undefined, []]
  const { type: mediaType, schema } = media
  const type = outlineOf(schema, api.schemas, 'request')
  const described = { mediaType, type, required: body.required, sample: '' }
  const fields = propertiesOf(schema, api.schemas)
    .filter((field) => isMultipart(mediaType) && isSentIn('request', field, api.schemas))
    .map((field) => toInput(api, sampler, field, 'body'))
  if (fields.length) return [described, fields]
  if (!isJson(mediaType) && !isUrlencoded(mediaType) && !isMultipart(mediaType))
    return [{ ...described, kind: isText(mediaType) ? 'text' : 'file' }, []]
  const sample = JSON.stringify(sampler.sampleOf(schema, 'body'), null, 2)
  return [{ ...described, kind: 'json', sample }, []]
}

export function describeOperation(
  api: Api,
  operation: Operation,
  settings: Settings,
  withRowId: WithRowId = (path) => path,
): OperationDetail {
  const sampler = new Sampler(api.schemas)
  const summary = summariseOperation(operation, settings)
  const [body, fields] = describeBody(api, sampler, operation)
  const parameters = operation.parameters.map((each) =>
    toInput(api, sampler, each, PARAM_GROUPS[each.in]),
  )
  return {
    ...summary,
    description: operation.description,
    isOfSession: !!sessionRoleOf(settings, operation),
    snippet: snippetOf(sampler, operation, settings, summary.exports, withRowId),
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
