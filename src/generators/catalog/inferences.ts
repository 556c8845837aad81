import { CONNECTOR_PARTS, type ConnectorPart } from '../../options.ts'
import { type Api, routeOf } from '../../document/model.ts'
import { toCamel } from '../../document/names.ts'
import { connectorName } from '../connectors/index.ts'
import type { Resource } from '../inference/collections.ts'
import { unnamedEnvelope } from '../inference/doubts.ts'
import { chooseRowId, shapesOf } from '../inference/ids.ts'
import { conventionOf } from '../inference/pages.ts'
import { resolveResources } from '../inference/resources.ts'
import { takesJsonPatch } from '../inference/rows.ts'
import type { Settings } from '../settings.ts'
import type { Inferences } from './types.ts'

function listRoles(names: object = {}): string[] {
  return Object.entries(names)
    .filter(([, name]) => name)
    .map(([role, name]) => (role === name ? role : `${role}: ${name}`))
}

function explainParts(
  { name, alias = name, shape, parts }: Resource,
  settings: Settings,
): string[] {
  const { resources = {} } = settings.connectors ?? {}
  const [, options] =
    Object.entries(resources).find(([key]) => [name, alias].map(toCamel).includes(toCamel(key))) ??
    []
  const present = CONNECTOR_PARTS.filter((part) => parts[part])
  const isNamed = (part: ConnectorPart): boolean => !!options?.operations?.[part]
  const [named, inferred] = [present.filter(isNamed), present.filter((part) => !isNamed(part))]
  return [
    ...(inferred.length ? [`The paths at /${shape} give its ${inferred.join(', ')}.`] : []),
    ...(named.length ? [`The config names its ${named.join(', ')}.`] : []),
  ]
}

function explain(api: Api, resource: Resource, settings: Settings): string[] {
  const { key, reason, rivals = [] } = chooseRowId(api, resource)
  const { list, itemWrapper } = shapesOf(api, resource)
  const envelope = api.envelope ? undefined : unnamedEnvelope(api, resource)
  const { update } = resource.parts
  const reasons = [
    ...explainParts(resource, settings),
    ...Object.entries(resource.leftOut ?? {}).map(([part, why]) => `It has no ${part}: ${why}.`),
    key ? `The id is "${key}": ${reason}.` : `Rows have no id: ${reason}.`,
    rivals.length > 0 && `It may be ${rivals.join(' or ')} instead.`,
    list?.dataKey && `The rows are at "${list.dataKey}", the list in its reply.`,
    itemWrapper && `The item is in "${itemWrapper.name}", the only object in its reply.`,
    envelope && `The item seems to be in "${envelope}", but no envelope option says so.`,
    update &&
      takesJsonPatch(api, update) &&
      `${routeOf(update)} takes steps, so edits go as a JSON Patch.`,
  ]
  return reasons.filter((each) => typeof each === 'string')
}

/** What the generators make of a document's resources and pages, and why. */
export function describeInferences(api: Api, settings: Settings): Inferences {
  // A document that could not be read has no operation for an override to name.
  const resources = api.operations.length ? resolveResources(api, settings.connectors) : []
  const connectors = resources.map((resource) => ({
    name: connectorName(resource.name, settings.name),
    idKey: chooseRowId(api, resource).key,
    parts: CONNECTOR_PARTS.flatMap((part): [string, string][] =>
      resource.parts[part] ? [[part, resource.parts[part].id]] : [],
    ),
    reasons: explain(api, resource, settings),
  }))
  const pagination = api.operations.flatMap((operation) => {
    const convention = conventionOf(api, operation)
    if (!convention) return []
    const { strategy = 'page', request, meta } = convention.config
    const [sends, reads] = [listRoles(request?.params), listRoles(meta?.fields)]
    return { operationId: operation.id, strategy, sends, reads, reasons: convention.reasons }
  })
  return { hasConnectors: settings.generators.includes('connectors'), connectors, pagination }
}
