import { CONNECTOR_PARTS } from '../../options.ts'
import type { Api } from '../../spec/model.ts'
import { rowIdKey } from '../inference/ids.ts'
import { resolveResources } from '../inference/resources.ts'
import { inferPagination } from '../inference/pages.ts'
import { prefixOf, type Settings } from '../settings.ts'
import type { Inferences } from './types.ts'

function listRoles(names: object = {}): string[] {
  return Object.entries(names)
    .filter(([, name]) => name)
    .map(([role, name]) => (role === name ? role : `${role}: ${name}`))
}

/** What the generators make of a document's resources and pages. */
export function describeInferences(api: Api, settings: Settings): Inferences {
  // A document that could not be read has no operation for an override to name.
  const resources = api.operations.length ? resolveResources(api, settings.connectors) : []
  const connectors = resources.map((resource) => ({
    name: `use${prefixOf(settings.name)}${resource.name}Connector`,
    idKey: rowIdKey(api, resource),
    parts: CONNECTOR_PARTS.flatMap((part): [string, string][] =>
      resource.parts[part] ? [[part, resource.parts[part].id]] : [],
    ),
  }))
  const pagination = api.operations.flatMap((operation) => {
    const config = inferPagination(api, operation)
    if (!config) return []
    const { strategy = 'page', request, meta } = config
    const [sends, reads] = [listRoles(request?.params), listRoles(meta?.fields)]
    return { operationId: operation.id, strategy, sends, reads }
  })
  return { hasConnectors: settings.generators.includes('connectors'), connectors, pagination }
}
