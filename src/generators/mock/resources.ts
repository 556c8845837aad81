import pluralize from 'pluralize'
import type { ConnectorPart, ConnectorsOptions } from '../../options.ts'
import {
  isSentIn,
  isUnknown,
  resolveSchema,
  valuesOf,
  visibleProperties,
} from '../../runtime/core/schemas/index.ts'
import { isPlainObject } from '../../runtime/core/values.ts'
import { readAt } from '../../runtime/mock/dotted.ts'
import type { MockResource, Role } from '../../runtime/mock/plan.ts'
import { meansAll } from '../../runtime/mock/state/filters.ts'
import { type Api, type Operation, routeOf, type Schema } from '../../document/model.ts'
import { successMedia } from '../../document/media-types.ts'
import type { Resource } from '../inference/collections.ts'
import { chooseId, chooseRowId, idParameter, shapesOf } from '../inference/ids.ts'
import { inferPagination } from '../inference/pages.ts'
import { holdsPath } from '../inference/paths.ts'
import { resolveResources } from '../inference/resources.ts'
import {
  bodySchema,
  envelopeOf,
  findWrapper,
  type List,
  listOf,
  payloadSchema,
  propertyNames,
  responseSchema,
} from '../inference/rows.ts'
import { squash } from '../inference/words.ts'
import { planPaging } from './paging.ts'

const ACTIONS = {
  getAll: 'list',
  get: 'get',
  create: 'create',
  update: 'update',
  delete: 'delete',
} as const

function rowsOf(api: Api, operation: Operation): List | undefined {
  const body = responseSchema(operation)
  const list = listOf(api, operation)
  // Paging parameters can show that an object with much else in it is a list.
  const dataKey = list ? undefined : inferPagination(api, operation)?.meta?.fields?.dataKey
  const rows = dataKey && visibleProperties(body!, api.schemas).find(({ name }) => name === dataKey)
  return rows ? { dataKey, row: resolveSchema(rows.schema, api.schemas).items ?? {} } : list
}

function pathNames({ parameters, path }: Operation): string[] {
  const names = parameters
    .filter((each) => each.in === 'path' && each.name !== 'format')
    .map(({ name }) => name)
  return names.sort((a, b) => path.indexOf(`{${a}}`) - path.indexOf(`{${b}}`))
}

/** The schemas of a row. Where no read describes one, a write's reply or body does. */
function rowSchemas(api: Api, resource: Resource): Schema[] {
  const { item, itemWrapper } = shapesOf(api, resource)
  const { getAll, create, update } = resource.parts
  const list = getAll && rowsOf(api, getAll)
  const isDescribed = (schema?: Schema): schema is Schema => propertyNames(api, schema).length > 0
  const read = [list?.row, itemWrapper?.schema ?? item].filter(isDescribed)
  if (read.length) return read[0]!.ref && read[0]!.ref === read[1]?.ref ? read.slice(1) : read

  const isObject = (schema: Schema): boolean => {
    const resolved = resolveSchema(schema, api.schemas)
    return resolved.type === 'object' || isUnknown(resolved)
  }
  if (![list?.row, item].every((schema) => !schema || isObject(schema))) return []
  const writes = [create, update].filter((operation) => !!operation)
  const written = [
    ...writes.map((each) => payloadSchema(api, each)),
    ...writes.map(bodySchema),
  ].find(isDescribed)
  return written ? [findWrapper(api, written)?.schema ?? written] : []
}

/** The dotted path of the one row in a success. */
function rowKeyOf(api: Api, operation: Operation, row?: Schema): string | undefined {
  const wrapper = findWrapper(api, payloadSchema(api, operation), row)
  return [envelopeOf(api, operation)?.name, wrapper?.name].filter(Boolean).join('.') || undefined
}

/** The rows in the examples of a resource's item and list, and of the row's schema. */
function exampleRows(api: Api, resource: Resource, shapes: Schema[]): unknown[] {
  const { list } = shapesOf(api, resource)
  const { get } = resource.parts
  const firstAt = (operation?: Operation, key?: string): unknown[] => {
    const example = operation && successMedia(operation)[0]?.examples?.[0]?.[1]
    return [readAt(example, key)].flat().filter(isPlainObject)
  }
  const sources = [
    firstAt(get, get && rowKeyOf(api, get, list?.row)),
    firstAt(resource.parts.getAll, list?.dataKey),
    shapes.flatMap((shape) => resolveSchema(shape, api.schemas).examples ?? []),
  ]
  return sources.find((rows) => rows.length) ?? []
}

function describeResource(api: Api, resource: Resource, shapes: Schema[]): MockResource {
  const properties = shapes.flatMap((shape) => visibleProperties(shape, api.schemas))
  const schemaOf = (key?: string): Schema | undefined =>
    properties.find(({ name }) => name === key)?.schema
  const ids = new Map<string, Schema[]>()
  const { get, update, delete: remove, getAll, create } = resource.parts
  for (const operation of [get, update, remove, undefined]) {
    const key = chooseId(api, resource, operation).key
    const name = operation && idParameter(api, operation, resource)
    const inPath =
      operation?.parameters.filter((each) => each.in === 'path' && each.name === name) ?? []
    if (!key || ids.has(key) || (!schemaOf(key) && !name)) continue
    const schemas = [schemaOf(key), ...inPath.map(({ schema }) => schema)]
    ids.set(
      key,
      schemas.filter((schema) => !!schema),
    )
  }
  return {
    name: resource.name,
    shapes,
    required: [...new Set(properties.filter(({ required }) => required).map(({ name }) => name))],
    ids: [...ids],
    choices: [],
    examples: exampleRows(api, resource, shapes),
    isUnlisted: !getAll && !create,
  }
}

