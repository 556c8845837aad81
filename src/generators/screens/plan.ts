import { placeholdersIn } from '../../runtime/core/operation.ts'
import pluralize from 'pluralize'
import { kebabCase } from 'scule'
import { UserError } from '../../errors.ts'
import type { PaginationConfig } from '../../runtime/core/types/pagination.ts'
import { type Api, type Operation, type Parameter, routeOf } from '../../document/model.ts'
import { claimName, toCamel } from '../../document/names.ts'
import { formShapeOf } from '../connectors/definition.ts'
import { sentProperties, toLabel } from '../connectors/fields.ts'
import { connectorName, connectorTypeName } from '../connectors/index.ts'
import type { Resource } from '../inference/collections.ts'
import { chooseId, chooseRowId, idParameter, shapesOf } from '../inference/ids.ts'
import { findPageParams } from '../inference/page-params.ts'
import { conventionOf } from '../inference/pages.ts'
import { isParameter, pathParameter, segmentsOf } from '../inference/paths.ts'
import { propertyNames } from '../inference/rows.ts'
import { PREFIX } from '../inference/words.ts'
import { DEFAULT_API, optionsPathOf, prefixOf } from '../settings.ts'
import type { App } from './app.ts'
import { chooseColumns, type Table } from './columns.ts'
import { type Control, controlOf, isUnion } from './controls.ts'
import { chooseFilters, type Filter } from './filters.ts'
import { variable } from './markup.ts'

export interface FormPlan {
  /** Empty where the document does not describe the body's properties. */
  controls: Control[]
  wrapper?: string
  isUnion: boolean
  /** The name of the body's schema, if it has one. */
  ref?: string
}

/** `numbers` can link to every page, `links` to the next and the last, and `steps` to none. */
export type Paging = 'numbers' | 'links' | 'steps'

/** A path value of a nested resource, which the page's route holds. */
export interface Parent extends Control {
  param: string
}

/** Every decision about one resource's screen. */
export interface Plan {
  /** What its components' names start with. */
  name: string
  heading: string
  /** One row and several, for a sentence. */
  noun: string
  nouns: string
  route: string
  connector: string
  connectorType: string
  list: Operation
  parents: Parent[]
  table: Table
  filters: Filter[]
  paging?: Paging
  create?: FormPlan
  update?: FormPlan
  /** Whether an edit starts from the item, and not from its row. */
  loadsItem: boolean
  canDelete: boolean
  notes: string[]
}

export function slugOf(name: string): string {
  return kebabCase(name)
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .replace(/^-|-$/g, '')
}

/** The folders of a named API's pages. */
export function routeBaseOf({ settings: { name } }: App): string {
  return name === DEFAULT_API ? '' : `/${slugOf(name)}`
}

function parentsOf(api: Api, list: Operation): Parent[] {
  const taken = new Set<string>()
  return [...new Set(placeholdersIn(list.path))].map((name) => {
    const schema = pathParameter(list, name)?.schema ?? { type: 'string' }
    const param = claimName(variable(name), taken)
    return { ...controlOf(api, { name, schema, required: true }), param }
  })
}

/** The folders that hold a list's path values: `owners/[id]` for `/owners/{id}/pets`. */
function foldersAbove(api: Api, list: Operation): string[] {
  const segments = segmentsOf(list)
  return parentsOf(api, list).flatMap(({ name, param }) => {
    const before = segments[segments.findIndex((each) => each.includes(`{${name}}`)) - 1] ?? ''
    const owner = isParameter(before) || PREFIX.test(before) ? '' : slugOf(before)
    return [owner, `[${param}]`].filter(Boolean)
  })
}

