import pluralize from 'pluralize'
import { suggest, UserError } from '../../errors.ts'
import type { ConnectorPart, ConnectorsOptions, ResourceOptions } from '../../options.ts'
import { type Api, compareText, type Operation, isNamed, routeOf } from '../../document/model.ts'
import { toPascal } from '../../document/names.ts'
import { inferResources, type Resource } from './collections.ts'
import { chooseId, idParameter, shapesOf } from './ids.ts'
import { bodySchema, propertyNames } from './rows.ts'

function findOperation({ operations }: Api, wanted: string, option: string): Operation {
  const found = operations.find((operation) => isNamed(operation, wanted))
  if (found) return found
  const ids = operations.map(({ id }) => id)
  throw new UserError(
    `${option} is "${wanted}", which is no generated operation.${suggest(wanted, ids)}`,
  )
}

/** Each resource under the name that it has in the whole document, whatever filters leave of it. */
function withStableNames(api: Api, resources: Resource[]): Resource[] {
  if (!api.unfiltered) return resources
  const names = new Map(inferResources(api.unfiltered).map(({ shape, name }) => [shape, name]))
  // An app may call a resource by the name that it has among the filtered ones.
  const taken = new Set(resources.map(({ name }) => name))
  return resources.map((resource) => {
    const name = names.get(resource.shape)
    return name && !taken.has(name) ? { ...resource, name, alias: resource.name } : resource
  })
}

function override(api: Api, base: Resource, key: string, options: ResourceOptions): Resource {
  const { operations = {}, idKey } = options
  const parts = { ...base.parts }
  for (const [part, id] of Object.entries(operations)) {
    parts[part as ConnectorPart] = id
      ? findOperation(api, id, `connectors.resources.${key}.operations.${part}`)
      : undefined
  }
  const unsettled = Object.entries(base.leftOut ?? {}).filter(([part]) => !(part in operations))
  return { ...base, parts, idKey, leftOut: Object.fromEntries(unsettled) }
}

/** A write that picks its rows by a filter in the query would get none from us, and hit them all. */
function isBulk(api: Api, resource: Resource, operation: Operation): boolean {
  if (idParameter(api, operation, resource)) return false
  const { row } = shapesOf(api, resource)
  const fields = [...propertyNames(api, row), ...propertyNames(api, bodySchema(operation))]
  const filters = operation.parameters.filter(
    (each) => each.in === 'query' && fields.includes(each.name),
  )
  const { key } = chooseId(api, resource, operation)
  return filters.length > 1 || filters.some(({ name }) => name === key)
}

function withoutBulkWrites(api: Api, resource: Resource): Resource {
  const { parts, leftOut } = { parts: { ...resource.parts }, leftOut: { ...resource.leftOut } }
  for (const part of ['update', 'delete'] as const) {
    const operation = parts[part]
    if (!operation || !isBulk(api, resource, operation)) continue
    parts[part] = undefined
    leftOut[part] = `${routeOf(operation)} picks its rows by the query, and could hit them all`
  }
  return { ...resource, parts, leftOut }
}

export function hasParts({ parts }: Resource): boolean {
  return Object.values(parts).some(Boolean)
}

/**
 * The inferred resources with the user's overrides, or with `manual` only the user's own. One may
 * have no part left.
 */
export function resolveResources(
  api: Api,
  { strategy = 'hybrid', resources = {} }: ConnectorsOptions = {},
  warn?: (message: string) => void,
): Resource[] {
  const inferred = strategy === 'manual' ? [] : withStableNames(api, inferResources(api))
  const byName = new Map(inferred.map((resource) => [resource.name, resource]))
  for (const [key, options] of Object.entries(resources)) {
    const name = inferred.find(({ alias }) => alias === toPascal(key))?.name ?? toPascal(key)
    if (!byName.has(name) && byName.has(pluralize(name)))
      warn?.(
        `connectors.resources.${key} adds a connector beside that of ${pluralize(key)}. To change that one, use its name.`,
      )
    const resource = override(api, byName.get(name) ?? { name, parts: {} }, key, options)
    if (!hasParts(resource)) {
      throw new UserError(
        `connectors.resources.${key} has no operations. Name at least one, as in operations: { getAll: 'listPets' }.${suggest(name, [...byName.keys()])}`,
      )
    }
    byName.set(name, resource)
  }
  return [...byName.values()]
    .map((resource) => withoutBulkWrites(api, resource))
    .sort((a, b) => compareText(a.name, b.name))
}