function describeList(api: Api, operation: Operation, rowKeys: string[]): Partial<Role> {
  const paging = planPaging(api, operation)
  const stemOf = (name: string): string =>
    pluralize.singular(squash(name.replace(/^filter\[(.+)\]$/, '$1')))
  const filters = operation.parameters
    .filter((each) => each.in === 'query' && !Object.values(paging.params).includes(each.name))
    .flatMap(({ name }): [string, string][] => {
      const property =
        rowKeys.find((key) => key === name) ??
        rowKeys.find((key) => [stemOf(name), `${stemOf(name)}list`].includes(stemOf(key)))
      return property ? [[name, property]] : []
    })
  return { replyKey: rowsOf(api, operation)?.dataKey, paging, filters }
}

/** The values that a filter lists, without the one that stands for all rows. */
function choicesOf(api: Api, { parameters }: Operation, name: string): unknown[] | undefined {
  const { schema } = parameters.find((each) => each.in === 'query' && each.name === name)!
  const { items = schema } = resolveSchema(schema, api.schemas)
  const values = valuesOf(items, api.schemas)?.filter(
    (value) => value != null && !meansAll(String(value)),
  )
  return values?.length ? values : undefined
}

function describeWrite(api: Api, operation: Operation, row: Schema): Partial<Role> {
  const body = bodySchema(operation)
  const wrapper = findWrapper(api, body, row)
  const properties = visibleProperties(wrapper?.schema ?? body ?? {}, api.schemas)
  const sent = properties.filter((property) => isSentIn('request', property, api.schemas))
  return {
    bodyKey: wrapper?.name,
    writable: properties.length ? sent.map(({ name }) => name) : undefined,
    // A PUT that requires nothing is how many APIs write a partial update.
    replaces: operation.method === 'PUT' && sent.some(({ required }) => required),
  }
}

class Planner {
  readonly resources: MockResource[] = []
  readonly roles = new Map<Operation, Role>()
  private readonly api: Api

  constructor(api: Api) {
    this.api = api
  }

  private assign(
    operation: Operation,
    action: Role['action'],
    resource: Resource,
    index: number,
  ): void {
    const { api } = this
    const { shapes, ids, choices } = this.resources[index]!
    const isOfItem = action !== 'list' && action !== 'create'
    const idParam = isOfItem ? idParameter(api, operation, resource) : undefined
    const idKey = idParam ? chooseId(api, resource, operation).key : chooseRowId(api, resource).key
    const rowKeys = shapes.flatMap((shape) => propertyNames(api, shape))
    const details: Partial<Role> =
      action === 'list'
        ? describeList(api, operation, rowKeys)
        : { replyKey: rowKeyOf(api, operation, shapes.at(-1)) }
    const { get, update, delete: remove } = resource.parts
    const item = get ?? update ?? remove
    // An id that is a whole path says by itself whose row it is.
    const hasWholeId = !!item && holdsPath(api, item, idParameter(api, item, resource) ?? '')
    for (const [parameter, property] of details.filters ?? []) {
      const values = choicesOf(api, operation, parameter)
      if (values) choices.push([property, values])
    }
    this.roles.set(operation, {
      resource: index,
      action,
      parents: hasWholeId ? [] : pathNames(operation).filter((name) => name !== idParam),
      idParam,
      idKey: ids.some(([key]) => key === idKey) ? idKey : undefined,
      ...details,
      ...(operation.body && action !== 'list' && describeWrite(api, operation, shapes.at(-1)!)),
    })
  }

  add(resource: Resource): void {
    const shapes = rowSchemas(this.api, resource)
    if (!shapes.length) return
    const index = this.resources.push(describeResource(this.api, resource, shapes)) - 1
    for (const [part, operation] of Object.entries(resource.parts))
      if (operation && !this.roles.has(operation))
        this.assign(operation, ACTIONS[part as ConnectorPart], resource, index)
  }

  /** The PATCH beside a PUT changes the same row, and `/pet/findByTags` lists the same rows. */
  addSibling(operation: Operation, resources: Resource[]): void {
    const row = operation.method === 'GET' ? rowsOf(this.api, operation)?.row : undefined
    const parentPath = operation.path.replace(/\/[^/{]+\/?$/, '')
    const isSameItem = ({ parts: { update } }: Resource): boolean =>
      /^(?:PUT|PATCH)$/.test(operation.method) && update?.path === operation.path
    const isSameRows = (resource: Resource): boolean => {
      const { get, getAll } = resource.parts
      const isBeside =
        getAll?.path === parentPath || get?.path.replace(/\/\{[^/]+\}\/?$/, '') === parentPath
      return isBeside && !!row?.ref && shapesOf(this.api, resource).row?.ref === row.ref
    }
    const resource = resources.find(row ? isSameRows : isSameItem)
    const index = this.resources.findIndex(({ name }) => name === resource?.name)
    if (index >= 0) return this.assign(operation, row ? 'list' : 'update', resource!, index)
    // Any other list that pages gets rows of its own, so that its pages differ and end.
    if (inferPagination(this.api, operation))
      this.add({ name: routeOf(operation), parts: { getAll: operation } })
  }
}

/** The connectors' resources, and what each operation does with one. */
export function planResources(
  api: Api,
  connectors?: ConnectorsOptions,
): { resources: MockResource[]; roles: Map<Operation, Role> } {
  const planner = new Planner(api)
  const resources = resolveResources(api, connectors)
  for (const resource of resources) planner.add(resource)
  for (const operation of api.operations)
    if (!planner.roles.has(operation)) planner.addSibling(operation, resources)
  return planner
}