/** A nested page is named as its path ends, unless another resource's path ends alike. */
function routeFor(app: App, resource: Resource, list: Operation): string {
  const endOf = (operation: Operation): string => {
    const last = segmentsOf(operation).at(-1) ?? ''
    return isParameter(last) ? '' : slugOf(last)
  }
  const outline = (operation: Operation): string =>
    foldersAbove(app.api, operation)
      .join('/')
      .replace(/\[\w+\]/g, '')
  const above = foldersAbove(app.api, list)
  const end = endOf(list)
  const isRival = ({ name, parts: { getAll } }: Resource): boolean =>
    name !== resource.name &&
    !!getAll &&
    [endOf(getAll), slugOf(name)].includes(end) &&
    outline(getAll) === outline(list)
  const isOwn = above.length > 0 && end && !app.resources.some(isRival)
  return [routeBaseOf(app), ...above, isOwn ? end : slugOf(resource.name)].join('/')
}

function pagingOf(config?: PaginationConfig): Paging | undefined {
  if (!config) return undefined
  if (config.strategy === 'cursor' || config.strategy === 'link') return 'steps'
  return config.meta?.fields?.total ? 'numbers' : 'links'
}

/** A required value that neither the page nor the app's options supply. */
function findUnsupplied(operation: Operation, inQuery: string[]): Parameter | undefined {
  return operation.parameters.find(
    ({ name, required, provided, in: place }) =>
      required && !provided && place !== 'path' && !(place === 'query' && inQuery.includes(name)),
  )
}

function explainUnsupplied({ settings }: App, operation: Operation, needed: Parameter): string {
  const at = optionsPathOf(settings.name)
  return `${routeOf(operation)} requires the ${needed.in} parameter "${needed.name}". Name it in ${at}.provided, and give it a value in ${at}.defaults.`
}

function planForm(api: Api, resource: Resource, operation: Operation): FormPlan {
  const { body, wrapper, inner } = formShapeOf(api, resource, operation)
  const { key } = chooseId(api, resource, resource.parts.update)
  // The API gives a new row its id, and an edit keeps it.
  const isGivenId = ({ name, required }: Control): boolean =>
    name === key &&
    (operation === resource.parts.create
      ? !required && /^(?:_?id|pk)$/.test(name)
      : /^(?:_?id|pk)$/.test(name) || !idParameter(api, operation, resource))
  return {
    controls: sentProperties(api, inner, 'request')
      .map((property) => controlOf(api, property))
      .filter((control) => !isGivenId(control)),
    wrapper: wrapper?.name,
    isUnion: isUnion(api, body!) || isUnion(api, inner!),
    ref: body!.ref,
  }
}

/** Why the page cannot call one of the connector's parts, if it cannot. */
function findObstacle(
  app: App,
  resource: Resource,
  operation: Operation,
  filters: string[],
): string | undefined {
  const { api, settings } = app
  const { getAll, create, update } = resource.parts
  const needed = findUnsupplied(operation, filters)
  if (needed) return explainUnsupplied(app, operation, needed)
  const idParam = operation === create ? undefined : idParameter(api, operation, resource)
  const inPath = placeholdersIn(operation.path).filter((name) => name !== idParam)
  if (inPath.length > placeholdersIn(getAll!.path).length)
    return `${routeOf(operation)} needs a path value that the list does not have.`
  if (operation !== create && !chooseId(api, resource, operation).key)
    return `no property of a row is clearly its id. Name it in ${optionsPathOf(settings.name)}.connectors.resources.${toCamel(resource.name)}.idKey.`
  const hasForm = operation === create || operation === update
  if (hasForm && !formShapeOf(api, resource, operation).body)
    return `${routeOf(operation)} has no body that a form can fill.`
}

