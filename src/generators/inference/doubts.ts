import type { Api, Operation } from '../../document/model.ts'
import { toCamel } from '../../document/names.ts'
import type { Resource } from './collections.ts'
import { chooseId, shapesOf } from './ids.ts'
import { conventionOf } from './pages.ts'
import { envelopeOf, findEnvelope, listOf } from './rows.ts'

// Warnings for inferences that no rule settles. Each names the option that settles it.

const MAX_NAMED = 3

function listNames(names: string[]): string {
  const more = names.length - MAX_NAMED
  return names.slice(0, MAX_NAMED).join(', ') + (more > 0 ? ` and ${more} more` : '')
}

const quoted = (names: string[]): string => names.map((name) => `"${name}"`).join(' or ')

/** `at` is where the API's options are. */
function doubtsAboutResource(api: Api, resource: Resource, at: string): string[] {
  const option = `${at}.connectors.resources.${toCamel(resource.name)}`
  const doubts = Object.entries(resource.leftOut ?? {}).map(
    ([part, reason]) =>
      `The connector of ${resource.name} has no ${part}, since ${reason}. ` +
      `Set ${option}.operations.${part} to an operation for one row, or to false. ` +
      'Where the document has none, add its path with an overlay, such as /books?id=eq.{id}.',
  )
  const { get, update, delete: remove } = resource.parts
  const choices = [get, update, remove].map((each) => each && chooseId(api, resource, each))
  const { key, rivals } = choices.find((choice) => choice?.rivals?.length) ?? {}
  if (rivals)
    doubts.push(
      `The connector of ${resource.name} takes a row's "${key}" for its path, but the API may ` +
        `want its ${quoted(rivals)}. Set ${option}.idKey to the right one.`,
    )
  return doubts
}

/** Such a connector works when it is given an id, and refuses a row. */
function doubtsAboutMissingIds(api: Api, resources: Resource[], at: string): string[] {
  const lacking = resources.filter((resource) => {
    const { getAll, update, delete: remove } = resource.parts
    return getAll && [update, remove].some((write) => write && !chooseId(api, resource, write).key)
  })
  const names = lacking.map(({ name }) => toCamel(name))
  if (!names.length) return []
  return [
    `No property of a row is named like the path's parameter in ${listNames(names)}, so a row ` +
      `cannot be edited or deleted. Set ${at}.connectors.resources.${names[0]}.idKey` +
      (names.length > 1 ? ', and likewise for the others that you use.' : '.'),
  ]
}

/** The property that seems to wrap a resource's item, though no option says so. */
export function unnamedEnvelope(api: Api, resource: Resource): string | undefined {
  const { get } = resource.parts
  if (!get) return undefined
  // An envelope hides the likeness of item and row, so the list may not have been paired.
  const path = get.path.replace(/\/\{[^/]+\}\/?$/, '')
  const list =
    resource.parts.getAll ??
    api.operations.find((each) => each.method === 'GET' && each.path.replace(/\/$/, '') === path)
  return findEnvelope(api, shapesOf(api, resource).item, list && listOf(api, list)?.row)
}

function doubtsAboutEnvelopes(api: Api, resources: Resource[], at: string): string[] {
  if (api.envelope && api.operations.some((operation) => envelopeOf(api, operation))) return []
  const byEnvelope = Map.groupBy(resources, (resource) => unnamedEnvelope(api, resource))
  return [...byEnvelope].flatMap(([name, group]) =>
    name
      ? `The replies for ${listNames(group.map(({ name }) => name))} seem to have their row in ` +
        `"${name}", and a form would hold the rest instead. Set ${at}.envelope to "${name}".`
      : [],
  )
}

export function doubtsAboutConnectors(api: Api, resources: Resource[], at: string): string[] {
  return [
    ...doubtsAboutEnvelopes(api, resources, at),
    ...doubtsAboutMissingIds(api, resources, at),
    ...resources.flatMap((resource) => doubtsAboutResource(api, resource, at)),
  ]
}

/** One warning for all the lists that leave the same choice. */
export function doubtsAboutTotals(api: Api, lists: Operation[], at: string): string[] {
  const byChoice = Map.groupBy(lists, (operation) => {
    const { config, rivalTotals } = conventionOf(api, operation) ?? {}
    if (!rivalTotals?.length) return undefined
    return `takes "${config!.meta!.fields!.total}" for the total, but it may be ${quoted(rivalTotals)}`
  })
  return [...byChoice].flatMap(([choice, group]) =>
    choice
      ? `Pagination of ${listNames(group.map(({ id }) => id))} ${choice}. Remove the wrong one with ` +
        `an overlay, or describe the whole convention, with meta.fields.total, in a paginationConfig in ${at}.defaults.`
      : [],
  )
}
