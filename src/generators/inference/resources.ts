import pluralize from 'pluralize'
import { suggest, UserError } from '../../errors.ts'
import type { ConnectorPart, ConnectorsOptions } from '../../options.ts'
import { type Api, compareText, type Operation, routeOf } from '../../spec/model.ts'
import { toPascal } from '../../spec/names.ts'
import { inferResources, type Resource } from './collections.ts'

function findOperation({ operations }: Api, wanted: string, option: string): Operation {
  const found = operations.find(
    (operation) => operation.id === wanted || routeOf(operation) === wanted,
  )
  if (found) return found
  const ids = operations.map(({ id }) => id)
  throw new UserError(
    `${option} is "${wanted}", which is no generated operation.${suggest(wanted, ids)}`,
  )
}

/** The inferred resources with the user's overrides, or with `manual` only the user's own. */
export function resolveResources(
  api: Api,
  { strategy = 'hybrid', resources = {} }: ConnectorsOptions = {},
  warn?: (message: string) => void,
): Resource[] {
  const byName = new Map(
    (strategy === 'manual' ? [] : inferResources(api)).map((resource) => [resource.name, resource]),
  )
  for (const [key, { operations = {}, idKey }] of Object.entries(resources)) {
    const name = toPascal(key)
    if (!byName.has(name) && byName.has(pluralize(name)))
      warn?.(
        `connectors.resources.${key} adds a connector beside that of ${pluralize(key)}. To change that one, use its name.`,
      )
    const parts = { ...byName.get(name)?.parts }
    for (const [part, id] of Object.entries(operations)) {
      parts[part as ConnectorPart] = id
        ? findOperation(api, id, `connectors.resources.${key}.operations.${part}`)
        : undefined
    }
    if (!Object.values(parts).some(Boolean)) {
      throw new UserError(
        `connectors.resources.${key} has no operations. Name at least one, as in operations: { getAll: 'listPets' }.${suggest(name, [...byName.keys()])}`,
      )
    }
    byName.set(name, { name, parts, idKey })
  }
  return [...byName.values()].sort((a, b) => compareText(a.name, b.name))
}