/** `given` is the `paginationConfig` that the app's `defaults` have for the list. */
export function planScreen(app: App, resource: Resource, given?: PaginationConfig): Plan {
  const { api, settings } = app
  const at = optionsPathOf(settings.name)
  const refusal = (reason: string): UserError =>
    new UserError(`There is no screen for ${slugOf(resource.name)}: ${reason}`)
  const { getAll: list, get, create, update, delete: remove } = resource.parts
  if (!list)
    throw refusal(
      `no operation lists it. If one does, name it in ${at}.connectors.resources.${toCamel(resource.name)}.operations.getAll.`,
    )
  const shapes = shapesOf(api, resource)
  const row = shapes.list?.row
  const table = chooseColumns(api, row ?? {}, chooseRowId(api, resource).key)
  if (!table.columns.length)
    throw refusal(
      `the document gives the rows of ${routeOf(list)} no property that a cell can show. Describe them with ${at}.overlays.`,
    )
  if (list.body?.required)
    throw refusal(`${routeOf(list)} requires a body, and filters go in the query.`)

  const config = given ?? conventionOf(api, list)?.config
  const { page, perPage, offset, cursor } = findPageParams(api, list)
  const pageParams = config
    ? [
        ...[page, perPage, offset, cursor].map((each) => each?.name),
        ...Object.values(config.request?.params ?? {}),
      ]
    : []
  const supplied = pageParams.filter((name) => typeof name === 'string')
  const { filters, others } = chooseFilters(api, list, supplied, table.columns)
  const names = filters.map(({ name }) => name)
  const needed = findUnsupplied(list, [...names, ...supplied])
  if (needed) throw refusal(explainUnsupplied(app, list, needed))

  const notes = Object.entries(resource.leftOut ?? {}).map(
    ([part, reason]) => `It has no ${part}: ${reason}.`,
  )
  function isUsable(part: string, operation?: Operation): operation is Operation {
    const obstacle = operation && findObstacle(app, resource, operation, names)
    if (obstacle) notes.push(`It has no ${part}: ${obstacle}`)
    return !!operation && !obstacle
  }
  const createForm = isUsable('create', create) ? planForm(api, resource, create) : undefined
  const updateForm = isUsable('update', update) ? planForm(api, resource, update) : undefined
  const canDelete = isUsable('delete', remove)

  // A list may shorten its rows or be out of date, so the item wins unless it has fewer fields.
  const lackedBy = (known: string[]): string[] =>
    (updateForm?.controls ?? [])
      .filter(({ name, kind }) => kind !== 'password' && kind !== 'file' && !known.includes(name))
      .map(({ name }) => name)
  const inItem = propertyNames(api, shapes.itemWrapper?.schema ?? shapes.item)
  const [rowLacks, itemLacks] = [lackedBy(propertyNames(api, row)), lackedBy(inItem)]
  const canLoad = !!get && !findObstacle(app, resource, get, names)
  const loadsItem = !!updateForm && canLoad && itemLacks.length <= rowLacks.length
  const unknown = loadsItem ? itemLacks : rowLacks
  if (unknown.length && update?.method === 'PUT')
    notes.push(
      `No reply has ${unknown.join(', ')}, so an edit starts without. Check that ${routeOf(update)} keeps what it is not sent.`,
    )
  for (const { name } of filters.filter((each) => each.required && each.default === undefined))
    notes.push(`The list fails until "${name}" is filled in. Give it a default in useApiFilters.`)
  if (others.length) notes.push(`The list also takes ${others.join(', ')}, for more filters.`)

  const parents = parentsOf(api, list)
  const connector = connectorName(resource.name, settings.name)
  const heading = toLabel(resource.name)
  const nouns = heading.replace(/^\p{Lu}(?!\p{Lu})/u, (first) => first.toLowerCase())
  return {
    name: (prefixOf(settings.name) + resource.name).replace(/^(?=[^A-Z]|Lazy)/, 'Api'),
    heading,
    nouns,
    noun: pluralize.singular(nouns),
    route: routeFor(app, resource, list),
    connector,
    connectorType: connectorTypeName(connector, new Set(api.schemas.keys())),
    list,
    parents,
    table,
    filters,
    paging: pagingOf(config),
    create: createForm,
    update: updateForm,
    loadsItem,
    canDelete,
    notes,
  }
}
